import * as z from 'zod/mini';
import { parseAmount } from '../../base/numbers.ts';

export interface Setting<T> {
  default: T;
  description: string;
  /** What a valid value is, worded to follow "must be". */
  expected: string;
  /** Gives undefined for an invalid value. Takes what people type: `50k`, `ON`, JSON in a string. */
  parse(value: unknown): T | undefined;
}

/** The schema is built on first use, so a hook pays only for the keys that the user has set. */
export function setting<T>(
  initial: T,
  description: string,
  expected: string,
  schema: () => z.ZodMiniType<T>,
  fromText: (text: string) => unknown = (text) => text,
): Setting<T> {
  return {
    default: initial,
    description,
    expected,
    parse: (value) => schema().safeParse(typeof value === 'string' ? fromText(value.trim()) : value).data,
  };
}

function flagFromText(text: string): boolean | undefined {
  if (/^(true|on|yes|1)$/i.test(text)) return true;
  return /^(false|off|no|0)$/i.test(text) ? false : undefined;
}

export function flag(initial: boolean, description: string): Setting<boolean> {
  return setting(initial, description, 'true or false', () => z.boolean(), flagFromText);
}

export function amount(initial: number, min: number, max: number, description: string): Setting<number> {
  const schema = (): z.ZodMiniType<number> => z.number().check(z.gte(min), z.lte(max));
  return setting(initial, description, `a number from ${min} to ${max}`, schema, parseAmount);
}

export function choice<const T extends string>(
  initial: NoInfer<T>,
  choices: readonly [T, ...T[]],
  description: string,
): Setting<T> {
  const fromText = (text: string): string => text.toLowerCase();
  return setting<T>(initial, description, `one of ${choices.join(', ')}`, () => z.enum(choices), fromText);
}

export function text(initial: string, description: string): Setting<string> {
  const schema = (): z.ZodMiniType<string> => z.string().check(z.maxLength(2000));
  return setting(initial, description, 'text of up to 2000 characters', schema);
}

export function structured<T>(
  initial: T,
  description: string,
  expected: string,
  schema: () => z.ZodMiniType<T>,
): Setting<T> {
  return setting(initial, description, expected, schema, (json) => {
    try {
      return JSON.parse(json);
    } catch {
      return undefined;
    }
  });
}
