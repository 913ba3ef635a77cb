import { parseObject } from '../base/json.ts';
import { readInput, writeOutput } from '../base/stdio.ts';
import { decodeText } from '../base/text.ts';
import { commandOutput } from '../client/command-output.ts';
import { dispatch } from '../client/dispatch.ts';

/** Answers the event on standard input, and names the kind of work for the code cache. */
export async function handleEvent(): Promise<string> {
  const payload = parseObject(decodeText(readInput()));
  // Where the shell could not tell that the module has this session, it is told here.
  if (payload?.session_id && payload.session_id === process.env.CCO_MODULE_SESSION) return 'module';
  const reply = await dispatch(payload, 'command');
  const event = payload?.hook_event_name;
  const output = commandOutput(reply, event);
  writeOutput(output);
  const name = typeof event === 'string' ? event.slice(0, 20) : '';
  return [name, payload?.tool_name === 'Read', reply.withhold?.kind, output !== ''].join();
}
