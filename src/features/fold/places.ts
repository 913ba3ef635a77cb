/** Beside the session's log, where the client lets the model read with no permission prompt. */
export function archiveFolder(transcriptPath: string): string {
  const separator = /^(?:[a-z]:\\|\\\\)/i.test(transcriptPath) ? '\\' : '/';
  return [transcriptPath.replace(/\.jsonl$/, ''), 'tool-results', 'cco-fold'].join(separator);
}

/** Each record, and what its fold hands on to the next. It is apart, so that a search of the archive does not find all twice. */
export const stateFolder = (archive: string): string => `${archive}-state`;
