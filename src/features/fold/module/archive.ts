import { accessSync, constants, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type JsonObject, objectOf, stringOf } from '../../base/json.ts';
import { listFolder, makePrivateFolder } from '../../store/files.ts';
import { type FoldableCall, textIn } from './survey.ts';

type ArchiveFile = [name: string, content: string | Uint8Array];

/** Beside the session's log, where the client lets the model read with no permission prompt. */
export function archiveFolder(transcriptPath: string): string {
  return join(transcriptPath.replace(/\.jsonl$/, ''), 'tool-results', 'cco-fold');
}

/** Throws if the archive cannot be written. */
export function prepareArchive(folder: string): void {
  makePrivateFolder(folder);
  accessSync(folder, constants.W_OK);
}

/** Strings stay as they are, not escaped, so that Grep finds them and Read can page through them. */
function inputText(input: JsonObject): string[] {
  return Object.entries(input).map(([key, value]) => {
    const text = stringOf(value) ?? JSON.stringify(value, null, 1);
    return `${key}:${text.includes('\n') ? '\n' : ' '}${text}`;
  });
}

function mediaFile(block: JsonObject, stem: string): ArchiveFile | undefined {
  const { type, data, media_type } = objectOf(block.source);
  if (type !== 'base64' || typeof data !== 'string') return undefined;
  return [`${stem}.${/\/([a-z]+)$/.exec(String(media_type))?.[1] ?? 'bin'}`, Buffer.from(data, 'base64')];
}

function filesOf(call: FoldableCall, number: number): ArchiveFile[] {
  const media = call.output.map((block, index) => mediaFile(block, `${number}-${index + 1}`));
  const output = call.output.map((block, index) => {
    if (block.type === 'text') return textIn(block);
    return media[index] ? `[${block.type}: ${media[index][0]}, in this folder]` : JSON.stringify(block);
  });
  const lines = [call.name, ...inputText(call.input), '', call.failed ? 'Error:' : 'Result:', ...output, ''];
  return [[`${number}.txt`, lines.join('\n')], ...media.filter((file) => file !== undefined)];
}

/** Writes each call to a file of its own, and gives the files' names. If one cannot be written, none stays. */
export function writeArchive(folder: string, calls: FoldableCall[]): string[] {
  prepareArchive(folder);
  const first =
    1 + listFolder(folder).reduce((last, name) => Math.max(last, Number.parseInt(name, 10) || 0), 0);
  const written: string[] = [];
  try {
    for (const [name, content] of calls.flatMap((call, index) => filesOf(call, first + index))) {
      written.push(join(folder, name));
      writeFileSync(join(folder, name), content, { mode: 0o600 });
    }
  } catch (error) {
    for (const file of written) rmSync(file, { force: true });
    throw error;
  }
  return calls.map((_, index) => `${first + index}.txt`);
}
