import { join } from 'node:path';
import { assessPrompt } from '../src/features/coach/score.ts';
import { findClaudeLogs } from '../src/logs/claude/discover.ts';
import { readThreads } from '../src/logs/claude/read-threads.ts';
import { labelledPrompts } from './coach/prompts.ts';
import { report, unpackCorpus } from './support.ts';

const flagged = (prompts: string[]) => prompts.filter((prompt) => assessPrompt(prompt).flagged);

function share(what: string, prompts: string[], target?: { max: number } | { min: number }) {
  const { length } = flagged(prompts);
  report(`${what}: ${length} of ${prompts.length} flagged`, (100 * length) / prompts.length, '%', target);
}

// Which prompts of the held-out and hard sets go wrong is never printed, so that nobody tunes on them by accident.
for (const name of ['tuning', 'held-out', 'hard'] as const) {
  const { vague, good } = labelledPrompts(name);
  share(`Vague, ${name}`, vague, { min: 70 });
  share(`Good, ${name}`, good, { max: 10 });
}

for (const corpus of ['logs', 'sessions'] as const) {
  const openings = findClaudeLogs([join(unpackCorpus(corpus), 'claude')])
    .flatMap((file) => readThreads(file))
    .filter(({ agentId }) => agentId === undefined)
    .flatMap(({ steps }) => {
      const firstResponse = steps.findIndex(({ kind }) => kind === 'response');
      return firstResponse < 0 ? steps : steps.slice(0, firstResponse);
    })
    .flatMap((step) => (step.kind === 'prompt' && step.origin === 'human' ? step.text : []));
  share(`Real opening prompts in ${corpus}.tar.xz`, openings, { max: 10 });
  for (const text of flagged(openings)) console.log(`  ${JSON.stringify(text.slice(0, 90))}`);
}
