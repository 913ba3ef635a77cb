import { anomalySettings } from './anomaly.ts';
import { budgetSettings } from './budget.ts';
import { carbonSettings } from './carbon.ts';
import { coachSettings } from './coach.ts';
import { displaySettings } from './display.ts';
import { foldSettings } from './fold.ts';
import { guardSettings } from './guard.ts';
import { moduleSettings } from './module.ts';
import { packSettings } from './pack.ts';
import { pricingSettings } from './pricing.ts';
import { statuslineSettings } from './statusline.ts';

export const SETTINGS = {
  ...foldSettings,
  ...moduleSettings,
  ...guardSettings,
  ...coachSettings,
  ...budgetSettings,
  ...anomalySettings,
  ...packSettings,
  ...statuslineSettings,
  ...displaySettings,
  ...pricingSettings,
  ...carbonSettings,
};

export type SettingKey = keyof typeof SETTINGS;
export type Config = { [Key in SettingKey]: (typeof SETTINGS)[Key]['default'] };
