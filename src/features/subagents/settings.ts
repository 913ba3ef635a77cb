import { choice, word } from '../../store/settings/define.ts';

export const subagentSettings = {
  'subagents.model': word(
    'off',
    'A cheaper model for subagents, Explore and Plan too. It trades quality for cost.',
    'off, haiku, sonnet, opus or the id of a model',
  ),
  'subagents.effort': choice(
    'off',
    ['off', 'low', 'medium', 'high'],
    'The most effort that a subagent may use. It trades quality for cost.',
  ),
};
