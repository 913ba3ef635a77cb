const INSTRUCTION_FILE =
  /(?:^|[\\/])(?:(?:CLAUDE|AGENTS|SKILL|CONTRIBUTING)(?:\.local)?\.md$|\.claude[\\/](?!worktrees[\\/]|projects[\\/]))/i;

/** A model follows such a file without quoting it, so no sign of use says nothing. */
export const isInstructionFile = (path: string): boolean => INSTRUCTION_FILE.test(path);
