import { posix } from 'node:path';
import { extensionOf } from '../source/kind.ts';
import type { Commit } from './history.ts';

/** A file that usually changes when `partner` does: in `together` of the partner's `commits`. */
export interface Companion {
  path: string;
  partner: string;
  together: number;
  commits: number;
}

const MIN_TOGETHER = 2;
const MIN_SHARE = 0.25;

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

/** The surest first, each with the partner that it follows most closely. */
export function findCompanions(changed: Set<string>, history: Commit[]): Companion[] {
  const partners = new Map<string, { commits: number; others: Map<string, number> }>();
  for (const { paths } of history) {
    for (const partner of paths.filter((path) => changed.has(path))) {
      const tally = partners.get(partner) ?? { commits: 0, others: new Map<string, number>() };
      partners.set(partner, tally);
      tally.commits++;
      for (const path of paths)
        if (!changed.has(path)) tally.others.set(path, (tally.others.get(path) ?? 0) + 1);
    }
  }
  // The added commits make 9 of 10 surer than 2 of 2.
  const sureness = ({ together, commits }: Companion): number => together / (commits + 2);
  const seen = new Set<string>();
  return [...partners]
    .flatMap(([partner, { commits, others }]) =>
      [...others].map(([path, together]) => ({ path, partner, together, commits })),
    )
    .filter(({ together, commits }) => together >= MIN_TOGETHER && together / commits >= MIN_SHARE)
    .sort((a, b) => sureness(b) - sureness(a))
    .filter(({ path }) => !seen.has(path) && seen.add(path));
}
