import { createPaint, type Paint } from './paint.ts';

/** What a report needs to know about where it is shown. */
export interface Screen {
  columns: number;
  /** Does nothing where colour is off. */
  paint: Paint;
}

export const DEFAULT_COLUMNS = 100;

export function createScreen(columns: number = DEFAULT_COLUMNS, color = false): Screen {
  return { columns, paint: createPaint(color) };
}

/** Joins the parts of a report that are there, with a blank line between them. */
export function sections(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Joins the lines that are there. */
export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}
