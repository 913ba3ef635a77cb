export { warnOfContext, warnOfCost } from '../hooks/budget-warning.ts';
export { expiryNotice } from '../render/budget-notices.ts';
export { greetingLine } from '../render/shield.ts';
