import type { Widget } from '../widget.ts';
import { activityWidgets } from './activity.ts';
import { cacheWidgets } from './cache.ts';
import { contextWidgets } from './context.ts';
import { costWidgets } from './cost.ts';
import { customWidgets } from './custom.ts';
import { gitWidgets } from './git.ts';
import { quotaWidgets } from './quota.ts';
import { sessionWidgets } from './session.ts';

export const WIDGETS: Map<string, Widget> = new Map(
  Object.entries({
    ...sessionWidgets,
    ...contextWidgets,
    ...cacheWidgets,
    ...costWidgets,
    ...quotaWidgets,
    ...gitWidgets,
    ...activityWidgets,
    ...customWidgets,
  }),
);
