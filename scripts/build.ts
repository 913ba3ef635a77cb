import { chmodSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { thirdPartyNotices } from './notices.ts';

export const ROOT: string = resolve(dirname(fileURLToPath(import.meta.url)), '..');
const ENTRIES = join(ROOT, 'src', 'entries');

/** An `import()` of another entry becomes a `require()` of its bundle, so a hot path parses only its own code. */
const siblingBundles: Plugin = {
  name: 'sibling-bundles',
  setup(plugin): void {
    plugin.onResolve({ filter: /\.ts$/ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import' && dirname(resolve(resolveDir, path)) === ENTRIES
        ? { path: `./${basename(path, '.ts')}.cjs`, external: true }
        : undefined,
    );
  },
};

/** An `index.ts` also leads to code that needs Node. Elsewhere that code must all be left out as unused. */
const withoutNode: Plugin = {
  name: 'without-node',
  setup(plugin): void {
    plugin.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, external: true, sideEffects: false }));
    plugin.onEnd(({ metafile }) => ({
      errors: Object.entries(metafile?.outputs ?? {}).flatMap(([name, { imports }]) =>
        imports.map(({ path }) => ({ text: `${name} runs without Node, but needs ${path}` })),
      ),
    }));
  },
};

/** Most hooks and draws price only Claude's models, so the other vendors' prices are loaded when first asked for. */
const lazyPrices: Plugin = {
  name: 'lazy-prices',
  setup(plugin): void {
    plugin.onResolve({ filter: /^\.\/other-models\.ts$/ }, ({ path }) => ({
      path,
      namespace: 'lazy-prices',
    }));
    plugin.onResolve({ filter: /./, namespace: 'lazy-prices' }, ({ path }) => ({ path, external: true }));
    plugin.onLoad({ filter: /./, namespace: 'lazy-prices' }, () => ({
      contents: "export const otherModels = () => require('./prices.cjs').otherModels();",
    }));
  },
};

const common: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  minify: true,
  metafile: true,
  mainFields: ['module', 'main'],
  legalComments: 'none',
  logLevel: 'warning',
};

/** Where an entry runs, by the end of its name. The first that matches applies. */
const TARGETS: [suffix: string, options: BuildOptions][] = [
  ['.browser.ts', { platform: 'browser', format: 'iife', target: 'es2020', plugins: [withoutNode] }],
  ['.client.ts', { platform: 'neutral', format: 'esm', target: 'es2022', plugins: [withoutNode] }],
  [
    '.ts',
    {
      platform: 'node',
      // Node starts CommonJS sooner than an ES module.
      format: 'cjs',
      target: 'node20',
      outExtension: { '.js': '.cjs' },
      supported: { 'dynamic-import': false },
      plugins: [lazyPrices, siblingBundles],
    },
  ],
];

/** These are started by whichever Node the user has, and must get far enough to say that it is too old. */
const FIRST_TO_RUN = /^(?:cco|hook|old-node|analyzer-context|statusline|statusline-launcher)\.ts$/;

/** Bundles each file of `src/entries` into `outdir`. */
export async function buildBundles(outdir: string): Promise<void> {
  rmSync(outdir, { recursive: true, force: true });
  const results = await Promise.all(
    readdirSync(ENTRIES).map((name) => {
      const options = TARGETS.find(([suffix]) => name.endsWith(suffix))?.[1];
      const target = FIRST_TO_RUN.test(name) ? 'node12' : options?.target;
      return build({ ...common, ...options, target, entryPoints: [join(ENTRIES, name)], outdir });
    }),
  );
  chmodSync(join(outdir, 'cco.cjs'), 0o755);
  const inputs = results.flatMap((result) => Object.keys(result.metafile?.inputs ?? {}));
  writeFileSync(join(outdir, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(ROOT, inputs));
}
