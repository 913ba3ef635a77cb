import { type Check, type Outcome, tooFew } from '../check.ts';
import { describeRebuilds, rebuildSavings } from '../rebuild-evidence.ts';

export const cacheTools: Check = {
  id: 'cache-tools',
  run(input): Outcome {
    const rebuilds = input.rebuilds.filter(({ cause }) => cause === 'tools');
    return (
      tooFew(rebuilds) ?? {
        title: 'Cache rebuilt by tool list changes',
        confidence: 'medium',
        method:
          'The API named the cause, and the extra cost is as billed. Half is counted, since the client also ' +
          'changes the list by itself.',
        ...describeRebuilds(rebuilds),
        fix: {
          summary: 'Settle MCP servers and plugins before the first prompt.',
          steps: [
            'Connect servers and enable plugins at the start of a session, or straight after /clear.',
            'In /mcp, disable any server that keeps dropping and reconnecting.',
          ],
        },
        savings: rebuildSavings(rebuilds, 0.5),
      }
    );
  },
};
