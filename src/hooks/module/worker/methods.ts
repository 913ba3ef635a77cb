import { objectOf, stringOf } from '../../../base/json.ts';
import { expireArchives, renewArchive } from '../../../fold/archive-life.ts';
import { resetReadCache } from '../../../guard/read-cache/store.ts';
import { loadConfig } from '../../../store/config.ts';
import { recordFault } from '../../../store/faults.ts';
import { dispatch } from '../../dispatch.ts';
import type { Answer, Methods } from '../protocol.ts';
import { dueFold, fold, weighFold } from './folding.ts';

function tendArchives(payload: unknown): void {
  const { hook_event_name: event, transcript_path } = objectOf(payload);
  const log = stringOf(transcript_path);
  try {
    if (log && (event === 'SessionStart' || event === 'SessionEnd')) renewArchive(log, Date.now());
    if (event === 'SessionStart') expireArchives(Date.now());
  } catch (error) {
    recordFault('fold', error);
  }
}

export const METHODS: Methods = {
  hello({ fault }): Answer<'hello'> {
    if (fault) recordFault('module', fault);
    return { enabled: loadConfig()['module.enabled'] };
  },
  event({ payload, known }): Promise<Answer<'event'>> {
    tendArchives(payload);
    return dispatch(payload, 'module', known);
  },
  rewound({ sessionId }): Answer<'rewound'> {
    resetReadCache(sessionId);
    return {};
  },
  foldDue: dueFold,
  foldPlan: weighFold,
  fold,
};
