/** A failure the user can mend. Its message names the cause, and is shown without a stack. */
export class UserError extends Error {}

/** A mistake on the command line: exit status 2. */
export class UsageError extends UserError {}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isMissing(error: unknown): boolean {
  return errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
}
