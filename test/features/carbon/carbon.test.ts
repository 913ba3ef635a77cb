import { expect, it } from 'vitest';
import { ClaudeLog } from '../../support/claude-log.ts';
import { cco, ccoJson } from '../../support/cli.ts';

const logRequest = () => new ClaudeLog().reply({ input: 1000, cacheRead: 100_000, output: 1000 });

it('gives the published figures for one request, by both methods', () => {
  logRequest();
  expect(ccoJson(['carbon']).co2eGrams).toBeCloseTo(1.177, 3);
  const byTime = ccoJson(['carbon', '--method', 'time']);
  expect(byTime.energyWh).toBeCloseTo(3.678, 3);
  expect(byTime.co2eGrams).toBeCloseTo(1.103, 3);
});

it('names a model without factors, and takes factors and a grid from the user', () => {
  logRequest().reply({ model: 'local-7b', output: 1_000_000 });
  expect(cco(['carbon']).stdout).toMatch(
    /~1.2 g CO2e[\s\S]*want of factors: local-7b[\s\S]*order of magnitude/,
  );
  cco(['config', 'set', 'carbon.factors', '{"local-7b":{"input":0,"output":100}}']);
  cco(['config', 'set', 'carbon.gramsPerKwh', '574']);
  expect(ccoJson(['carbon'])).toMatchObject({
    uncoveredModels: [],
    models: [{ name: 'local-7b', co2eGrams: expect.closeTo(200) }, { name: 'claude-sonnet-4-6' }],
    projects: [{ name: '/work/app', requests: 2 }],
  });
});
