import type { AgentReader } from '../format.ts';
import { copilotChatDocument, copilotChatJournal } from './chat-session.ts';
import { copilotSessionTotals, copilotUsageEvents } from './databases.ts';
import { copilotRoots } from './discover.ts';
import { copilotEvents } from './events.ts';
import { copilotTelemetry, copilotTraces } from './spans.ts';

export const copilot: AgentReader<'copilot'> = {
  name: 'copilot',
  title: 'Copilot',
  formats: [
    copilotUsageEvents,
    copilotSessionTotals,
    copilotTraces,
    copilotTelemetry,
    copilotEvents,
    copilotChatJournal,
    copilotChatDocument,
  ],
  roots: copilotRoots,
  variables: { COPILOT_HOME: "The Copilot command line's folder" },
};
