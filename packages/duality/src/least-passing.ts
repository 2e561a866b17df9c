/**
 * The least amount that passes a test which all larger ones pass, overestimated by at most 2. It is 0 if that passes, and
 * otherwise sought from `least` to 2⁶⁴ times as much.
 */
export function leastPassing(passes: (amount: number) => boolean, least: number): number {
  if (passes(0)) return 0;
  let failing = least;
  for (let factor = 2 ** 32; factor >= 2; factor = Math.sqrt(factor)) if (!passes(failing * factor)) failing *= factor;
  return 2 * failing;
}
