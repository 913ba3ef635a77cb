import { defineConfig } from 'vitest/config';
import ordinary from '../../vitest.config.ts';

export default defineConfig({
  test: { ...ordinary.test, include: ['test/agents/*.live.ts'], testTimeout: 600_000 },
});
