export { budgetSettings } from './settings.ts';
