import { amount } from './define.ts';

export const notesSettings = {
  'notes.maxTokens': amount(1000, 0, 100_000, 'The most that cco may send the model in notes, per session.'),
};
