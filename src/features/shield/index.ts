export { companionsNote, LARGE_READ_TOKENS, largeReadNote, thirdReadNote } from './notes.ts';
