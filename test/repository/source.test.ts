import { describe, expect, it } from 'vitest';
import { kindOf } from '../../src/repository/source/kind.ts';
import { outline, qualifiedName } from '../../src/repository/source/outline.ts';
import { counterpartFinder, testFinder } from '../../src/repository/source/tests.ts';

describe('the outline', () => {
  it.each([
    [
      'a.py',
      'class A:\n    """Use\ndef not_one():\n    """\n    @cached\n    async def f(\n        x,\n    ):\n        pass\n\nLIMIT = 1',
      'A 1-9, A.f 5-9, LIMIT 11-11',
    ],
    [
      'a.ts',
      '/** Doc */\nexport class A {\n  async #f(x: T): Promise<T> {\n    if (x) {\n      call(\n        x,\n      );\n    }\n  }\n}\nexport const g = (x) => {\n};',
      'A 1-10, A.f 3-9, g 11-12',
    ],
    ['b.py', 'def größe():\n    pass\ndef 支付():\n    pass', 'größe 1-2, 支付 3-4'],
    ['a.go', 'type T struct {\n}\n\n// Doc\nfunc (t *T) Run() {\nloop:\n\tfor {}\n}', 'T 1-2, Run 4-8'],
    [
      'a.rs',
      'impl<T> Show for A<T> {\n    #[inline]\n    pub(crate) fn f<U>()\n    where\n        U: Copy,\n    {\n    }\n}',
      'A 1-8, A.f 2-7',
    ],
    [
      'A.java',
      'public class A {\n    @Override\n    public List<String> f(int x) {\n        return g(x,\n            1);\n    }\n}',
      'A 1-7, A.f 2-6',
    ],
    [
      'a.c',
      'int declared(void);\nstatic char *\nname(int x)\n{\n#ifdef X\n  return 0;\n#endif\n}',
      'name 3-8',
    ],
    ['a.cpp', 'void A::run(int x) {\n  while (x) {\n  }\n}', 'run 1-4'],
    ['A.cs', 'class A\n{\n    [Pure]\n    public async Task Run()\n    {\n    }\n}', 'A 1-7, A.Run 3-6'],
    ['a.rb', 'module M\n  def self.f\n    1\n  rescue\n    2\n  end\nend', 'M 1-7, M.f 2-6'],
    ['a.php', 'final class A\n{\n    public static function f()\n    {\n    }\n}', 'A 1-6, A.f 3-5'],
    ['a.kt', 'data class A(val x: Int)\nsuspend fun String.f() {\n}', 'A 1-1, f 2-3'],
    ['a.swift', 'struct A {\n  mutating func f() {\n  }\n}', 'A 1-4, A.f 2-3'],
    ['a.sh', 'build() {\n  make\n}', 'build 1-3'],
    ['a.md', '# One\ntext\n```\n# not one\n```\n## Two', 'One 1-5, Two 6-6'],
  ])('of %s has its definitions and their lines', (path, text, expected) => {
    const found = outline(path, text.split('\n')).map(
      (one) => `${qualifiedName(one)} ${one.first}-${one.last}`,
    );
    expect(found.join(', ')).toBe(expected);
  });
});

it.each(
  Object.entries({
    source: [
      'src/contest.ts',
      'pkg/testing/helpers.go',
      'web/test/client.py',
      'src/main/java/com/example/demo/App.java',
    ],
    test: [
      'a_test.go',
      'src/a.spec.tsx',
      'tests/data/a.json',
      'lib/FooTest.java',
      'pkg/x/test/app.js',
      'App.Tests/A.cs',
    ],
    docs: ['README', 'docs/conf.py', 'notes.md'],
    config: ['package.json', 'Dockerfile', 'vite.config.ts', 'requirements-dev.txt'],
    example: ['examples/a.rs', 'crates/x/benches/b.rs'],
  }),
)('knows %s files by their paths', (kind, paths) => {
  expect(paths.filter((path) => kindOf(path) !== kind)).toEqual([]);
});

it.each([
  ['pkg/line_buffer.py', 'tests/test_linebuffer.py'],
  ['src/main/java/a/Cart.java', 'src/test/java/a/CartTest.java'],
  ['src/cors/index.ts', 'src/cors/index.test.ts'],
  ['lib/user.rb', 'spec/user_spec.rb'],
])('pairs %s with its test', (source, test) => {
  expect(
    counterpartFinder([test, 'src/etag/index.test.ts', 'src/test/java/b/CartTest.java'])(source),
  ).toEqual([test]);
});

it("does not give a file its namesake's test", () => {
  const testsOf = testFinder(['api/util.test.ts'], ['api/util.ts', 'web/util.ts']);
  expect([testsOf('api/util.ts'), testsOf('web/util.ts')]).toEqual([['api/util.test.ts'], []]);
});
