export { createCarbonMeter } from './carbon.ts';
