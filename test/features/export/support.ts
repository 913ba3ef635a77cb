import { recordEvent } from '../../../src/store/sessions.ts';
import { ClaudeLog } from '../../support/claude-log.ts';

export const FORMATS = ['html', 'card', 'md', 'csv', 'json', 'jsonl'];

/** Two projects a month apart: $3.00 of output in the shop, and a blog session with a fold and a rebuild. */
export function twoProjects() {
  new ClaudeLog({ sessionId: 'shop-1', cwd: '/work/shop', at: Date.UTC(2026, 4, 1, 20) })
    .tool('Edit', { file_path: '/work/shop/cart.ts' }, 'ok', { output: 100_000 })
    .reply({ output: 100_000 });

  const model = 'claude-haiku-4-5';
  const blog = new ClaudeLog({ sessionId: 'blog-1', cwd: '/work/blog', at: Date.UTC(2026, 5, 1, 9) })
    .tool('Read', { file_path: '/work/blog/old.md' }, 'lorem ipsum '.repeat(2000), {
      model,
      cacheWrite: 80_000,
    })
    .reply({ model, cacheRead: 80_000, cacheWrite: 20_000 })
    .wait(2 * 3_600_000)
    .reply({ model, cacheWrite: 100_000 });
  const fold = {
    trigger: 'size',
    beforeTokens: 100_000,
    afterTokens: 30_000,
    items: 4,
    archive: '',
  } as const;
  recordEvent('blog-1', { type: 'fold', ...fold }, blog.at);
  blog.wait(1000).reply({ model, cacheWrite: 32_000 });
}

/** Enough work under one name, in every place that a log has for names, to produce findings. */
export function workNamed(name: string) {
  const cwd = `/home/${name}/${name}-app`;
  for (let index = 0; index < 6; index++) {
    const at = Date.UTC(2026, 5, 1 + index, 9);
    const log = new ClaudeLog({ sessionId: `${name.replace(/\W/g, '')}-${index}`, cwd, at });
    log.prompt(`Ask ${name}`, { gitBranch: `${name}-branch`, slug: name });
    let context = 170_000;
    const turn = (tool: string, input: object, result: string) => {
      log.tool(tool, input, result, { cacheRead: context, cacheWrite: 20_000, output: 100 });
      context += 20_000;
    };
    for (let read = 0; read < 4; read++)
      turn('Read', { file_path: `${cwd}/${name}.ts` }, 'data '.repeat(9000));
    for (let retry = 0; retry < 4; retry++)
      turn('Bash', { command: `${name}-deploy now` }, 'no '.repeat(15_000));
    turn(`mcp__${name}__find_${name}`, { query: name }, 'row '.repeat(12_000));
    turn('Skill', { skill: name }, name);
    turn('Edit', { file_path: `${cwd}/${name}.ts` }, 'ok');
    log.reply({ model: `${name}-llm`, output: 5, id: `${name}-reply-${index}` });
    log.reply({ model: `arn:aws:bedrock:${name}/us.anthropic.claude-sonnet-4-6`, output: 5 });
    log.reply({ output: 5, line: { isSidechain: true, agentId: `${name}-agent` } });
  }
}

export const HOSTILE =
  '<img src=x onerror=alert(1)></script><script>alert(2)</script><!--\u001b[2J\u009b\u202e|`$&';

export function hostileWork() {
  new ClaudeLog({ cwd: `=1+1;@SUM(1),"${HOSTILE}` })
    .prompt(HOSTILE)
    .tool('Read', { file_path: `/${HOSTILE}` }, 'text '.repeat(999), { cacheWrite: 9000 })
    .reply({ cacheRead: 9000, cacheWrite: 2000 })
    .reply({ model: '<b>[x](y)\u0007', output: 1 });
}
