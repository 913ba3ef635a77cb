import { claudeLog } from '../logs/claude/format.ts';
import { detectFormat } from '../logs/detect.ts';
import type { Emit } from '../logs/format.ts';
import type { Agent } from '../logs/record.ts';
import { type Bookmark, digestOf, MIN_RESUME_BYTES, stampOf } from './bookmark.ts';
import { READER_VERSION } from './correction.ts';

/** Reads what a log has gained since `known`, or all of it if it was rewritten. */
export function scanLog(
  file: string,
  expected: Agent | undefined,
  known: Bookmark | undefined,
  emit: Emit,
): Bookmark {
  // Taken first: whatever is written during the read then shows as a change next time.
  const stamp = stampOf(file);
  if (known?.stamp === stamp) return known;
  const format = expected === 'claude-code' ? claudeLog : detectFormat(file);
  if (!format) return { file, stamp, badLines: 0, readerVersion: READER_VERSION };

  const isIntact = known?.resume && digestOf(file, known.resume.offset) === known.resume.digest;
  const earlier = isIntact ? known : undefined;
  const { offset = 0, badLines } = format.read(file, emit, earlier?.resume?.offset ?? 0);
  const resume = offset >= MIN_RESUME_BYTES ? { offset, digest: digestOf(file, offset) } : undefined;
  return {
    file,
    stamp,
    agent: format.agent,
    badLines: badLines + (earlier?.badLines ?? 0),
    resume,
    readerVersion: READER_VERSION,
  };
}
