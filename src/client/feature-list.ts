import type { Feature } from './feature.ts';
import { anomaly } from './features/anomaly.ts';
import { archives } from './features/archives.ts';
import { budget, cacheExpiry } from './features/budget.ts';
import { coach } from './features/coach.ts';
import { commands } from './features/commands.ts';
import { contextignore } from './features/contextignore.ts';
import { readCache } from './features/read-cache.ts';
import { scoring } from './features/scoring.ts';
import { shield } from './features/shield.ts';
import { statusline } from './features/statusline.ts';
import { tracking } from './features/tracking.ts';

/** In the order in which they act. A withheld Read or an answered command ends the round. */
export const FEATURES: Feature[] = [
  // Tracking comes first, so that the others find this event in the journal.
  tracking,
  commands,
  contextignore,
  readCache,
  anomaly,
  budget,
  cacheExpiry,
  coach,
  scoring,
  shield,
  statusline,
  archives,
];
