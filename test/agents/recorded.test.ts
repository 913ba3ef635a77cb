import { it } from 'vitest';
import { expectBilled } from './kit/check.ts';
import { restore } from './kit/recordings.ts';
import { SCENARIOS } from './scenarios.ts';

it.each(SCENARIOS)('reports what was billed for the logs of a real program: $name', (scenario) => {
  expectBilled(scenario, restore(scenario.name));
});
