import type { View } from '../render/analysis.ts';
import { createMoney } from '../render/currency.ts';
import type { Context } from './command.ts';

export function viewOf({ screen, config }: Context): View {
  return { screen, money: createMoney(config) };
}
