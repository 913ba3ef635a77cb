import { join } from 'node:path';
import { assessPrompt } from '../src/features/coach/score.ts';
import { findClaudeLogs } from '../src/logs/claude/discover.ts';
import { readThreads } from '../src/logs/claude/read-threads.ts';
import { report, unpackCorpus } from './support.ts';

const prompts = findClaudeLogs([join(unpackCorpus(), 'claude')])
  .flatMap((file) => readThreads(file))
  .filter(({ agentId }) => agentId === undefined)
  .flatMap(({ steps }) => {
    const firstResponse = steps.findIndex(({ kind }) => kind === 'response');
    return steps.flatMap((step, index) =>
      step.kind === 'prompt' && step.origin === 'human'
        ? { text: step.text, opening: firstResponse < 0 || index < firstResponse, ...assessPrompt(step.text) }
        : [],
    );
  });

const openings = prompts.filter(({ opening }) => opening);
const flaggedPercent = (some: typeof prompts) =>
  (100 * some.filter(({ flagged }) => flagged).length) / some.length;
report(`Flagged, of ${openings.length} opening prompts`, flaggedPercent(openings), '%', { max: 10 });
report(`Flagged, of all ${prompts.length} prompts if each opened a session`, flaggedPercent(prompts), '%', {
  max: 10,
});
for (const { text, score, opening } of prompts.filter(({ flagged }) => flagged)) {
  console.log(`  ${score} ${opening ? 'opening' : 'later  '} ${JSON.stringify(text.slice(0, 90))}`);
}
