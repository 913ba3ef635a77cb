import type { Span } from '../../command/period.ts';
import type { RebuildCause } from '../../context/rebuilds.ts';
import type { SettingChange } from '../../store/client-settings.ts';

export type Confidence = 'high' | 'medium' | 'low';

export interface Evidence {
  label: string;
  value: number;
  /** A share runs from 0 to 1. */
  unit: 'usd' | 'tokens' | 'count' | 'share' | 'ms';
  /** Worked out from text lengths or a replay, not billed as such. */
  estimated?: boolean;
}

/** One of the costliest cases behind a finding. */
export interface Example {
  /** A path, a tool, a server, a model or a project; never a prompt or a file's content. */
  subject: string;
  note?: string;
  sessionId?: string;
  tokens?: number;
  costUsd: number;
}

export interface Fix {
  summary: string;
  steps: string[];
  /** Changes to the user's settings file, which `cco audit ID --apply` makes. */
  settings?: SettingChange[];
  /** The user has these settings now; the logs are from before. */
  applied?: boolean;
}

export interface Finding {
  id: string;
  title: string;
  /** The projected saving. Where findings overlap, a dollar goes to only one of them. */
  monthlyUsd: number;
  /** The same saving over the period seen. */
  periodUsd: number;
  /** The saving over the period if this were the only fix made. */
  aloneUsd: number;
  confidence: Confidence;
  /** How the saving was worked out, with what it assumes. */
  method: string;
  evidence: Evidence[];
  examples: Example[];
  fix: Fix;
}

export interface AuditReport {
  /** Absent with no requests. `days` is what the monthly figures are scaled from. */
  period?: Span;
  sessions: number;
  requests: number;
  /** Their logs are gone or too large, so only their token counts were examined. */
  requestsWithoutLog: number;
  spendUsd: number;
  monthlySpendUsd: number;
  monthlySavingUsd: number;
  unpricedModels: string[];
  /** The largest saving first. */
  findings: Finding[];
  /** Checks that gave no advice. */
  silent: { id: string; reason: 'thin-evidence' | 'nothing-found' | 'too-small' }[];
  /** Every rebuild in the period, also those with no known fix. The costliest cause first. */
  cacheRebuilds: { cause: RebuildCause; count: number; tokens: number; extraUsd: number }[];
}
