import { appendFileSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildBundles, ROOT } from '../scripts/build.ts';
import { bareEnv, type Contender, race, report, run, scratchFolder } from './support.ts';

const LOG_BYTES = 50 * 1024 * 1024;
const ROUNDS = Number(process.env.ROUNDS ?? 41);

const folder = scratchFolder();
const [home, project, dist] = ['home', 'project', 'plugin/dist'].map((name) => join(folder, name));
const logs = join(home, '.claude', 'projects', 'project');
const log = join(logs, 'bench.jsonl');
for (const path of [logs, project]) mkdirSync(path, { recursive: true });
await buildBundles(dist);

const git = (...args: string[]) =>
  run('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], {
    cwd: project,
    env: bareEnv(home),
  });
git('init', '-q', '-b', 'main');
writeFileSync(join(project, 'a.txt'), 'one\n');
git('add', '-A');
git('commit', '-qm', 'start');
writeFileSync(join(project, 'a.txt'), 'two\n');

const usage = {
  input_tokens: 3,
  output_tokens: 300,
  cache_read_input_tokens: 90_000,
  cache_creation_input_tokens: 3000,
};
let turns = 0;

/** A response with one call and its result: about 12 kB, as in the public logs. */
function turn(at: number): string {
  const id = ++turns;
  const common = { sessionId: 'bench', cwd: project, timestamp: new Date(at).toISOString() };
  const call = {
    type: 'tool_use',
    id: `toolu_${id}`,
    name: 'Read',
    input: { file_path: `${project}/f${id}.ts` },
  };
  const result = {
    type: 'tool_result',
    tool_use_id: call.id,
    content: 'const answer = compute(input);\n'.repeat(360),
  };
  const message = { id: `msg_${id}`, model: 'claude-sonnet-4-6', role: 'assistant', content: [call], usage };
  const entries = [
    { ...common, type: 'assistant', uuid: `a${id}`, requestId: `req_${id}`, message },
    { ...common, type: 'user', uuid: `u${id}`, message: { role: 'user', content: [result] } },
  ];
  return entries.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}

writeFileSync(log, '');
for (let at = Date.now() - 4 * 3_600_000; statSync(log).size < LOG_BYTES; at += 3000)
  appendFileSync(log, turn(at));

const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;
const older = {
  session_id: 'bench',
  transcript_path: log,
  cwd: project,
  workspace: { current_dir: project, project_dir: project },
  model: { id: 'claude-sonnet-4-6', display_name: 'Sonnet 4.6' },
  cost: { total_cost_usd: 12.5, total_duration_ms: 14_400_000 },
  context_window: { context_window_size: 200_000, used_percentage: 47, current_usage: usage },
  rate_limits: {
    five_hour: { used_percentage: 40, resets_at: inSeconds(3600) },
    seven_day: { used_percentage: 20, resets_at: inSeconds(300_000) },
  },
};
const current = { ...older, prompt_cache: { warm: true, expires_at: inSeconds(3000), hit_ratio: 0.96 } };

function contender(args: string[], payload: object, env: Record<string, string>, shows: string): Contender {
  const options = {
    cwd: project,
    input: JSON.stringify(payload),
    env: bareEnv(home, { COLUMNS: '140', ...env }),
  };
  return {
    prepare: () => appendFileSync(log, turn(Date.now())),
    run() {
      const line = run(process.execPath, args, options);
      if (!line.includes(shows)) throw new Error(`No "${shows}" in: ${line}`);
    },
  };
}

/** The command that set-up installs, with a data folder of its own. It has drawn once, and its worker is done. */
async function installed(name: string, preset: string, payload: object, shows: string): Promise<Contender> {
  const env = { CCO_HOME: join(folder, name) };
  const settings = { CLAUDE_CONFIG_DIR: join(folder, `${name}-client`) };
  run(process.execPath, [join(dist, 'cco.cjs'), 'statusline', 'install', preset], {
    env: bareEnv(home, { ...env, ...settings }),
  });
  const launcher = [join(env.CCO_HOME, 'statusline', 'launcher.cjs')];
  const first = await race({ draw: contender(launcher, payload, env, 'Sonnet') }, 1);
  report(`first draw, ${name}`, first.draw, ' ms');
  const locks = join(env.CCO_HOME, 'statusline', 'cache', 'locks');
  mkdirSync(locks, { recursive: true });
  for (let waited = 0; waited < 600 && readdirSync(locks).length > 0; waited++) await sleep(100);
  return contender(launcher, payload, env, shows);
}

const own = {
  'statusline.lines': [['model', 'context-percent', 'gap', { widget: 'cost', bold: true }]],
  'statusline.rules': [{ widget: 'cost', above: 5, color: 'red' }],
};
mkdirSync(join(folder, 'own'));
writeFileSync(join(folder, 'own', 'config.json'), JSON.stringify(own));

const ours = {
  'default preset': await installed('default', 'default', current, 'cache'),
  'default preset, client without prompt_cache': await installed('older', 'default', older, 'cache'),
  'default preset, as `cco statusline`': contender(
    [join(dist, 'cco.cjs'), 'statusline'],
    current,
    {},
    'cache',
  ),
  'own lines and rules': await installed('own', 'default', current, 'ctx'),
  'full preset': await installed('full', 'full', current, 'today'),
};
// ccstatusline's default widgets are all local: model, context length, git branch and git changes.
const ccstatusline = contender(
  [join(ROOT, 'node_modules/ccstatusline/dist/ccstatusline.js')],
  current,
  {},
  'Sonnet',
);
const node = { run: () => run(process.execPath, ['-e', '0'], { env: bareEnv(home) }) };
const times: Record<string, number> = await race({ node, ...ours, ccstatusline }, ROUNDS);

report('node -e 0', times.node, ' ms');
report('ccstatusline, default widgets', times.ccstatusline, ' ms');
for (const name of Object.keys(ours)) {
  report(`${name}, to node`, times[name] / times.node, 'x', { max: 1.5 });
  report(`${name}, to ccstatusline`, times[name] / times.ccstatusline, 'x', { max: 0.25 });
}
