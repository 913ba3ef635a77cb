import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { desktopInvocation } from '../../../src/features/audit/notify/desktop.ts';
import { postToWebhook } from '../../../src/features/audit/notify/webhook.ts';
import { updateConfig } from '../../../src/store/config.ts';
import { cco, cleanEnv } from '../../support/cli.ts';
import { CCO_BIN } from '../../support/plugin.ts';
import { scratch } from '../../support/scratch.ts';
import { toolPayload, warmUp } from './support.ts';

const PATIENTLY = { timeout: 20_000 };

async function serve(answer: (response: ServerResponse) => void) {
  const received: { path?: string; body: string; response: ServerResponse }[] = [];
  const server = createServer(async (request, response) => {
    received.push({ path: request.url, body: await text(request), response });
    answer(response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { received, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/token` };
}

function runHook(tool?: string, env = {}) {
  warmUp();
  const input = JSON.stringify(toolPayload(46_000, tool));
  return spawnSync(process.execPath, [join(CCO_BIN, '../hook.cjs')], {
    input,
    env: cleanEnv(env),
    encoding: 'utf8',
  });
}

test('the hook ends while the webhook is still unanswered, and posts counts only', async () => {
  const { url, received } = await serve(() => {});
  updateConfig({ 'anomaly.webhook': url });
  expect(runHook().stdout).toContain('~20k tokens');
  await vi.waitFor(() => expect(received).toHaveLength(1), PATIENTLY);
  expect(received[0]?.response.destroyed).toBe(false);
  expect(JSON.parse(received[0]?.body ?? '')).toEqual({
    event: 'anomaly',
    text: expect.stringContaining('~20k tokens'),
    at: expect.any(String),
    sessionId: 's',
    tool: 'mcp__db__query',
    cause: 'mcp-response',
    tokens: 20_000,
    baselineTokens: 100,
  });
});

test('a redirect is not followed, and the error does not give the address away', async () => {
  const { url, received } = await serve((response) =>
    response.writeHead(307, { location: '/elsewhere' }).end(),
  );
  await expect(postToWebhook(url, {})).rejects.toThrow(/^anomaly.webhook answered with status 307\.$/);
  expect(received.map(({ path }) => path)).toEqual(['/token']);
});

test.each(['not an address', 'file:///notes.txt'])('%s is refused as a webhook', (address) => {
  const { status, stderr } = cco(['config', 'set', 'anomaly.webhook', address]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('http or https')]);
});

test.runIf(process.platform === 'linux')('the desktop gets the text as one argument', async () => {
  const bin = scratch({ 'notify-send': '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.args"\n' });
  chmodSync(join(bin, 'notify-send'), 0o755);
  updateConfig({ 'anomaly.desktop': true });
  runHook('$(echo hi) <b>', { PATH: bin });
  const file = join(bin, 'notify-send.args');
  await vi.waitFor(
    () => expect(existsSync(file) && readFileSync(file, 'utf8')).toMatch(/text\.\n$/),
    PATIENTLY,
  );
  expect(readFileSync(file, 'utf8')).toMatch(/^--\ncco\n\$\(echo hi\) &lt;b&gt; added ~20k/);
});

test('on macOS and Windows the script is the same whatever the text', () => {
  const hostile = `"'; echo $(hi)`;
  const [mac, windows] = [desktopInvocation(hostile, 'darwin'), desktopInvocation(hostile, 'win32')];
  expect(mac.args).toEqual([...desktopInvocation('plain', 'darwin').args.slice(0, -1), hostile]);
  expect(windows.args).toEqual(desktopInvocation('plain', 'win32').args);
  expect(windows.env).toEqual({ CCO_NOTICE: hostile });
});
