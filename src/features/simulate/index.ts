export { foldSaving } from './mechanisms.ts';
