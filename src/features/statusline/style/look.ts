import { printable } from '../../../base/text.ts';
import type { Config } from '../../../store/config.ts';
import { type Depth, depthFor } from './color.ts';
import type { Glyphs } from './glyphs.ts';
import { THEMES, type Theme } from './themes.ts';

export interface Look {
  theme: Theme;
  depth: Depth;
  glyphs: Glyphs;
  powerline: boolean;
  separator: string;
}

export function lookOf(config: Config, glyphs: Glyphs, env: NodeJS.ProcessEnv): Look {
  const depth = depthFor(config['statusline.colors'], env);
  return {
    theme: THEMES[config['statusline.theme']],
    depth,
    glyphs,
    // Without backgrounds, the arrows would separate nothing.
    powerline: config['statusline.powerline'] && depth !== 'none',
    separator: ` ${printable(config['statusline.separator']) || glyphs.separator} `,
  };
}
