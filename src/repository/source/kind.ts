import { posix } from 'node:path';

export type FileKind = 'source' | 'test' | 'example' | 'docs' | 'config' | 'other';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const CODE = words(`ts tsx mts cts js jsx mjs cjs vue svelte astro py pyi pyx pxd rb rake go rs java kt kts
  scala groovy clj cljs c h cc cpp cxx hpp hh hxx cu m mm cs fs vb swift dart php pl pm lua r jl ex exs erl hrl
  hs ml mli elm zig nim cr sol sh bash zsh fish ps1 sql proto graphql tf css scss sass less f90 v sv gd`);
const DOCS = words('md mdx markdown rst txt adoc asciidoc org pod tex 1');
const CONFIG = words(
  'json jsonc json5 yaml yml toml ini cfg conf properties gradle cmake mk csproj mod bazel',
);

const CONFIG_NAME =
  /^\.|^(?:makefile|dockerfile|containerfile|gemfile|rakefile|justfile|pom\.xml|setup\.py|cmakelists\.txt|requirements.*\.txt)$|\.config\.[cm]?[jt]s$|\.gradle\.kts$/i;
const DOCS_NAME = /^(?:readme|changelog|changes|news|license|licence|copying|authors|contributing|notice)$/i;
const TEST_NAME =
  /^tests?[_.]|^unittest_|^conftest\.|[._-](?:tests?|spec|test-d)\.\w+$|[a-z\d](?:Tests?|IT)\.\w+$/;
const TEST_FOLDER =
  /(?:^|\/)(?:tests?|__\w*(?:tests?|mocks|snapshots|fixtures)\w*__|test[-_]?data|e2e|[\w.-]+[._-]tests)\/|^(?:testing|specs?)\//i;
/** Python's runners find tests by name, so a plain module in a package's `test` folder is library code. */
const PYTHON_TEST_LIBRARY = /^(?!.*\btests\/)\w[^.]*\/test\/[^/]+\.py$/;
const EXAMPLE_FOLDER =
  /(?:^|\/)(?:_?examples?|samples?|demos?|bench|benches|benchmarks?|playground|fixtures?|fuzz)\//i;
const FIXTURE_FOLDER = /(?:^|\/)_*(?:fixtures?|mocks|snapshots|test[-_]?data)_*\//;
const DOCS_FOLDER = /^(?:docs?|documentation|website)\//i;
/** In these layouts the folders below are a package name, such as `com/example/demo`. */
const JVM_PACKAGE = /(?<=(?:^|\/)src\/main\/).*\//;

export function extensionOf(path: string): string {
  return posix.extname(path).slice(1).toLowerCase();
}

export function isCode(path: string): boolean {
  return CODE.has(extensionOf(path));
}

/** Among files of the kind `test`, tells the tests from their fixtures and helpers, where names show it. */
export function isRunnableTest(path: string): boolean {
  const foundByName = /^(?:py|go|rb|java|php)$/.test(extensionOf(path));
  return isCode(path) && (foundByName ? TEST_NAME.test(posix.basename(path)) : !FIXTURE_FOLDER.test(path));
}

/** What a file is for, going by its path alone. */
export function kindOf(fullPath: string): FileKind {
  const path = fullPath.replace(JVM_PACKAGE, '');
  const name = posix.basename(path);
  const extension = extensionOf(name);
  const code = CODE.has(extension);
  if (code && TEST_NAME.test(name)) return 'test';
  if (TEST_FOLDER.test(path) && !PYTHON_TEST_LIBRARY.test(path)) return 'test';
  if (EXAMPLE_FOLDER.test(path)) return 'example';
  if (CONFIG_NAME.test(name) || CONFIG.has(extension)) return 'config';
  if (DOCS.has(extension) || DOCS_NAME.test(name) || DOCS_FOLDER.test(path)) return 'docs';
  return code ? 'source' : 'other';
}
