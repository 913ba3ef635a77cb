/** The `storeRank` of each of Copilot's stores. The numbers are kept in ledgers. */
export const STORE_RANK = {
  usageEvents: 1,
  traces: 2,
  telemetry: 3,
  events: 4,
  chatSession: 5,
  sessionTotals: 6,
  transcript: 7,
} as const;
