export const MIN_NODE = 20;

/** Takes a version with or without its `v`. */
export function isUsableNode(version: string | undefined): boolean {
  return Number.parseInt(version?.replace(/^v/, '') ?? '', 10) >= MIN_NODE;
}

/** The end of a sentence whose subject needs Node. `found` is the version on the PATH. */
export function nodeNeeded(found: string | undefined): string {
  const here = found ? `this machine has ${found.replace(/^v/, '')}` : 'there is none on the PATH';
  return `Node ${MIN_NODE} or later, and ${here}`;
}

export const GET_NODE = 'Install it from nodejs.org, then start Claude Code again.';

/** In the data folder once the user has been told. `hooks/without-node` knows the name too. */
export const NODE_NOTICE_FILE = 'node-notice.json';
