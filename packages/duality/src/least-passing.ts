import type { Cone } from '@cocp/core';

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

/** About the least t for which point + t·step is inside the cone. */
export function leastStep(cone: Cone, point: Float64Array, step: Float64Array, least: number): number {
  const trial = new Float64Array(point.length);
  const passes = (t: number) => {
    for (let i = 0; i < trial.length; i++) trial[i] = point[i] + t * step[i];
    return cone.barrier.value(trial) < Infinity;
  };
  return leastPassing(passes, least);
}
