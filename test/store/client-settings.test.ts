import {
  chmodSync,
  existsSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  appliedSettings,
  applySettings,
  previewSettings,
  readClientSettings,
  undoSettings,
} from '../../src/store/client-settings.ts';
import { savedForms, scratch } from '../support/scratch.ts';

const ORIGINAL = '{\n    "z": [1, 2.50],\n    "model": "opus",\n    "note": "café", "a": {"b": 1}\n}\n';
const MODEL = { path: ['model'], value: 'sonnet' };
const VARIABLE = { path: ['env', 'X'], value: '1' };

const settingsWith = (content: string | Uint8Array) => join(scratch({ 's.json': content }), 's.json');
const editByHand = (file: string, changes: object) =>
  writeFileSync(file, JSON.stringify({ ...readClientSettings(file), ...changes }));

describe('applying', () => {
  test('leaves every other byte alone, and backs the file up', () => {
    const file = settingsWith(ORIGINAL);
    const { backup } = applySettings('t', file, [MODEL, VARIABLE]);
    const added = '{\n    "env": {\n        "X": "1"\n    },\n';
    expect(readFileSync(file, 'utf8')).toBe(ORIGINAL.replace('opus', 'sonnet').replace('{\n', added));
    expect(readFileSync(backup as string, 'utf8')).toBe(ORIGINAL);
  });

  test.each(savedForms(ORIGINAL))('keeps a file saved %s in that form', (form, bytes) => {
    const [plain, file] = [settingsWith(ORIGINAL), settingsWith(bytes)];
    for (const one of [plain, file]) applySettings('t', one, [MODEL, VARIABLE]);
    expect(readFileSync(file)).toEqual(new Map(savedForms(readFileSync(plain, 'utf8'))).get(form));
    undoSettings('t', file);
    expect(readFileSync(file)).toEqual(bytes);
  });

  test.skipIf(process.platform === 'win32')('writes through a link and keeps the mode', () => {
    const [target, link] = [settingsWith(ORIGINAL), join(scratch(), 'link.json')];
    chmodSync(target, 0o664);
    symlinkSync(target, link);
    applySettings('t', link, [MODEL]);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect(statSync(target).mode & 0o777).toBe(0o664);
    expect(readClientSettings(target).model).toBe('sonnet');
  });

  test.each([
    ['{"model": "opus",}', /not valid JSON/],
    ['[]', /one JSON object/],
    ['{"env": 3}', /env is not an object/],
    ['{"model": "a", "model": "b"}', /twice/],
    [Buffer.from('{"note": "café"}', 'latin1'), /neither UTF-8 nor UTF-16/],
  ])('refuses %s and leaves it untouched', (content, message) => {
    const file = settingsWith(content);
    expect(() => applySettings('t', file, [MODEL, VARIABLE])).toThrow(message);
    expect(readFileSync(file)).toEqual(Buffer.from(content));
    expect(appliedSettings('t', file)).toEqual([]);
  });

  test('a preview lists only what differs, and writes nothing', () => {
    const file = settingsWith(ORIGINAL);
    expect(previewSettings(file, [MODEL, { path: ['a', 'b'], value: 1 }])).toEqual([
      { path: ['model'], before: 'opus', after: 'sonnet' },
    ]);
    expect(readFileSync(file, 'utf8')).toBe(ORIGINAL);
  });
});

describe('undoing', () => {
  test('goes back to the original after two edits', () => {
    const file = settingsWith(ORIGINAL);
    applySettings('t', file, [MODEL]);
    applySettings('t', file, [{ path: ['model'], value: 'haiku' }]);
    expect(undoSettings('t', file)?.restored).toEqual([{ path: ['model'], before: 'opus', after: 'haiku' }]);
    expect(readFileSync(file, 'utf8')).toBe(ORIGINAL);
    expect(undoSettings('t', file)).toBeUndefined();
  });

  test('removes a file that it made', () => {
    const file = join(scratch(), 'new', 'settings.json');
    applySettings('t', file, [VARIABLE]);
    expect(readClientSettings(file)).toEqual({ env: { X: '1' } });
    undoSettings('t', file);
    expect(existsSync(file)).toBe(false);
  });

  test('keeps what the user has changed since', () => {
    const file = settingsWith('{"model": "opus"}');
    applySettings('t', file, [MODEL, VARIABLE]);
    editByHand(file, { model: 'haiku', theme: 'dark' });
    expect(undoSettings('t', file)?.kept).toMatchObject([{ path: ['model'] }]);
    expect(readClientSettings(file)).toEqual({ model: 'haiku', theme: 'dark' });
  });

  test('keeps an edit made between two of its own', () => {
    const file = settingsWith('{}');
    applySettings('t', file, [MODEL]);
    editByHand(file, { theme: 'dark' });
    applySettings('t', file, [VARIABLE]);
    undoSettings('t', file);
    expect(readClientSettings(file)).toEqual({ theme: 'dark' });
  });

  test('two owners can undo in either order, in any settings file', () => {
    const settings = fc.dictionary(fc.constantFrom('model', 'a', 'é"', ''), fc.jsonValue({ maxDepth: 2 }));
    const property = fc.property(
      settings,
      fc.constantFrom('', '  ', '\t'),
      fc.boolean(),
      (value, indent, flip) => {
        const text = JSON.stringify(value, null, indent);
        const file = settingsWith(text);
        applySettings('one', file, [MODEL]);
        applySettings('two', file, [VARIABLE]);
        for (const owner of flip ? ['one', 'two'] : ['two', 'one']) undoSettings(owner, file);
        expect(readClientSettings(file)).toEqual(JSON.parse(text));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 80 });
  });
});
