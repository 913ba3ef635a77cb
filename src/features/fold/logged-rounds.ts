import { groupBy, sumBy } from '../../base/collections.ts';
import { itemsOf } from '../../context/history.ts';
import type { Item } from '../../context/items.ts';
import { blocksOf, textOf } from '../../logs/claude/content.ts';
import type { PromptStep, Step, Thread } from '../../logs/thread.ts';
import { firstKept } from './divide.ts';
import { kindOfAttachment, kindOfMessage, skillNamed } from './origin.ts';
import type { Piece, Round } from './round.ts';

/** A logged conversation in the form that a fold works on. Round N is what request N added to the context. */
export interface LoggedRounds {
  rounds: Round[];
  /** Without its thinking, which never stays. */
  sizeOf(round: Round): number;
  itemsOf(round: Round): Item[];
}

function promptPiece({ text, origin }: PromptStep, isOpening: boolean): Piece {
  const kind = kindOfMessage(text);
  if (kind.kind === 'note' || origin !== 'machine' || isOpening) return { ...kind, text, media: [] };
  const skill = skillNamed(text, []);
  return { kind: 'note', type: skill ? 'skill' : 'unplaced', subject: skill, text, media: [] };
}

function piecesOf(step: Step, isOpening: boolean): Piece[] {
  switch (step.kind) {
    case 'response':
      return step.text
        ? [{ kind: step.calls.length ? 'narration' : 'reply', text: step.text, media: [] }]
        : [];
    case 'result': {
      const { call, text, isError: failed } = step;
      return call ? [{ kind: 'call', ...call, text, media: [], failed, denial: null }] : [];
    }
    case 'prompt':
      return [promptPiece(step, isOpening)];
    case 'attachment': {
      const { prompt, content } = step.data;
      const text = Array.isArray(content) ? content.join('\n') : textOf(blocksOf(prompt ?? content));
      return text ? [{ ...kindOfAttachment(step.data), text, media: [] }] : [];
    }
    default:
      return [];
  }
}

export function loggedRounds(thread: Thread): LoggedRounds {
  const byStep = groupBy(itemsOf(thread), ({ step }) => step);
  let round: Round = [];
  const items = new Map<Round, Item[]>([[round, []]]);
  for (const [index, step] of thread.steps.entries()) {
    if (step.kind === 'response') round = [];
    const own = byStep.get(index) ?? [];
    const isSent = step.kind !== 'attachment' || own.length > 0;
    if (isSent) round.push(...piecesOf(step, thread.agentId !== undefined && index === 0));
    items.set(round, [...(items.get(round) ?? []), ...own.filter(({ kind }) => kind !== 'prefix')]);
  }
  return {
    rounds: [...items.keys()],
    sizeOf: (one) => sumBy(items.get(one) ?? [], ({ kind, tokens }) => (kind === 'thinking' ? 0 : tokens)),
    itemsOf: (one) => items.get(one) ?? [],
  };
}

/** The items of the rounds that a fold would take out of a conversation as it stands. */
export function itemsLeaving(thread: Thread, keepTokens: number): Item[] {
  const logged = loggedRounds(thread);
  // The last round has been in no request yet.
  const rounds = logged.rounds.slice(0, -1);
  const model = thread.steps.findLast((step) => step.kind === 'response')?.request.model;
  return rounds.slice(0, firstKept(rounds, keepTokens, model)).flatMap(logged.itemsOf);
}
