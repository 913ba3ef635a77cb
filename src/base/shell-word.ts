/** One word of a command that we suggest. Double quotes where they will do, since every shell on Windows knows them. */
export function shellWord(value: string): string {
  if (/^[\w./:~-]+$/.test(value)) return value;
  return /["$`!%]|\\\\|\\$/.test(value) ? `'${value.replaceAll("'", `'"'"'`)}'` : `"${value}"`;
}
