import { writeOutput } from '../base/stdio.ts';
import { pricedSaving } from '../features/live/priced-saving.ts';

// The live pane runs this with a session's id and the path of its log.

const [sessionId = '', log = ''] = process.argv.slice(2);
writeOutput(pricedSaving(sessionId, log));
