const AMOUNT = /^(\d{1,3}(?:[,_ \u00a0\u202f]\d{3})+|\d+|(?=\.))(\.\d+)?\s*([km])?$/i;
const SCALE: Record<string, number> = { k: 1e3, m: 1e6 };

/** Reads `50000`, `50,000`, `50 000`, `50k` or `1.5M`. Gives undefined for anything else, such as `1,5`. */
export function parseAmount(text: string): number | undefined {
  const match = AMOUNT.exec(text.trim());
  if (!match) return undefined;
  const [, whole = '', fraction = '', suffix = ''] = match;
  const value = Number(whole.replace(/\D/g, '') + fraction) * (SCALE[suffix.toLowerCase()] ?? 1);
  return Number.isFinite(value) ? Number(value.toPrecision(15)) : undefined;
}
