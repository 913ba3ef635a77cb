import type { JsonObject } from '../../../base/json.ts';
import { textOf } from '../../../logs/claude/content.ts';
import type { Drawing, Engine, Next } from '../../../module/engine.ts';
import type { Row } from '../../../module/messages.ts';
import { kindOfMessage } from '../origin.ts';
import { unseen } from '../record/render.ts';
import { FOLD_LINES } from './earlier-folds.ts';

/** The lines that release 0.1.0 left would be drawn as prompts. The expanded transcript still shows them. */
export async function hideFoldLines($: Engine, event: Drawing, next: Next<Drawing>): Promise<unknown> {
  const { text = '', isExpanded } = event.props;
  return FOLD_LINES.test(text) && !isExpanded ? $.ui.resolve(event).Box({}) : next(event);
}

interface Append {
  message: { type: string; content: JsonObject[] };
}

/** The client stores the kept messages again at once. */
const COPYING_MS = 10_000;
let copies = { prompts: [] as string[], until: 0 };

export function expectCopies(messages: Row[]): void {
  const typed = messages.filter(
    ({ role, handle, toolResults }) => role === 'user' && handle && !toolResults?.length,
  );
  const prompts = typed.flatMap(({ text }) => (kindOfMessage(text).kind === 'user' && text.trim()) || []);
  copies = { prompts, until: Date.now() + COPYING_MS };
}

/** A prompt that a fold keeps is stored a second time. Marked so, it shows only once, on screen and in `/rewind`. */
export async function hideCopy(row: Append, next: Next<Append>): Promise<unknown> {
  if (copies.prompts.length === 0 || row.message.type !== 'user' || Date.now() > copies.until)
    return next(row);
  const { content } = row.message;
  const at = copies.prompts.indexOf(textOf(content).trim());
  if (at < 0) return next(row);
  copies.prompts.splice(at, 1);
  const marked = content.map((block) =>
    block.type === 'text' ? { ...block, text: unseen(String(block.text)) } : block,
  );
  return next({ ...row, message: { ...row.message, content: marked } });
}
