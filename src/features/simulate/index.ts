export { type Replayed, replayedSavings } from './mechanisms.ts';
