import { emitKeypressEvents, type Key } from 'node:readline';

export interface Size {
  columns: number;
  rows: number;
}

export interface View {
  frame(size: Size): string[];
  /** Takes a key's name, such as `up` or `return`, or its character. Gives true to close the view. */
  press(key: string): boolean;
  redrawMs?: number;
}

// The alternate screen, with no cursor and no wrapping.
const ENTER = '\u001b[?1049h\u001b[?25l\u001b[?7l';
const LEAVE = '\u001b[0m\u001b[?7h\u001b[?25h\u001b[?1049l';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

function takeTerminal(taken: boolean): void {
  process.stdin.setRawMode(taken);
  process.stdout.write(taken ? ENTER : LEAVE);
}

function paintFrame(view: View): void {
  const { columns, rows } = process.stdout;
  const size = { columns: columns || 80, rows: rows || 24 };
  const lines = view.frame(size);
  // Erasing comes first: after a line that fills the width, it would take the last character with it.
  const painted = Array.from(
    { length: size.rows },
    (_, row) => `\u001b[${row + 1}H\u001b[2K${lines[row] ?? ''}`,
  );
  process.stdout.write(`\u001b[?2026h${painted.join('')}\u001b[?2026l`);
}

/** Shows a view on the whole terminal until it closes. The terminal is restored however that comes about. */
export function showFullScreen(view: View): Promise<void> {
  const { stdin, stdout } = process;
  return new Promise((resolve, reject) => {
    const listening: [NodeJS.EventEmitter, string, (...args: unknown[]) => void][] = [];
    const close = (): void => {
      clearInterval(timer);
      for (const [source, event, listener] of listening) source.off(event, listener);
      takeTerminal(false);
      stdin.pause();
      resolve();
    };
    const guarded =
      (act: (...args: unknown[]) => void) =>
      (...args: unknown[]): void => {
        try {
          act(...args);
        } catch (error) {
          reject(error);
          close();
        }
      };
    const on = (source: NodeJS.EventEmitter, event: string, act: (...args: unknown[]) => void): void => {
      const listener = guarded(act);
      listening.push([source, event, listener]);
      source.on(event, listener);
    };
    const redraw = guarded(() => paintFrame(view));
    const timer = view.redrawMs ? setInterval(redraw, view.redrawMs) : undefined;
    const endBy = (signal: NodeJS.Signals): void => {
      close();
      process.kill(process.pid, signal);
    };
    const suspend = (): void => {
      takeTerminal(false);
      process.kill(0, 'SIGTSTP');
      // Without job control the signal is ignored, and no SIGCONT follows.
      takeTerminal(true);
    };

    emitKeypressEvents(stdin);
    on(stdin, 'keypress', (_, key) => {
      const { name, sequence = '', ctrl } = key as Key;
      if (ctrl && name === 'z' && process.platform !== 'win32') suspend();
      else if ((ctrl && (name === 'c' || name === 'd')) || view.press(name ?? sequence)) close();
      else redraw();
    });
    on(stdin, 'end', close);
    on(stdout, 'resize', redraw);
    on(process, 'SIGCONT', () => {
      takeTerminal(true);
      redraw();
    });
    for (const signal of ENDING_SIGNALS) on(process, signal, () => endBy(signal));
    takeTerminal(true);
    redraw();
  });
}

/** The part of a list that fits in `room` rows, with the current item in view. */
export function windowAround<T>(items: T[], current: number, room: number): { shown: T[]; below: number } {
  const first = Math.max(0, Math.min(current - Math.floor(Math.max(1, room) / 2), items.length - room));
  const shown = items.slice(first, first + Math.max(1, room));
  return { shown, below: items.length - first - shown.length };
}
