import { objectsOf, stringOf } from '../../base/json.ts';
import type { AttachmentStep, ResponseStep, Thread } from '../../logs/thread.ts';
import { contextTokens } from '../../pricing/usage.ts';
import { BUILT_IN_AGENTS, BUILT_IN_SKILLS, ESSENTIAL_TOOLS, KNOWN_TOOLS } from './catalog.ts';
import type { Source } from './choice.ts';
import {
  type Habits,
  keyOf,
  keysOfCall,
  namesOf,
  type SessionUse,
  withSession,
  withSightings,
} from './habits.ts';
import { listedNames } from './listing.ts';

/** What a logged conversation carried and used. */

export function responsesOf({ steps }: Thread): ResponseStep[] {
  return steps.filter((step) => step.kind === 'response');
}

export function attachmentsOf({ steps }: Thread, type: string): AttachmentStep[] {
  return steps.filter((step) => step.kind === 'attachment').filter((step) => step.type === type);
}

/** The first listing of that kind. Later ones add little, or say the same again after a compaction. */
export function listingOf(thread: Thread, kind: 'skill' | 'agent'): string {
  const [first] = attachmentsOf(thread, kind === 'skill' ? 'skill_listing' : 'agent_listing_delta');
  return stringOf(first?.data.content) ?? namesOf(first?.data.addedLines).join('\n');
}

export function likelySource(kind: 'skill' | 'agent', name: string): Source {
  if ((kind === 'skill' ? BUILT_IN_SKILLS : BUILT_IN_AGENTS).has(name)) return 'client';
  return /^[^/:]+:/.test(name) ? 'plugin' : 'own';
}

export function behindSearch(thread: Thread): string[] {
  return attachmentsOf(thread, 'deferred_tools_delta').flatMap(({ data }) => namesOf(data.addedNames));
}

/** The client logs a listing that was rewritten with its names, but without its lines. */
export function wasTrimmed(thread: Thread): boolean {
  const listings = ['deferred_tools_delta', 'agent_listing_delta'].flatMap((type) =>
    attachmentsOf(thread, type),
  );
  return listings.some(({ data: { addedNames, addedTypes, addedLines } }) => {
    return (
      namesOf(addedNames ?? addedTypes).length > 0 && Array.isArray(addedLines) && addedLines.length === 0
    );
  });
}

/** Recent logs record the tools that were sent. In older ones, only a tool that left a trace counts. */
export function toolsInFront(thread: Thread): Map<string, number> {
  const [recorded] = attachmentsOf(thread, 'prompt_snapshot').flatMap(({ data }) =>
    Array.isArray(data.tools) ? [objectsOf(data.tools)] : [],
  );
  const called = new Set(responsesOf(thread).flatMap(({ calls }) => calls.map(({ name }) => name)));
  const skills = listingOf(thread, 'skill');
  const sizes =
    recorded?.map((tool): [string, number] => [
      String(tool.name),
      JSON.stringify(tool.schema ?? tool).length,
    ]) ??
    [...KNOWN_TOOLS].flatMap(([name, { chars, sign }]): [string, number][] =>
      called.has(name) || sign?.test(skills) ? [[name, chars]] : [],
    );
  const deferred = new Set(behindSearch(thread));
  return new Map(
    sizes.filter(([name]) => !deferred.has(name) && !ESSENTIAL_TOOLS.has(name) && !name.startsWith('mcp__')),
  );
}

function useOf(thread: Thread, responses: ResponseStep[]): SessionUse {
  const used: SessionUse['used'] = {};
  for (const [index, { calls, request }] of responses.entries()) {
    for (const key of calls.flatMap(({ name, input }) => keysOfCall(name, input))) {
      used[key] ??= { request: index, contextTokens: contextTokens(request) };
    }
  }
  return { id: thread.sessionId, at: responses.at(-1)?.at ?? 0, requests: responses.length, used };
}

/** The habits after one more conversation. One that called no tool, or a subagent's, says nothing of them. */
export function withThread(habits: Habits, thread: Thread): Habits {
  const responses = responsesOf(thread);
  if (thread.agentId !== undefined || !responses.some(({ calls }) => calls.length > 0)) return habits;
  const use = useOf(thread, responses);
  const { at } = use;
  const plugins = (['skill', 'agent'] as const).flatMap((kind) =>
    listedNames(listingOf(thread, kind))
      .filter((name) => likelySource(kind, name) === 'plugin')
      .map((name) => [keyOf(kind, name), { at }]),
  );
  const tools = [...toolsInFront(thread)].map(([name, chars]) => [keyOf('tool', name), { at, chars }]);
  return withSightings(withSession(habits, use), Object.fromEntries([...plugins, ...tools]));
}
