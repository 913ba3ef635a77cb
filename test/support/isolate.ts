import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeEach } from 'vitest';

// Every test gets an empty home and temporary folder, and none of the variables that point at real agents.

const INHERITED =
  /^(CLAUDE|ANTHROPIC|CCO_|CODEX|COPILOT|GEMINI|OPENCODE|XDG_|GIT_|APPDATA$|LOCALAPPDATA$|NO_COLOR$|FORCE_COLOR$|COLUMNS$)/;
const root = realpathSync(mkdtempSync(join(tmpdir(), 'cco-test-')));

function isolate() {
  for (const name of Object.keys(process.env)) if (INHERITED.test(name)) delete process.env[name];
  const folder = mkdtempSync(join(root, 't'));
  const [home, temporary] = [join(folder, 'home'), join(folder, 'tmp')];
  mkdirSync(home);
  mkdirSync(temporary);
  Object.assign(process.env, { HOME: home, USERPROFILE: home, TMPDIR: temporary, TEMP: temporary });
}

isolate();
beforeEach(isolate);
afterAll(async () => {
  // A detached worker may still be writing here, and rmSync's own retries do not list a folder again.
  for (let triesLeft = 20; ; triesLeft--) {
    try {
      return rmSync(root, { recursive: true, force: true });
    } catch (error) {
      if (triesLeft === 0) throw error;
      await setTimeout(500);
    }
  }
});
