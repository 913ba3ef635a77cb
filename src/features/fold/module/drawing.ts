import type { Drawing, Engine, Next } from '../../../module/engine.ts';
import { FOLD_LINES } from './earlier-folds.ts';

/** The client draws the record as a command's output, with or without its wrapper. */
const LEFT_BY_FOLD = /^(?:<local-command-stdout>)?(?:<cco-record id=|cco: go on with the work\.)/;

/** What a fold leaves is for the model, and would fill the screen. */
export async function hideRecord($: Engine, event: Drawing, next: Next<Drawing>): Promise<unknown> {
  const { text = '', isExpanded } = event.props;
  const isOurs = LEFT_BY_FOLD.test(text) || FOLD_LINES.test(text);
  return isOurs && !isExpanded ? $.ui.resolve(event).Box({}) : next(event);
}
