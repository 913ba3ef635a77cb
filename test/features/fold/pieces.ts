import type { CallPiece, TextPiece } from '../../../src/features/fold/round.ts';

export const said = (text: string, kind: TextPiece['kind'] = 'user', more = {}): TextPiece => ({
  kind,
  text,
  media: [],
  ...more,
});

export const called = (name: string, input: object, text = 'ok', more = {}): CallPiece => ({
  kind: 'call',
  id: 'c',
  name,
  input: { ...input },
  text,
  media: [],
  failed: false,
  denial: null,
  ...more,
});
