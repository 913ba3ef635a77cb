import { groupBy, sumBy } from '../base/collections.ts';
import { HOUR } from '../base/time.ts';
import { readThreads } from '../logs/claude/read-threads.ts';
import type { RequestRecord } from '../logs/record.ts';
import { orNothing } from '../logs/walk.ts';
import type { Pricer } from '../pricing/pricer.ts';
import { cacheHitRate, type Totals, totalsOf } from '../pricing/totals.ts';
import { contextTokens } from '../pricing/usage.ts';
import type { SessionEvent } from '../store/session-events.ts';
import { readEvents } from '../store/sessions.ts';
import { attribute } from './attribution.ts';
import { type Savings, savingsOf } from './savings.ts';
import { addThread, type CallUse, emptyTally, type FileUse, type Tally } from './tally.ts';

export interface Waste {
  unusedUsd: number;
  repeatUsd: number;
  totalUsd: number;
}

/** One session with its subagents. Lists put the costliest first. */
export interface SessionAnalysis extends Totals, Pick<Tally, 'parts' | 'searches'> {
  sessionId: string;
  project: string;
  firstAt: string;
  lastAt: string;
  /** Of the main conversation's latest request. */
  model?: string;
  contextTokens: number;
  cacheHitRate: number;
  subagents: number;
  files: FileUse[];
  tools: CallUse[];
  commands: CallUse[];
  mcpServers: CallUse[];
  waste: Waste;
  savings: Savings;
}

export const byCost = <T extends { costUsd: number }>(rows: Iterable<T>): T[] =>
  [...rows].sort((a, b) => b.costUsd - a.costUsd);

export function wasteOf(rows: Omit<Waste, 'totalUsd'>[]): Waste {
  const unusedUsd = sumBy(rows, (row) => row.unusedUsd);
  const repeatUsd = sumBy(rows, (row) => row.repeatUsd);
  return { unusedUsd, repeatUsd, totalUsd: unusedUsd + repeatUsd };
}

/** Holds one log in memory at a time. */
function tallyOf(requests: RequestRecord[], pricer: Pricer): Tally {
  const tally = emptyTally();
  for (const [file, own] of groupBy(requests, (request) => request.file)) {
    const unread = new Map(own.map((request) => [request.id, request]));
    const billed = ({ id }: RequestRecord): RequestRecord | undefined => {
      const request = unread.get(id);
      unread.delete(id);
      return request;
    };
    const threads = own[0]?.agent === 'claude-code' ? orNothing(() => readThreads(file)) : undefined;
    for (const thread of threads ?? []) addThread(tally, thread, attribute(thread, billed, pricer));
    tally.parts.unread += totalsOf(unread.values(), pricer).costUsd;
  }
  return tally;
}

/** Takes one session's de-duplicated requests, oldest first. */
export function analyzeSession(
  sessionId: string,
  requests: RequestRecord[],
  pricer: Pricer,
): SessionAnalysis {
  const tally = tallyOf(requests, pricer);
  const totals = totalsOf(requests, pricer);
  const latest = requests.findLast(({ agentId }) => agentId === undefined);
  const touched = [...tally.files.values()].filter(
    (file) => file.reads + file.edits + file.unusedUsd + file.repeatUsd > 0,
  );
  const files = byCost(touched.map((file) => (file.used ? { ...file, unusedUsd: 0 } : file)));
  return {
    sessionId,
    project: requests[0]?.project ?? '',
    firstAt: new Date(requests[0]?.at ?? 0).toISOString(),
    lastAt: new Date(requests.at(-1)?.at ?? 0).toISOString(),
    model: latest?.model,
    ...totals,
    contextTokens: latest ? contextTokens(latest) : 0,
    cacheHitRate: cacheHitRate(totals),
    subagents: new Set(requests.flatMap(({ agentId }) => agentId ?? [])).size,
    parts: tally.parts,
    files,
    tools: byCost(tally.tools.values()),
    commands: byCost(tally.commands.values()),
    mcpServers: byCost(tally.mcpServers.values()),
    searches: tally.searches,
    waste: wasteOf(files),
    savings: savingsOf(eventsDuring(sessionId, requests), requests, pricer),
  };
}

/** A session that a period cuts keeps only the events between its selected requests, and those just before. */
function eventsDuring(sessionId: string, requests: RequestRecord[]): SessionEvent[] {
  const [from, to] = [(requests[0]?.at ?? 0) - HOUR, (requests.at(-1)?.at ?? 0) + HOUR];
  return readEvents(sessionId).filter(({ at }) => at >= from && at <= to);
}

export function analyzeSessions(
  requests: RequestRecord[],
  pricer: Pricer,
  progress?: (message: string) => void,
): SessionAnalysis[] {
  const sessions = [...groupBy(requests, ({ sessionId }) => sessionId)];
  const analyses = sessions.map(([sessionId, own], index) => {
    progress?.(`Reading session ${index + 1} of ${sessions.length}`);
    return analyzeSession(sessionId, own, pricer);
  });
  progress?.('');
  return analyses;
}
