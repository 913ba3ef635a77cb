import { themeCharts } from './chart.ts';
import { element } from './dom.ts';

/** Follows the system until it is pressed. A canvas does not restyle itself, hence `redraw`. */
export function themeButton(redraw: () => void): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  const button = element('button', { id: 'theme' });
  const apply = (dark: boolean): void => {
    dataset.theme = dark ? 'dark' : 'light';
    button.textContent = dark ? 'Light' : 'Dark';
    themeCharts();
  };
  system.onchange = (): void => {
    apply(system.matches);
    redraw();
  };
  button.onclick = (): void => {
    system.onchange = null;
    apply(dataset.theme !== 'dark');
    redraw();
  };
  apply(system.matches);
  return button;
}
