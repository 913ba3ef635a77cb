export { type Overview, overviewOf } from './overview.ts';
export { PART_NAMES } from './part-names.ts';
export { updatePatterns } from './patterns.ts';
export { analyzeSession, analyzeSessions, collectSessions, type SessionAnalysis } from './sessions.ts';
export { partsTable, savingsLine, wasteLine } from './summary-view.ts';
export type { Part } from './tally.ts';
export { wasteTables } from './waste-view.ts';
