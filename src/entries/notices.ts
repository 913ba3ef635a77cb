export { expiryNotice } from '../features/budget/notices.ts';
export { warnOfContext, warnOfCost } from '../features/budget/warning.ts';
export { greetingLine } from '../features/shield/view.ts';
