import type { Config } from '../../../store/config.ts';
import type { Tone } from '../widget.ts';

export interface Theme {
  tones: Record<Tone, string>;
  /** For Powerline: the two backgrounds that quiet segments take in turn, their text, and text on a colour. */
  panels: [string, string];
  onPanel: string;
  onColor: string;
}

const DARK = { panels: ['238', '236'], onPanel: '252', onColor: '234' } satisfies Partial<Theme>;

const tones = (
  accent: string,
  place: string,
  branch: string,
  good: string,
  warn: string,
  bad: string,
  muted = 'dim',
): Theme['tones'] => ({ plain: '', muted, accent, place, branch, good, warn, bad });

export const THEMES: Record<Config['statusline.theme'], Theme> = {
  terminal: { ...DARK, tones: tones('cyan', 'blue', 'magenta', 'green', 'yellow', 'red') },
  mono: { ...DARK, tones: tones('', '', '', '', '', '') },
  dusk: {
    ...DARK,
    tones: tones('#b7a0f2', '#7fb0f0', '#e59ad0', '#8fd0a4', '#edc878', '#f07f8c', '#85859a'),
  },
  forest: {
    ...DARK,
    tones: tones('#a3c77a', '#72bfb4', '#d2bb7c', '#7fc48a', '#e6c060', '#e5786d', '#82907f'),
  },
  ember: {
    ...DARK,
    tones: tones('#f09a5c', '#e6c48c', '#dd8fa0', '#aec46e', '#f2c14e', '#f2604f', '#94867c'),
  },
  paper: {
    panels: ['252', '254'],
    onPanel: '236',
    onColor: '231',
    tones: tones('#00707d', '#2456b0', '#8a3a9c', '#2a7a35', '#9a6a00', '#bb2a2a', '#767676'),
  },
};

/** The colour of a tone in a theme; any other colour stands for itself. */
export function colorIn(theme: Theme, color: string): string {
  const name = color.toLowerCase();
  return Object.hasOwn(theme.tones, name) ? theme.tones[name as Tone] : name;
}
