import { win32 } from 'node:path';
import { type JsonObject, objectOf, objectsOf, stringOf } from '../../../base/json.ts';
import { blocksOf, promptOrigin, textOf } from '../../../logs/claude/content.ts';

export interface RunningCall {
  id: string;
  /** The tool, or a subagent's type. */
  name: string;
  file?: string;
  at: number;
  isAgent: boolean;
  /** The subagent's id, once the call has returned and left it working. */
  backgroundId?: string;
}

/** What the main conversation is doing. It holds names and counts, and none of the user's words. */
export interface Activity {
  running: RunningCall[];
  /** Whether each todo is done, by its id. */
  todos: Record<string, boolean>;
  permissionMode?: string;
}

const MAX_RUNNING = 50;

function noteTodos(activity: Activity, tool: string, input: JsonObject): void {
  if (tool === 'TodoWrite') {
    activity.todos = Object.fromEntries(
      objectsOf(input.todos).map(({ status }, at) => [`todo-${at}`, status === 'completed']),
    );
  }
  const id = `task-${stringOf(input.taskId)}`;
  if (tool !== 'TaskUpdate' || !input.status || !(id in activity.todos)) return;
  if (input.status === 'deleted') delete activity.todos[id];
  else activity.todos[id] = input.status === 'completed';
}

function noteCall(activity: Activity, block: JsonObject, at: number): void {
  const [id, tool, input] = [stringOf(block.id) ?? '', stringOf(block.name) ?? 'tool', objectOf(block.input)];
  const isAgent = tool === 'Agent' || tool === 'Task';
  const name = isAgent ? (stringOf(input.subagent_type) ?? 'agent') : tool.replace(/^mcp__.*?__/, '');
  const file = win32.basename(stringOf(input.file_path) ?? '') || undefined;
  const stopped = tool === 'TaskStop' ? (stringOf(input.task_id ?? input.shell_id) ?? '') : '';
  const others = activity.running.filter((call) => call.id !== id && call.backgroundId !== stopped);
  activity.running = [...others, { id, name, file, at, isAgent }].slice(-MAX_RUNNING);
  noteTodos(activity, tool, input);
}

function noteResult(activity: Activity, callId: unknown, result: JsonObject): void {
  const call = activity.running.find(({ id }) => id === callId);
  if (call?.isAgent && result.status === 'async_launched')
    call.backgroundId = stringOf(result.agentId) ?? call.id;
  else activity.running = activity.running.filter((other) => other !== call);
  const created = call?.name === 'TaskCreate' && stringOf(objectOf(result.task).id);
  if (!created) return;
  // The first task after a finished list begins a new one.
  if (Object.values(activity.todos).every(Boolean)) activity.todos = {};
  activity.todos[`task-${created}`] = false;
}

/** Takes the entries of the main conversation, in order. */
export function noteActivity(activity: Activity, entry: JsonObject, at: number): void {
  activity.permissionMode = stringOf(entry.permissionMode) ?? activity.permissionMode;
  const blocks = blocksOf(
    objectOf(entry.message).content ?? entry.content ?? objectOf(entry.attachment).prompt,
  );
  for (const block of blocks) {
    if (block.type === 'tool_use') noteCall(activity, block, at);
    if (block.type === 'tool_result') noteResult(activity, block.tool_use_id, objectOf(entry.toolUseResult));
  }
  const text = entry.type === 'assistant' || activity.running.length === 0 ? '' : textOf(blocks);
  if (text.includes('<task-notification>')) {
    activity.running = activity.running.filter(
      ({ id, backgroundId = id }) => !text.includes(`>${backgroundId}<`),
    );
  } else if (text && entry.type === 'user') {
    // A call that was cut off never gets its result.
    const turnIsOver = promptOrigin(entry, text) === 'human' || text.startsWith('[Request interrupted');
    if (turnIsOver) activity.running = activity.running.filter(({ backgroundId }) => backgroundId);
  }
}
