const WRAPPINGS = [
  /^.*\//,
  /\[\d+[km]\]$/,
  /^(?:[a-z-]+\.)?(?:anthropic|openai)\./,
  /@.*$/,
  // Bedrock's version. In `deepseek-v3` it is the model's own.
  /(?<=^claude-.*)-v\d+$|-v\d+:\d+$/,
  /-(?:\d{8}|\d{4}-\d\d-\d\d|latest)$/,
];

/** One name for a model across vendors: `us.anthropic.claude-sonnet-4-5-20250929-v1:0` is `claude-sonnet-4-5`. */
export function canonicalModel(id: string): string {
  const bare = WRAPPINGS.reduce((name, wrapping) => name.replace(wrapping, ''), id.trim().toLowerCase());
  if (!bare.startsWith('claude-')) return bare;
  return bare
    .replaceAll('.', '-')
    .replace(/^claude-(\d+(?:-\d+)?)-([a-z]+)/, 'claude-$2-$1')
    .replace(/-0$/, '');
}

/** 4.7 for `claude-opus-4-7`; undefined for other vendors' models. */
export function claudeGeneration(id: string): number | undefined {
  const match = /^claude-[a-z]+-(\d+)(?:-(\d))?/.exec(canonicalModel(id));
  return match ? Number(`${match[1]}.${match[2] ?? 0}`) : undefined;
}

/** A Bedrock id that names a region, unlike `global.` and plain ones. */
export function isRegionalEndpoint(id: string): boolean {
  return /(?:^|\/)(?!global\.)[a-z-]+\.anthropic\./.test(id);
}
