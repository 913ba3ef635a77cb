import type { Caller } from '../events/caller.ts';
import type { HookReply } from '../events/reply.ts';
import type { Known } from '../events/session.ts';
import type { FoldEvent, NewSessionEvent } from '../store/session-events.ts';
import type { Row, SentMessage } from './messages.ts';

export interface Subject {
  caller: Caller & { transcriptPath: string };
  known: Known;
}

export interface FoldRequest extends Subject {
  /** `client`: the client is about to write a summary of its own. */
  trigger: FoldEvent['trigger'] | 'client';
  conversation: { rows: Row[]; sent: SentMessage[] };
}

export interface Due {
  trigger?: FoldEvent['trigger'];
  contextTokens: number;
  /** The size is cco's default, so a compaction window of the user's takes its place. */
  yieldsToWindow: boolean;
  enabled: boolean;
}

/** What the module asks of its Node worker. Each request and each answer is one line of JSON. */
export interface Methods {
  hello(request: { fault?: string }): object;
  event(request: { payload: unknown; known: Known }): Promise<HookReply>;
  record(request: { sessionId: string; event: NewSessionEvent }): object;
  readHistory(request: object): object;
  rewound(request: { sessionId: string }): object;
  foldDue(request: Subject): Due;
  foldPlan(request: FoldRequest): { declined?: string };
  fold(request: FoldRequest): { rows: Row[]; notice: string } | { declined: string };
}

export type Method = keyof Methods;
export type Request<M extends Method> = Parameters<Methods[M]>[0];
export type Answer<M extends Method> = Awaited<ReturnType<Methods[M]>>;

/** Plain ASCII, so that a pipe may cut the line anywhere. */
export function encodeLine(value: unknown): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value).replace(/[\u0080-\uffff]/g, escaped)}\n`;
}
