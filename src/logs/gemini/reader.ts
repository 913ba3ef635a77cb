import type { AgentReader } from '../format.ts';
import { withoutCopies } from '../repeats.ts';
import { geminiDocument, geminiJournal } from './chat.ts';
import { geminiRoots } from './discover.ts';

export const gemini: AgentReader = {
  name: 'gemini',
  alias: 'gemini-cli',
  title: 'Gemini CLI',
  formats: [geminiDocument, geminiJournal],
  roots: geminiRoots,
  variables: {
    GEMINI_CLI_HOME: "The folder that holds Gemini CLI's `.gemini`, or a comma-separated list of them",
    GEMINI_DATA_DIR: 'In place of that, the `.gemini/tmp` folder itself, or a list of them',
  },
  estimateNote:
    'Gemini CLI logs no counts for a compression, so those are worked out from the size of the context.',
  withoutRepeats: withoutCopies,
};
