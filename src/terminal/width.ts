import { eastAsianWidth } from 'get-east-asian-width';

// biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes and links begin with an escape
const ESCAPES = /\u001b\[[\d;]*m|\u001b\]8;[^\u0007\u001b]*(?:\u0007|\u001b\\)/g;
/** Latin letters, punctuation, arrows, box drawing and blocks: one cell each, with no need to segment. */
const ONE_CELL_EACH = /^[ -~\u00a0-\u02ff\u2010-\u2027\u2190-\u22ff\u2500-\u25fc]*$/;

let segmenter: Intl.Segmenter | undefined;

function graphemes(text: string): string[] {
  if (ONE_CELL_EACH.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function graphemeWidth(grapheme: string): number {
  if (ONE_CELL_EACH.test(grapheme)) return grapheme.length;
  if (/^[\p{Mark}\p{Default_Ignorable_Code_Point}]+$/u.test(grapheme)) return 0;
  if (/\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u.test(grapheme)) return 2;
  return eastAsianWidth(grapheme.codePointAt(0) ?? 0);
}

/** The cells that text takes on a terminal, not counting colour codes and links. */
export function displayWidth(text: string): number {
  const plain = text.replace(ESCAPES, '');
  if (ONE_CELL_EACH.test(plain)) return plain.length;
  return graphemes(plain).reduce((sum, grapheme) => sum + graphemeWidth(grapheme), 0);
}

/** Cuts uncoloured text to `width` cells. Paths keep their end, which says the most. */
export function truncate(text: string, width: number, keep: 'start' | 'end' = 'start', mark = '…'): string {
  if (displayWidth(text) <= width) return text;
  const all = graphemes(text);
  const kept: string[] = [];
  let room = width - mark.length;
  for (const grapheme of keep === 'start' ? all : all.reverse()) {
    room -= graphemeWidth(grapheme);
    if (room < 0) break;
    kept.push(grapheme);
  }
  return keep === 'start' ? kept.join('') + mark : mark + kept.reverse().join('');
}

export function pad(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const fill = ' '.repeat(Math.max(0, width - displayWidth(text)));
  return align === 'left' ? text + fill : fill + text;
}

/** Breaks a paragraph at spaces. Every line starts with `indent`, or the first with `firstIndent`. */
export function wrap(text: string, width: number, indent = '', firstIndent: string = indent): string {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(firstIndent + word);
    else if (displayWidth(last) + 1 + displayWidth(word) > width) lines.push(indent + word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.join('\n');
}
