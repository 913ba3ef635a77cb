import { printable } from '../../../base/text.ts';
import type { Config } from '../../../store/config.ts';
import { itemNamed, linesOf } from '../presets.ts';
import { type LineItem, MAX_LINES } from '../settings.ts';
import type { Look } from '../style/look.ts';

export interface UserCommand {
  command: string;
  timeoutMs: number;
}

/** Set for a user's command, which may itself run `cco statusline` and must not be started again by it. */
export const NESTED = 'CCO_STATUSLINE_NESTED';

const TIMEOUT_MS = { widget: 500, beside: 3000 };

// biome-ignore lint/suspicious/noControlCharactersInRegex: it finds escape sequences
const SEQUENCE = /(\u001b\[[0-?]*[ -/]*[@-~]|\u001b\][^\u0007\u001b]*(?:\u0007|\u001b\\))/;
const COLOR_OR_LINK = /^.(?:\[[\d;:]*m|\]8;[ -~]*.\\?)$/s;

/** The commands that a draw needs: those on its lines, and those that a rule looks at. */
export function commandsOf(lines: LineItem[][], config: Config, beside: string): UserCommand[] {
  if (process.env[NESTED]) return [];
  const tested = config['statusline.rules'].flatMap(({ when }) =>
    when ? itemNamed(when, linesOf(config)) : [],
  );
  const commands = [...lines.flat(), ...tested].flatMap(
    ({ widget, command, timeoutMs = TIMEOUT_MS.widget }) =>
      widget === 'command' && command ? { command, timeoutMs } : [],
  );
  if (beside) commands.push({ command: beside, timeoutMs: TIMEOUT_MS.beside });
  return [...new Map(commands.map((one) => [one.command, one])).values()];
}

export function plainText(output: string): string {
  return output.replace(new RegExp(SEQUENCE, 'g'), '');
}

/** Another status line's output. It keeps its colours and links, and loses every other control character. */
export function besideLines(output: string | undefined, { depth }: Look): string[] {
  const cleanPart = (part: string, index: number): string => {
    if (index % 2 === 0) return printable(part);
    return depth !== 'none' && COLOR_OR_LINK.test(part) ? part : '';
  };
  return (output ?? '')
    .split(/\r?\n/)
    .filter((line) => line.trim())
    .slice(0, MAX_LINES)
    .map((line) => line.split(SEQUENCE).map(cleanPart).join(''))
    .map((line) => (line.includes('\u001b') ? `${line}\u001b[0m` : line));
}
