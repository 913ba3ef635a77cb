import { UsageError } from '../../base/errors.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { type Anatomy, buildAnatomy } from '../../project/anatomy/anatomy.ts';
import { renderAnatomy } from '../../render/anatomy.ts';
import { createScreen } from '../../render/screen.ts';
import { MIN_ANATOMY_TOKENS } from '../../store/settings/pack.ts';
import { defineCommand, type Result } from '../command.ts';
import { positiveAmount } from '../parse.ts';

export const command = defineCommand({
  usage: '[FOLDER]',
  maxArgs: 1,
  options: { budget: { value: 'TOKENS', help: 'The most that the map may take (default: anatomy.tokens)' } },
  examples: ['cco anatomy', 'cco anatomy packages/server', 'cco anatomy --budget 5k'],
  async run({ args: [folder], options }, { cwd, config, screen, session, progress }): Promise<Result> {
    const budget =
      options.budget === undefined ? config['anatomy.tokens'] : positiveAmount(options.budget, '--budget');
    if (budget < MIN_ANATOMY_TOKENS) throw new UsageError(`--budget must be ${MIN_ANATOMY_TOKENS} or more.`);
    const model = session?.model;
    const tokensOf = (map: Anatomy): number =>
      estimateTokens(renderAnatomy(map, cwd, createScreen(screen.columns)).length, model);
    const anatomy = await buildAnatomy({
      cwd,
      folder,
      model,
      progress,
      fits: (map) => tokensOf(map) <= budget,
    });
    return {
      data: { ...anatomy, budgetTokens: budget, tokens: tokensOf(anatomy) },
      text: renderAnatomy(anatomy, cwd, screen),
      forModel: anatomy.totals.files > 0,
    };
  },
});
