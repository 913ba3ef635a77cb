import type { HookReply } from '../../events/reply.ts';
import type { Known } from '../../events/session.ts';
import { ask } from '../../module/bridge.ts';
import type { ClassicResult, Engine, Next, Payload } from '../../module/engine.ts';
import { knownOf, remember } from '../../module/whereabouts.ts';

/** The client's log takes one line at a time, and puts the plugin's name before each by itself. */
export function show($: Engine, text = ''): void {
  for (const line of text.split('\n')) if (line.trim()) $.ui.log(line.replace(/^cco: /, ''));
}

/** Hands an event to the handlers that the command hooks use, and shows what they have for the user. */
export async function handle($: Engine, payload: Payload, given: Known = {}): Promise<HookReply> {
  const known = { ...(await knownOf($, payload.agent_id).catch(() => ({}))), ...given };
  // The loader skill ranks the whole repository.
  const slow = payload.tool_name === 'Skill';
  const reply = (await ask($, payload.session_id, 'event', { payload, known }, slow)) ?? {};
  show($, reply.toUser);
  return reply;
}

/** Always passes the event on, since the user's own hooks lie beneath. */
export async function relay(
  $: Engine,
  payload: Payload,
  next: Next<Payload, ClassicResult>,
  given?: Known,
): Promise<ClassicResult> {
  remember(payload);
  const { toModel, answer } = await handle($, payload, given);
  const result = await next(payload);
  // A command gets this far only if the module was reloaded just before, or its own worker failed.
  if (answer && !answer.forModel) return { ...result, block: answer.text };
  const notes = [toModel, answer?.text].filter((note): note is string => !!note);
  if (notes.length === 0) return result;
  return { ...result, additionalContext: [...(result.additionalContext ?? []), ...notes] };
}
