import { resetReadCache } from '../../../features/read-cache/store.ts';
import { loadConfig } from '../../../store/config.ts';
import { recordFault } from '../../../store/faults.ts';
import { dispatch } from '../../dispatch.ts';
import type { Answer, Methods } from '../protocol.ts';
import { dueFold, fold, weighFold } from './folding.ts';

export const METHODS: Methods = {
  hello({ fault }): Answer<'hello'> {
    if (fault) recordFault('module', fault);
    return { enabled: loadConfig()['module.enabled'] };
  },
  event({ payload, known }): Promise<Answer<'event'>> {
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
