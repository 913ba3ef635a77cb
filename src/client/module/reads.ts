import type { HookReply } from '../../events/reply.ts';
import type { ClassicResult, Engine, Next, Payload, ReadCall } from '../../module/engine.ts';
import { originOf } from '../../module/whereabouts.ts';
import { handle, relay } from './relay.ts';

/** By call id. */
const withheld = new Map<string, NonNullable<HookReply['withhold']> & { demand: string; answered?: true }>();

const demandOf = ({ file_path, offset, limit, pages }: ReadCall): string =>
  JSON.stringify([file_path, offset, limit, pages]);

/** Judged here, ahead of the command hook, which takes over if the worker fails. */
export async function judgeRead($: Engine, call: ReadCall, next: Next<ReadCall>): Promise<unknown> {
  const { tool, tool_use_id, agentId, ...tool_input } = call;
  const origin = originOf(agentId);
  if (!origin) return next(call);
  const event = { hook_event_name: 'PreToolUse', tool_name: tool, tool_use_id, tool_input };
  const { withhold } = await handle($, { ...origin, ...event });
  if (withhold) withheld.set(tool_use_id, { ...withhold, demand: demandOf(call) });
  try {
    return await next(call);
  } finally {
    withheld.delete(tool_use_id);
  }
}

/** Answered here, after the user's hooks and permission rules, unless those changed what is read. */
export async function answerRead(_$: Engine, call: ReadCall, next: Next<ReadCall>): Promise<unknown> {
  const verdict = withheld.get(call.tool_use_id);
  if (verdict?.demand !== demandOf(call)) return next(call);
  verdict.answered = true;
  // On resume the client takes every Read that succeeded as a file seen, and would let a Write replace it.
  if (verdict.kind === 'ignored') return { deny: verdict.text };
  const file = { filePath: call.file_path, content: verdict.text, numLines: 1, startLine: 1, totalLines: 1 };
  return { result: { type: 'text', file } };
}

export function afterTool(
  $: Engine,
  payload: Payload,
  next: Next<Payload, ClassicResult>,
): Promise<ClassicResult> {
  return withheld.get(payload.tool_use_id ?? '')?.answered ? next(payload) : relay($, payload, next);
}
