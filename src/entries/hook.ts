import { parseObject } from '../base/json.ts';
import { decodeText } from '../base/text.ts';
import { commandOutput } from '../hooks/command-output.ts';
import { dispatch } from '../hooks/dispatch.ts';
import { readInput, writeOutput } from '../hooks/stdio.ts';
import { recordFault } from '../store/faults.ts';

async function main(): Promise<void> {
  const payload = parseObject(decodeText(readInput()));
  // Where the shell could not tell that the module has this session, it is told here.
  if (payload?.session_id && payload.session_id === process.env.CCO_MODULE_SESSION) return;
  writeOutput(commandOutput(await dispatch(payload, 'command'), payload?.hook_event_name));
}

// With a listener the exit status stays 0, so no fault of ours stops the client's work.
process.on('uncaughtException', (error) => recordFault('hook', error));
// All output is written by now, and an orderly shutdown would only add to the wait.
void main().then(() => process.exit());
