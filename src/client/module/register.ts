import { FOLD_LINES } from '../../features/fold/conversation.ts';
import { ask, release } from '../../module/bridge.ts';
import type { ClassicResult, Drawing, Engine, Next, On, Payload } from '../../module/engine.ts';
import { originOf, remember } from '../../module/whereabouts.ts';
import { beforeCompact, compact } from './compaction.ts';
import { afterBatch } from './fold-triggers.ts';
import { releaseLever } from './lever.ts';
import { attachOutput, beforePrompt, runCommand } from './prompts.ts';
import { afterTool, answerRead, judgeRead } from './reads.ts';
import { relay } from './relay.ts';

function startAgent(
  _$: Engine,
  payload: Payload,
  next: Next<Payload, ClassicResult>,
): Promise<ClassicResult> {
  remember(payload);
  return next(payload);
}

/** After a rewind the model no longer has what it read in the part that is gone. */
async function swapConversation($: Engine, event: object, next: Next<object>): Promise<unknown> {
  const sessionId = originOf()?.session_id;
  if (sessionId) await ask($, sessionId, 'rewound', { sessionId });
  return next(event);
}

/** They are in the user's role, and would be drawn as prompts. The expanded transcript still shows them. */
async function hideFoldLines($: Engine, event: Drawing, next: Next<Drawing>): Promise<unknown> {
  return event.props.isExpanded ? next(event) : $.ui.resolve(event).Box({});
}

/** The environment outlives the module, and the worker does not outlive the client's exit. */
async function handBack($: Engine, event: object, next: Next<object>): Promise<unknown> {
  await releaseLever($);
  await release($);
  return next(event);
}

export function register(on: On): void {
  on('classic.SessionStart', relay);
  on('classic.SubagentStart', startAgent);
  on('classic.UserPromptSubmit', beforePrompt);
  on('classic.PostToolUse', afterTool);
  on('classic.PostToolUseFailure', afterTool);
  on('classic.PostToolBatch', afterBatch);
  on('classic.PreCompact', beforeCompact);
  on('classic.SessionEnd', handBack);
  on('ui.render', { component: 'UserMessage', props: { text: FOLD_LINES } }, hideFoldLines);
  on('tool.call', { tool: 'Read' }, judgeRead);
  on('tool.run', { tool: 'Read' }, answerRead);
  on('command.run', runCommand);
  on('prompt.submit', attachOutput);
  on('session.compact', compact);
  on('session.load', swapConversation);
  on('session.end', { reason: 'unload' }, handBack);
}
