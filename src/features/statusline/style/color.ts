import type { Config } from '../../../store/config.ts';
import { ANSI_COLORS } from '../settings.ts';

export type Depth = Exclude<Config['statusline.colors'], 'auto'>;

/** A colour is a name, a number of the 256-colour palette, `#rrggbb`, `dim`, or empty for the terminal's own. */
export interface Ink {
  color?: string;
  background?: string;
  bold?: boolean;
}

type Rgb = [number, number, number];

/** The client reads the line through a pipe and shows its colours, so only the variables can tell. */
export function depthFor(wanted: Config['statusline.colors'], env: NodeJS.ProcessEnv): Depth {
  if (env.NO_COLOR) return 'none';
  if (wanted !== 'auto') return wanted;
  if (env.TERM === 'dumb') return 'none';
  if (/^(?:truecolor|24bit)$/i.test(env.COLORTERM ?? '') || env.WT_SESSION) return 'true';
  return env.TERM?.includes('256') ? '256' : '16';
}

function rgbOf(color: string): Rgb {
  if (color.startsWith('#')) {
    const value = Number.parseInt(color.slice(1), 16);
    return [value >> 16, (value >> 8) & 255, value & 255];
  }
  const index = Number(color);
  if (index >= 232) return Array(3).fill(8 + (index - 232) * 10) as Rgb;
  const level = (step: number): number => (step % 6 === 0 ? 0 : 55 + (step % 6) * 40);
  return [36, 6, 1].map((size) => level(Math.floor((index - 16) / size))) as Rgb;
}

function nearestOf256([red, green, blue]: Rgb): number {
  const mean = (red + green + blue) / 3;
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 24 && mean > 4 && mean < 244) {
    return 232 + Math.max(0, Math.min(23, Math.round((mean - 8) / 10)));
  }
  const step = (value: number): number => (value < 48 ? 0 : Math.max(1, Math.round((value - 55) / 40)));
  return 16 + 36 * step(red) + 6 * step(green) + step(blue);
}

/** By hue, since by distance every pastel would be white. */
function nearestOf16(rgb: Rgb): number {
  const [low, high] = [Math.min(...rgb), Math.max(...rgb)];
  if (high - low >= 40)
    return rgb.reduce((bits, value, bit) => bits | (+(value > (low + high) / 2) << bit), 0);
  if (high < 56) return 0;
  return high < 170 ? 8 : 7;
}

/** `base` is 30 for text and 40 for a background. */
function colorCode(color: string, depth: Depth, base: number): string {
  if (color === 'dim') return '2';
  const basic = (index: number): string => String(index < 8 ? base + index : base + 52 + index);
  const index = ANSI_COLORS.includes(color) ? ANSI_COLORS.indexOf(color) : Number(color);
  if (index < 16) return basic(index);
  if (depth === '16') return basic(nearestOf16(rgbOf(color)));
  if (index < 256) return `${base + 8};5;${index}`;
  return `${base + 8};${depth === 'true' ? `2;${rgbOf(color).join(';')}` : `5;${nearestOf256(rgbOf(color))}`}`;
}

export function paint(text: string, { color, background, bold }: Ink, depth: Depth): string {
  if (depth === 'none' || text === '') return text;
  const codes = [
    bold && '1',
    color && colorCode(color, depth, 30),
    background && colorCode(background, depth, 40),
  ];
  const opening = codes.map((code) => (code ? `\u001b[${code}m` : '')).join('');
  return opening ? `${opening}${text}\u001b[0m` : text;
}
