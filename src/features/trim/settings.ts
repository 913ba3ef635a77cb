import { flag, names } from '../../store/settings/define.ts';

export const trimSettings = {
  'trim.enabled': flag(true, 'Put rarely used tools behind tool search, and shorten listings.'),
  'trim.keep': names('Tools, skills and agents that are never trimmed.'),
};
