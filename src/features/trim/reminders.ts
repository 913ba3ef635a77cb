/** Reminders that the client repeats every few requests, mostly word for word, with the whole task list. */
export const REPEATED_REMINDERS: string[] = ['task_reminder', 'todo_reminder'];

const AGAIN =
  'The last reminder about the task list applies again, unchanged. Do not mention it to the user.';

/** The nudge itself stays, since its timing says something. */
export function asRepeat(reminder: string): string {
  const wrapped = reminder.trimStart().startsWith('<system-reminder>');
  const short = wrapped ? `<system-reminder>\n${AGAIN}\n</system-reminder>` : AGAIN;
  return short.length < reminder.length ? short : reminder;
}

/** Whether the latest reminder of this kind in the context is word for word the same. They all open alike. */
export function repeatsLatest(reminder: string, context: string): boolean {
  const body = reminder.replace(/^\s*<system-reminder>|<\/system-reminder>\s*$/g, '').trim();
  const latest = context.lastIndexOf(body.slice(0, 40));
  if (latest < 0 || !context.startsWith(body, latest)) return false;
  // An earlier one that goes on had a longer list.
  const rest = context.slice(latest + body.length);
  return /^\s*(?:$|\n|<\/system-reminder>)/.test(rest) && !/^\s*(?:#\d|Here are the existing)/.test(rest);
}
