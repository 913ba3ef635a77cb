import type { Config } from '../../../store/config.ts';

const UNICODE = {
  full: '█',
  empty: '░',
  mark: '│',
  separator: '·',
  cut: '…',
  ahead: '↑',
  behind: '↓',
  until: '→',
  running: '▸',
  times: '×',
  arrow: '\ue0b0',
  backArrow: '\ue0b2',
};

export type Glyphs = typeof UNICODE;

const ASCII: Glyphs = {
  full: '#',
  empty: '-',
  mark: '|',
  separator: '|',
  cut: '..',
  ahead: '^',
  behind: 'v',
  until: 'until',
  running: '>',
  times: 'x',
  arrow: '>',
  backArrow: '<',
};

/** Terminals in CJK locales may draw blocks and arrows two cells wide, and there is no asking them. */
export function glyphsFor(wanted: Config['statusline.glyphs'], env: NodeJS.ProcessEnv): Glyphs {
  if (wanted !== 'auto') return wanted === 'ascii' ? ASCII : UNICODE;
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG || '';
  return /^(?:zh|ja|ko)(?:[_.-]|$)/i.test(locale) || env.TERM === 'dumb' ? ASCII : UNICODE;
}
