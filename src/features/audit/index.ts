export { ANOMALY_CAUSES, type AnomalyCause } from './anomaly.ts';
export { showEvidence } from './evidence-view.ts';
export type { AuditReport, Finding } from './finding.ts';
export { auditOf } from './report.ts';
