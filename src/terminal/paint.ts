// Not a colour library: those open standard output as they load, which is 5 ms of a quick report.

const CODES = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
} as const;

export type Paint = Record<keyof typeof CODES, (text: string) => string> & { isColorSupported: boolean };

function styler([on, off]: readonly [number, number]): (text: string) => string {
  const [open, close] = [`\u001b[${on}m`, `\u001b[${off}m`];
  // A style inside this one ends with the same code, so this one starts again after it.
  return (text) => open + text.replaceAll(close, close + open) + close;
}

export function createPaint(color: boolean): Paint {
  const styles = Object.entries(CODES).map(([name, codes]) => [name, color ? styler(codes) : String]);
  return { ...Object.fromEntries(styles), isColorSupported: color };
}
