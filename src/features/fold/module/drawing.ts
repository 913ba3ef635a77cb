import type { Drawing, Engine, Next } from '../../../module/engine.ts';
import { RECORD_START } from '../record/render.ts';
import { CARRY_ON, FOLD_LINES } from './earlier-folds.ts';

/** What a fold leaves is for the model. The expanded transcript still shows it. */
export async function hideRecord($: Engine, event: Drawing, next: Next<Drawing>): Promise<unknown> {
  const { text = '', isExpanded } = event.props;
  const isOurs = RECORD_START.test(text) || FOLD_LINES.test(text) || text === CARRY_ON;
  return isOurs && !isExpanded ? $.ui.resolve(event).Box({}) : next(event);
}
