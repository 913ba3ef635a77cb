import { runCompiled } from '../store/code-cache.ts';

interface DrawBundle {
  printLine(widget?: string, typed?: boolean): Promise<string>;
}

export function printStatusLine(widget?: string, typed?: boolean): Promise<void> {
  return runCompiled<DrawBundle>('statusline-draw.cjs', ({ printLine }) => printLine(widget, typed));
}
