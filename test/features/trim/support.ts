import { expect } from 'vitest';
import type { Habits } from '../../../src/features/trim/index.ts';
import { writeDocument } from '../../../src/store/documents.ts';
import { dataPath } from '../../../src/store/paths.ts';
import { Client, type ClientOptions, MODULE, type SentRequest } from '../../kit/index.ts';
import { blocksOf } from '../../kit/messages.ts';
import { scratch } from '../../support/scratch.ts';

export const RARE = ['ListAgents', 'ReportFindings', 'ScheduleWakeup', 'Workflow'];
export const NEW_MODEL = 'claude-opus-5-5';
export const OLD_MODEL = 'claude-sonnet-4-6';

/** Two clients in one project and one home: with cco, and without. */
export function clients(options: Partial<ClientOptions> = {}) {
  const cwd = options.cwd ?? scratch();
  const shared = { cwd, model: NEW_MODEL, ...options };
  return { cwd, client: new Client(MODULE, shared), bare: new Client(MODULE, { ...shared, plugin: false }) };
}

/** A tool that was loaded is sent too, but marked, and lies outside the cached prefix. */
export const toolsOf = ({ body }: SentRequest) =>
  (body.tools ?? []).filter((tool) => !('defer_loading' in tool));
export const inFront = (request: SentRequest) => toolsOf(request).map(({ name }) => name);
export const rareInFront = (request: SentRequest) => inFront(request).filter((name) => RARE.includes(name));
export const entryOf = ({ text }: SentRequest, name: string) =>
  text.split('\n').find((line) => line.startsWith(`- ${name}:`));

const unmarked = (value: unknown) =>
  JSON.stringify(value, (key, part) => (key === 'cache_control' ? undefined : part));

/** Everything that the cache is keyed on, block by block. The first system block is a header, and not cached. */
function prefixOf(request: SentRequest) {
  const { system, messages } = request.body;
  const blocks = messages.flatMap(({ role, content }) =>
    blocksOf(content).map((block) => ({ role, ...block })),
  );
  return [toolsOf(request), blocksOf(system).slice(1), ...blocks].map(unmarked);
}

export function expectEachToExtendTheLast(requests: SentRequest[]) {
  expect(requests.length).toBeGreaterThan(1);
  const prefixes = requests.map(prefixOf);
  for (const [index, prefix] of prefixes.slice(0, -1).entries()) {
    expect(prefixes[index + 1].slice(0, prefix.length), `request ${index + 2}`).toEqual(prefix);
  }
}

export const mainRequests = ({ api }: Client) =>
  api.requests.filter(({ kind, agent }) => kind === 'turn' && !agent);

export function storeHabits(habits: Partial<Habits>) {
  writeDocument(dataPath('habits.json'), habits);
}
