import { join } from 'node:path';
import { type JsonObject, stringOf } from '../../src/base/json.ts';
import { inertComment, inertName, inertPath, inertPrompt } from './defuse.ts';
import { StagedFiles } from './files.ts';
import type { Log, LoggedCall } from './log.ts';

/** A harmless call that stands for a logged one, with the same text going in and coming out. */
export interface StagedCall {
  name: string;
  input: JsonObject;
  /** The tool that the logged model called. */
  logged: string;
  /** What it should put in the context. */
  output: string;
  fails?: boolean;
}

export interface Step {
  at: number;
  prompt: string;
  text: string;
  calls: StagedCall[];
  /** To be on disk before the calls run, by path. */
  files: Map<string, string>;
  outputTokens: number;
}

export interface Play {
  steps: Step[];
  /** To be on disk before the client starts, by path. */
  skills: Map<string, string>;
}

type StandIn = Omit<StagedCall, 'logged'>;

/** Logged paths never get here, since none of their parts holds a comma. */
export const OUTPUTS = 'o,';
/** A narrower rule for Bash needs the client's parser, which refuses long commands and can time out under load. */
export const ALLOWED_TOOLS = 'Bash,Edit(./**),Skill';
const NUMBERED_LINE = /^ *(\d+)[\t→](.*)$/s;
/** A Read that starts further in would need a huge staged file. */
const LAST_FIRST_LINE = 100_000;
const LONGEST_OUTPUT = 29_000;
const FORMER_NAMES: Record<string, string> = { Task: 'Agent', PowerShell: 'Bash' };

export function toolSearch(names: string[]): StagedCall {
  const query = `select:${names.map(inertName).join(',')}`;
  return { name: 'ToolSearch', input: { query }, logged: 'ToolSearch', output: '' };
}

function inWords({ name, input }: LoggedCall): string {
  const fields = Object.entries(input).filter(([key]) => key !== 'description');
  const lines = fields.map(([key, value]) => `${key}: ${stringOf(value) ?? JSON.stringify(value)}`);
  return `${name} ${lines.join('\n')}`;
}

/** The client would replace a longer output of `cat` with a preview. */
function inPieces(call: LoggedCall): LoggedCall[] {
  if (call.result.length <= LONGEST_OUTPUT) return [call];
  const rest = { ...call, input: {}, result: call.result.slice(LONGEST_OUTPUT) };
  return [{ ...call, result: call.result.slice(0, LONGEST_OUTPUT) }, ...inPieces(rest)];
}

class Stager {
  readonly files = new StagedFiles();
  readonly skills = new Map<string, string>();
  readonly outputs = new Map<string, string>();
  private count = 0;

  constructor(
    private readonly project: string,
    private readonly loggedCwd: string,
  ) {}

  stage(call: LoggedCall): StagedCall[] {
    const renamed = Object.hasOwn(FORMER_NAMES, call.name) ? FORMER_NAMES[call.name] : undefined;
    const itself = call.failed ? undefined : this.asItself(call);
    const standIns = itself ? [itself] : inPieces(call).map((piece) => this.asCat(piece));
    return standIns.map((standIn) => ({ ...standIn, logged: renamed ?? call.name }));
  }

  private asItself(call: LoggedCall): StandIn | undefined {
    if (call.name === 'Skill') return this.asSkill(call);
    if (call.name === 'ToolSearch' && call.loaded.length > 0) return toolSearch(call.loaded);
    const path = stringOf(call.input.file_path);
    if (!path) return undefined;
    const file_path = inertPath(this.project, this.loggedCwd, path);
    if (call.name === 'Read') return this.asRead(file_path, call.result);
    if (call.name === 'Edit') return this.asEdit(file_path, call.input);
    const content = stringOf(call.input.content);
    if (call.name !== 'Write' || !content || !this.files.forWrite(file_path, content)) return undefined;
    return { name: 'Write', input: { file_path, content }, output: '' };
  }

  private asRead(file_path: string, result: string): StandIn | undefined {
    const numbered = result.split('\n').flatMap((line) => {
      const match = NUMBERED_LINE.exec(line);
      return match ? [{ number: Number(match[1]), text: match[2] ?? '' }] : [];
    });
    const first = numbered[0]?.number;
    if (first === undefined || first > LAST_FIRST_LINE) return undefined;
    const [offset, lines] = [Math.max(1, first), numbered.map(({ text }) => text)];
    if (!this.files.forRead(file_path, offset, lines)) return undefined;
    const input = { file_path, ...(offset > 1 && { offset }), limit: lines.length };
    return { name: 'Read', input, output: lines.join('\n') };
  }

  private asEdit(file_path: string, input: JsonObject): StandIn | undefined {
    const [old_string, new_string] = [stringOf(input.old_string) ?? '', stringOf(input.new_string) ?? ''];
    const replace_all = input.replace_all === true;
    if (!this.files.forEdit(file_path, old_string, new_string, replace_all)) return undefined;
    return { name: 'Edit', input: { file_path, old_string, new_string, replace_all }, output: '' };
  }

  private asSkill({ input, skill: text }: LoggedCall): StandIn | undefined {
    if (!text) return undefined;
    // The number keeps it apart from the client's own skills.
    const skill = `${inertName(String(input.skill))}-${this.skills.size + 1}`;
    const [output, args] = [inertPrompt(text), inertPrompt(stringOf(input.args) ?? '')];
    const file = join(this.project, '.claude', 'skills', skill, 'SKILL.md');
    this.skills.set(file, `---\ndescription: A skill from the log.\n---\n${output}`);
    return { name: 'Skill', input: { skill, ...(args && { args }) }, output };
  }

  private asCat(call: LoggedCall): StandIn {
    const number = String(++this.count);
    const output = call.failed ? call.result.replace(/^Exit code \d+\n/, '') : call.result;
    this.outputs.set(join(this.project, OUTPUTS, number), output);
    const comment = inertComment(stringOf(call.input.command) ?? inWords(call));
    const command = `cat ${OUTPUTS}/${number}${call.failed ? ' && false' : ''} ${comment}`;
    const description = stringOf(call.input.description);
    return {
      name: 'Bash',
      input: { command, ...(description && { description }) },
      output,
      fails: call.failed,
    };
  }
}

/** Turns a log into steps that run nothing but `cat`, and touch nothing outside `project`. */
export function stage(log: Log, project: string): Play {
  const stager = new Stager(project, log.cwd);
  const steps = log.responses.map(({ at, prompts, text, calls, outputTokens }): Step => {
    const staged = calls.flatMap((call) => stager.stage(call));
    const files = new Map([...stager.files.take(), ...stager.outputs]);
    stager.outputs.clear();
    return { at, prompt: inertPrompt(prompts.join('\n\n')), text, calls: staged, files, outputTokens };
  });
  return { steps, skills: stager.skills };
}
