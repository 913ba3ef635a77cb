import type { AgentReader } from '../format.ts';
import type { RequestRecord } from '../record.ts';
import { withoutCopies, withoutSuperseded } from '../repeats.ts';
import { copilotChatDocument, copilotChatJournal } from './chat-session.ts';
import { copilotSessionTotals, copilotUsageEvents } from './databases.ts';
import { copilotRoots } from './discover.ts';
import { copilotEvents } from './events.ts';
import { copilotTelemetry, copilotTraces } from './spans.ts';
import { withEarlierEvents } from './stores.ts';

/** A copy keeps the time and the name of its event. Its share of a shutdown's totals may differ. */
const eventOf = ({ at, id }: RequestRecord): string => `${at}${id.slice(id.lastIndexOf(':'))}`;

export const copilot: AgentReader = {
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
  variables: { COPILOT_HOME: "The Copilot command line's folder, or a comma-separated list of them" },
  withoutRepeats: (requests) => withEarlierEvents(withoutCopies(withoutSuperseded(requests), eventOf)),
};
