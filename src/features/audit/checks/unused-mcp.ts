import type { Check, Outcome } from '../check.ts';
import { describeUnused, subjectsOf, unusedOffers } from '../unused.ts';

/** The editor and the desktop app bring these, and /mcp cannot disable them. */
const BUILT_IN = /^(?:ide$|ccd_|Claude_(?:Browser|Preview)$)/;

export const unusedMcp: Check = {
  id: 'unused-mcp',
  run(input): Outcome {
    const offers = unusedOffers(input, 'mcp', (server) => !BUILT_IN.test(server));
    if (typeof offers === 'string') return offers;
    return {
      title: 'MCP servers that are never called',
      confidence: 'high',
      method:
        "The carried cost of these servers' tool names, definitions and instructions, as far as the logs show them.",
      ...describeUnused(offers, 'Servers'),
      fix: {
        summary: 'Disable them until you need them.',
        steps: [
          `In /mcp, disable: ${subjectsOf(offers).join(', ')}.`,
          'To drop a server from every project, run "claude mcp remove NAME".',
        ],
      },
    };
  },
};
