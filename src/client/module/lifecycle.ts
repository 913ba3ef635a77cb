import { ask, release } from '../../module/bridge.ts';
import type { ClassicResult, Engine, Next, Payload } from '../../module/engine.ts';
import { originOf, remember } from '../../module/whereabouts.ts';
import { releaseLever } from './lever.ts';
import { relay } from './relay.ts';

type Onward = Next<Payload, ClassicResult>;

export function startSession($: Engine, payload: Payload, next: Onward): Promise<ClassicResult> {
  return relay($, payload, next);
}

export function startAgent(_$: Engine, payload: Payload, next: Onward): Promise<ClassicResult> {
  remember(payload);
  return next(payload);
}

/** After a rewind the model no longer has what it read in the part that is gone. */
export async function swapConversation($: Engine, event: object, next: Next<object>): Promise<unknown> {
  const sessionId = originOf()?.session_id;
  if (sessionId) await ask($, sessionId, 'rewound', { sessionId });
  return next(event);
}

/** The environment outlives the module, and the worker does not outlive the client's exit. */
export async function handBack($: Engine, event: object, next: Next<object>): Promise<unknown> {
  await releaseLever($);
  await release($);
  return next(event);
}

/** Turning the plugin off raises no classic event. */
export function endSession($: Engine, event: { reason: string }, next: Next<object>): Promise<unknown> {
  return event.reason === 'unload' ? handBack($, event, next) : next(event);
}
