import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json';
import type { Arm } from './arms.ts';
import type { Session } from './corpus.ts';
import { METHOD_VERSION } from './method.ts';
import { type Outcome, rerun } from './session.ts';

const MADE_WITH = `method ${METHOD_VERSION}, ${manifest.devDependencies['client-current']}`;

export function resultFolder(out: string, arm: Arm, session: Session): string {
  return join(out, arm.name, session.id);
}

function kept(folder: string): Outcome | undefined {
  try {
    const { madeWith, ...outcome } = JSON.parse(readFileSync(join(folder, 'outcome.json'), 'utf8'));
    return madeWith === MADE_WITH ? outcome : undefined;
  } catch {
    return undefined;
  }
}

/** The kept result, or else a new one. A result appears whole, so that several runs can share `out`. */
export async function outcomeOf(out: string, arm: Arm, session: Session): Promise<Outcome> {
  const folder = resultFolder(out, arm, session);
  const earlier = kept(folder);
  if (earlier) return earlier;
  mkdirSync(join(out, arm.name), { recursive: true });
  const draft = mkdtempSync(join(out, arm.name, '.draft-'));
  try {
    const outcome = await rerun(session.file, session.id, arm, draft);
    writeFileSync(join(draft, 'outcome.json'), JSON.stringify({ madeWith: MADE_WITH, ...outcome }));
    console.error(`${arm.name} ${session.id.slice(0, 8)}: ${outcome.seconds.toFixed(0)} s`);
    if (kept(folder)) return outcome;
    rmSync(folder, { recursive: true, force: true });
    renameSync(draft, folder);
    return outcome;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
