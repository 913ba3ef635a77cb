/** What JSON allows as it is, but a terminal would obey or an HTML parser would take for a tag. */
const ACTIVE = /[<\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** JSON that reads back unchanged, and stays text on a terminal and inside a script element. */
export function inertJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    ACTIVE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
