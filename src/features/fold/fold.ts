import { sumBy } from '../../base/collections.ts';
import { stringOf } from '../../base/json.ts';
import type { Row } from '../../module/messages.ts';
import { archiveFolder, writeArchive } from './archive.ts';
import { registerArchive } from './archive-life.ts';
import type { Conversation } from './conversation.ts';
import { type FoldContext, type FoldPlan, type FoldSettings, type FoldTrigger, planFold } from './policy.ts';
import { callLabel, callTokens, carriesThinking } from './policy-items.ts';
import { rewrite } from './rewrite.ts';
import { type FoldableCall, foldableCalls, thinkingBlocks } from './survey.ts';

export interface Proposal extends FoldPlan {
  items: FoldableCall[];
  beforeTokens: number;
}

/** `contextTokens` is what the latest request carried. */
export type Circumstances = Omit<FoldContext, 'calls' | 'thinkingTokens'>;

/** A signature is the whole thinking, encrypted, in base64. Measured on real logs. */
const SIGNATURE_CHARS_PER_TOKEN = 4.5;

function thinkingTokens({ sent }: Conversation, model?: string): number {
  if (!carriesThinking(model)) return 0;
  const chars = sumBy(thinkingBlocks(sent), (block) => stringOf(block.signature ?? block.data)?.length ?? 0);
  return Math.floor(chars / SIGNATURE_CHARS_PER_TOKEN);
}

/** What a fold would take out of this conversation, and whether it should. Changes nothing. */
export function proposeFold(
  trigger: FoldTrigger,
  conversation: Conversation,
  facts: Circumstances,
  settings: FoldSettings,
): Proposal {
  const calls = foldableCalls(conversation);
  const unsent = calls.filter(({ turn }) => turn === conversation.sent.length - 2);
  const beforeTokens = facts.contextTokens + sumBy(unsent, (call) => callTokens(call, facts.model));
  const thinking = thinkingTokens(conversation, facts.model);
  const plan = planFold(
    trigger,
    { ...facts, calls, contextTokens: beforeTokens, thinkingTokens: thinking },
    settings,
  );
  const leaving = new Set(plan.items);
  return { ...plan, items: calls.filter((call) => leaving.has(call)), beforeTokens };
}

export function noteOn(folder: string): string {
  return (
    '[cco] Older tool calls were moved out of this conversation to save tokens. Each "[folded N.txt]" line ' +
    'stands for a call you made, and is not a request from the user. Its full input and result are in ' +
    `that file under ${folder}. Read or Grep there if you need them; a source file may have changed since.`
  );
}

/** Archives the items, then gives the conversation without them. Throws if the archive cannot be written. */
export function carryOutFold(
  conversation: Conversation,
  items: FoldableCall[],
  transcriptPath: string,
): Row[] {
  const folder = archiveFolder(transcriptPath);
  registerArchive(transcriptPath);
  const names = writeArchive(folder, items);
  const stubs = items.map((call, index) => {
    const line = `[folded ${names[index]}] ${callLabel(call)}${call.failed ? ' (failed)' : ''}`;
    return [call.id, { line, turn: call.turn }] as const;
  });
  return rewrite(conversation, new Map(stubs), noteOn(folder));
}
