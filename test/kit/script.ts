import type { SentRequest } from './request.ts';

export interface Call {
  name: string;
  input: object;
  /** For a subagent: what the model answers inside it. */
  script?: Script;
}

/** One response of the model. With no calls it ends the turn. */
export interface Reply {
  text?: string;
  thinking?: string;
  calls?: Call[];
  /** Laid over the usage derived from the request. */
  usage?: object;
}

/** A function runs when its request arrives, so it can change a file between two calls or look at what was sent. */
export type Step = Reply | Call | ((request: SentRequest) => Reply | Call | Promise<Reply | Call>);

/** When it runs out, the model says "Done." */
export type Script = Step[];

export const call = (name: string, input: object): Call => ({ name, input });
export const read = (file: string, range: object = {}) => call('Read', { file_path: file, ...range });
export const bash = (command: string) => call('Bash', { command });
export const write = (file: string, content: string) => call('Write', { file_path: file, content });
export const edit = (file: string, from: string, to: string) =>
  call('Edit', { file_path: file, old_string: from, new_string: to });

/** The subagent's requests are told apart by `prompt`, so make it unique. */
export function agent(prompt: string, script: Script, input: object = {}): Call {
  const defaults = { description: 'Subtask', subagent_type: 'general-purpose', run_in_background: false };
  return { name: 'Agent', input: { ...defaults, prompt, ...input }, script };
}
