/** Turns what tmux captured into a page that looks like a terminal. */

/** At this size a cell is a whole 8 pixels wide, so bars have no seams. */
const STYLE = `
  body { margin: 0; background: #171717; }
  main { display: inline-flex; gap: 3ch; padding: 20px 24px; color: #dcdce4;
    font: 13.29px/16px 'DejaVu Sans Mono', Menlo, Consolas, monospace; }
  pre { margin: 0; font: inherit; }
  pre + pre { padding-left: 2ch; border-left: 1px solid #3a3a3a; }
  span { display: inline-block; height: 16px; vertical-align: top; }
  i { display: inline-block; width: 1ch; font-style: inherit; }`;

/** Few fonts have these signs of the client's. */
const LOOKALIKES: Record<string, string> = { '⎿': '└', '⏵': '▸' };

const ESCAPE = '\u001b';
const COLOR_CODE = new RegExp(`${ESCAPE}\\[([\\d;]*)m`);
const LINK_CODE = new RegExp(`${ESCAPE}\\]8;.*?${ESCAPE}\\\\`, 'g');

type Style = Partial<Record<'color' | 'background' | 'font-weight' | 'opacity', string>>;

/** Only what the client uses when it has 24-bit colour: those colours, bold and dim. */
function restyled(before: Style, codes: string): Style {
  let style = { ...before };
  const rest = codes.split(';').map(Number);
  while (rest.length > 0) {
    const code = rest.shift();
    if (code === 0) style = {};
    else if (code === 1) style['font-weight'] = 'bold';
    else if (code === 2) style.opacity = '0.6';
    else if (code === 39) style.color = 'inherit';
    else if (code === 49) style.background = 'none';
    else if (code === 38 || code === 48) {
      const color = rest.shift() === 2 ? `rgb(${rest.splice(0, 3)})` : rest.shift() && 'inherit';
      style[code === 38 ? 'color' : 'background'] = color || 'inherit';
    }
  }
  return style;
}

/** A sign from another font is held to one cell, or the columns would drift. */
function asHtml(text: string): string {
  return text
    .replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/[^ -~]/gu, (sign) => `<i>${LOOKALIKES[sign] ?? sign}</i>`);
}

export interface Row {
  text: string;
  html: string;
}

export function rowsOf(screen: string): Row[] {
  let style: Style = {};
  return screen.split('\n').map((line) => {
    const row = { text: '', html: '' };
    for (const [at, part] of line.replace(LINK_CODE, '').split(COLOR_CODE).entries()) {
      if (at % 2 === 1) {
        style = restyled(style, part);
        continue;
      }
      const css = Object.entries(style).map((pair) => pair.join(':'));
      row.text += part;
      row.html += `<span style="${css.join(';')}">${asHtml(part)}</span>`;
    }
    return row;
  });
}

/** Columns stand side by side. */
export function pageOf(...columns: Row[][]): string {
  const blocks = columns.map((rows) => `<pre>${rows.map((row) => row.html).join('\n')}</pre>`);
  return `<!doctype html><meta charset="utf-8"><style>${STYLE}</style><main id="terminal">${blocks.join('')}</main>`;
}
