import { UserError } from '../../base/errors.ts';
import { cco } from '../../base/mention.ts';
import { printable } from '../../base/text.ts';
import type { Context, Result } from '../../command/command.ts';
import {
  applySettings,
  previewSettings,
  undoSettings,
  userSettingsFile,
} from '../../store/client-settings.ts';
import { lines, sections } from '../../terminal/screen.ts';
import type { Finding } from './finding.ts';
import { renderSettingChanges } from './setting-changes.ts';

const ownerOf = (id: string): string => `audit-${id}`;

/** Only the user's own settings file is ever edited, never a repository's. */
export async function applyFix({ id, fix }: Finding, agreed: boolean, context: Context): Promise<Result> {
  const command = cco(`audit ${id}`);
  if (!fix.settings) throw new UserError(`The fix for ${id} is not a setting. "${command}" lists its steps.`);
  const file = userSettingsFile();
  const changes = previewSettings(file, fix.settings);
  const notApplied = (text: string): Result => ({ data: { id, file, applied: false, changes }, text });
  if (changes.length === 0) return notApplied(`${printable(file)} already has this fix.`);

  if (!agreed) {
    const preview = renderSettingChanges(`This would change ${file}:`, changes, context.screen);
    if (!context.confirm) return notApplied(sections(preview, 'Nothing was changed. Add --yes to apply it.'));
    if (!(await context.confirm(`${preview}\nApply it?`))) return notApplied('Nothing was changed.');
  }
  const { differences, backup } = applySettings(ownerOf(id), file, fix.settings);
  return {
    data: { id, file, applied: true, changes: differences, backup },
    text: sections(
      renderSettingChanges(`Changed ${file}, for new sessions:`, differences, context.screen),
      lines(backup && `Backup: ${printable(backup)}`, `Undo: ${command} --undo`),
    ),
  };
}

export function undoFix(id: string, { screen }: Context): Result {
  const file = userSettingsFile();
  const undone = undoSettings(ownerOf(id), file);
  if (!undone) throw new UserError(`No fix for ${id} has been applied to ${file}.`);
  const reversed = undone.restored.map(({ path, before, after }) => ({ path, before: after, after: before }));
  const kept = undone.kept.map(({ path }) => path);
  return {
    data: { id, file, changes: reversed, kept },
    text: sections(
      reversed.length > 0 && renderSettingChanges(`Restored ${file}:`, reversed, screen),
      kept.length > 0 &&
        printable(`Changed since, and left alone: ${kept.map((path) => path.join('.')).join(', ')}.`),
    ),
  };
}
