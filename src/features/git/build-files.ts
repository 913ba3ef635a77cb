import { posix } from 'node:path';
import { extensionOf } from '../../repository/source/kind.ts';

/** By a source file's extension, the files that say how it is built. The nearest of each applies. */
const BUILD_FILES: [extension: RegExp, names: RegExp[]][] = [
  [/^[cm]?tsx?$/, [/^package\.json$/, /^tsconfig\.json$/]],
  [/^(?:[cm]?jsx?|vue|svelte|astro)$/, [/^package\.json$/]],
  [/^py[ix]?$/, [/^(?:pyproject\.toml|setup\.cfg|setup\.py)$/]],
  [/^go$/, [/^go\.mod$/]],
  [/^rs$/, [/^Cargo\.toml$/]],
  [/^(?:java|kt|scala|groovy)$/, [/^(?:pom\.xml|build\.(?:gradle|gradle\.kts|sbt))$/]],
  [/^(?:[ch](?:pp|xx)?|cc|hh)$/, [/^(?:CMakeLists\.txt|Makefile|meson\.build)$/]],
  [/^[cf]s$/, [/\.[cf]sproj$/]],
  [/^rb$/, [/^Gemfile$/]],
  [/^php$/, [/^composer\.json$/]],
  [/^swift$/, [/^Package\.swift$/]],
  [/^dart$/, [/^pubspec\.yaml$/]],
  [/^exs?$/, [/^mix\.exs$/]],
];

/** Gives, for a file, the build files among `paths` that govern it. */
export function configFinder(paths: string[]): (path: string) => string[] {
  const deepestFirst = (name: RegExp): string[] =>
    paths
      .filter((path) => name.test(posix.basename(path)))
      .sort((a, b) => b.lastIndexOf('/') - a.lastIndexOf('/'));
  const found = new Map<RegExp, string[]>();
  return (path) => {
    const names = BUILD_FILES.find(([extension]) => extension.test(extensionOf(path)))?.[1] ?? [];
    return names.flatMap((name) => {
      if (!found.has(name)) found.set(name, deepestFirst(name));
      return (
        found.get(name)?.find((config) => path.startsWith(config.slice(0, config.lastIndexOf('/') + 1))) ?? []
      );
    });
  };
}
