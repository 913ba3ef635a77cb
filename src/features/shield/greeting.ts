import type { WastedFile } from './report.ts';

/** Less than this is not worth a line. */
const MIN_USD = 0.1;

export type Greeting = { savedUsd: number } | { wasted: WastedFile };

/** The one thing to say at the start of a session, if any: whichever of the two is worth more. */
export function chooseGreeting(savedUsd: number, wasted: WastedFile[]): Greeting | undefined {
  const worst = wasted.find(({ rule }) => rule !== null);
  if (worst && worst.wastedUsd >= Math.max(MIN_USD, savedUsd)) return { wasted: worst };
  return savedUsd >= MIN_USD ? { savedUsd } : undefined;
}
