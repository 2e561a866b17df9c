import type { ConvexFunction, Problem } from '@cocp/core';
import { isAffine, regionOf } from '@cocp/core/data';

/** Each function's λ on a problem's feasible set, or Infinity when it has none. */
export type Harmonic = (problem: Problem) => (f: ConvexFunction) => number;

export const harmonicOnRegion: Harmonic = (problem) => {
  const region = regionOf(problem);
  return (f) => {
    const claim = f.harmonic(region);
    return claim.status === 'holds' ? claim.lambda : Infinity;
  };
};

/** It needs no region, so a program of quadratics carries no code for finding one. */
export const harmonicOfQuadratics: Harmonic = () => (f) => (isAffine(f) ? 0 : 1);
