import { cco } from '../../base/mention.ts';
import type { Finding, Fix } from './finding.ts';
import type { Setup } from './setup.ts';

/**
 * The fix for something that cco can do by itself, such as "folds long contexts": done where it does, and
 * otherwise the way to get it going. `fallback` is for a client in which the module cannot run.
 */
export function ownFeatureFix(
  { config, module }: Setup,
  feature: {
    name: 'fold' | 'trim';
    does: string;
    summary: string;
    fallback?: Pick<Fix, 'summary' | 'steps'>;
  },
): Fix {
  const { name, does, summary, fallback } = feature;
  const key = `${name}.enabled` as const;
  if (module === 'unavailable') {
    const why = `Your client did not load the part of cco that ${does}. "${cco('doctor')}" says how to mend that.`;
    return { summary, ...fallback, steps: [why, ...(fallback?.steps ?? [])] };
  }
  const off = ([key, 'module.enabled'] as const).filter((one) => !config[one]);
  if (off.length > 0) {
    return {
      summary,
      steps: off.map((one) => `Run "${cco(one === key ? `${name} on` : `config set ${one} true`)}".`),
      config: off.map((one) => ({ key: one, value: true })),
    };
  }
  const done = `cco now ${does} by itself.`;
  return { summary: done, steps: [], done, unconfirmed: module === 'unseen' || undefined };
}

/** Said once under what cco does by itself, where it has not been seen to run. */
export function unconfirmedNote(findings: Pick<Finding, 'fix'>[]): string | false {
  return (
    findings.some(({ fix }) => fix.unconfirmed) &&
    `cco has not seen a session yet; "${cco('doctor')}" checks that it runs in your client.`
  );
}
