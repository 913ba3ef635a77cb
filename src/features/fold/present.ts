import type { Present } from './record/render.ts';
import type { Round, TextPiece } from './round.ts';

const MAX_NAMES = 60;

/** What the client's notes say of the present. It repeats them itself, but only from the second request after a fold. */
export function presentIn(rounds: Round[], inPlanMode: boolean): Pick<Present, 'names' | 'planMode'> {
  const notes = rounds.flat().filter((piece): piece is TextPiece => piece.kind === 'note');
  const listed = (type: string, entry: RegExp): string[] => {
    const texts = notes.flatMap((note) => (note.type === type ? note.text : []));
    const names = [...new Set([...texts.join('\n').matchAll(entry)].map(([, name = '']) => name))];
    const more = `and ${names.length - MAX_NAMES} more, which the client lists after your next step`;
    return names.length > MAX_NAMES ? [...names.slice(0, MAX_NAMES), more] : names;
  };
  const bullet = /^- ([\w.:-]+?)(?::\s|$)/gm;
  return {
    names: {
      tools: listed('deferred_tools_delta', /^([\w.:-]+)$/gm),
      skills: listed('skill_listing', bullet),
      agents: listed('agent_listing_delta', bullet),
    },
    planMode: inPlanMode ? { file: notes.findLast(({ type }) => type === 'plan_mode')?.subject } : undefined,
  };
}
