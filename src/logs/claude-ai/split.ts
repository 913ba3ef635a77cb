const [QUOTE, BACKSLASH, OPEN, CLOSE] = Buffer.from('"\\{}');

/** The text of each outermost object in a JSON document. One that is cut short comes last, as it is. */
export function* outermostObjects(bytes: Buffer): Generator<string> {
  let depth = 0;
  let start = 0;
  let inString = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) inString = !inString;
    else if (inString) at += byte === BACKSLASH ? 1 : 0;
    else if (byte === OPEN && depth++ === 0) start = at;
    else if (byte === CLOSE && depth > 0 && --depth === 0) yield bytes.toString('utf8', start, at + 1);
  }
  if (depth > 0) yield bytes.toString('utf8', start);
}
