import type { Check } from '../check.ts';
import { anomalies } from './anomalies.ts';
import { cacheExpired } from './cache-expired.ts';
import { cacheLifetime } from './cache-lifetime.ts';
import { cacheModel } from './cache-model.ts';
import { cachePrompt } from './cache-prompt.ts';
import { cacheTools } from './cache-tools.ts';
import { instructions } from './instructions.ts';
import { largePrefix } from './large-prefix.ts';
import { longContext } from './long-context.ts';
import { modelMix } from './model-mix.ts';
import { oversizedResults } from './oversized-results.ts';
import { repeatedReads } from './repeated-reads.ts';
import { retryLoops } from './retry-loops.ts';
import { subagentModel } from './subagent-model.ts';
import { unusedMcp } from './unused-mcp.ts';
import { unusedPlugins } from './unused-plugins.ts';
import { unusedSkills } from './unused-skills.ts';

export const CHECKS: Check[] = [
  anomalies,
  cacheExpired,
  cacheLifetime,
  cacheModel,
  cachePrompt,
  cacheTools,
  instructions,
  largePrefix,
  longContext,
  modelMix,
  oversizedResults,
  repeatedReads,
  retryLoops,
  subagentModel,
  unusedMcp,
  unusedPlugins,
  unusedSkills,
];
