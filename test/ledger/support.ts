import { sumBy } from '../../src/base/collections.ts';
import { loadRequests } from '../../src/ledger/load.ts';
import { findFiles } from '../../src/logs/walk.ts';
import { dataPath } from '../../src/store/paths.ts';

export const ledgerFiles = () => findFiles([dataPath('ledger')], () => true);
export const output = (warn?: (message: string) => void) =>
  sumBy(loadRequests({ warn }), (request) => request.outputTokens);
