import type { Cone, Problem, Reformulation } from '@cocp/core';

/** One rewriting among several. */
export type Stage = Omit<Reformulation, 'plainFlops'>;

/** The semidefinite cones. Others have matrices for members too. */
export interface MatrixCones {
  includes(cone: Cone): boolean;
  ofSide(side: number): Cone;
}

/** Up to this side, W's factor of about side⁴/4 entries is cheap, and it keeps more digits than a Schur complement. */
export const LARGEST_FACTORED = 8;

/** The positions of the matrix constraints that enter the Newton system as Schur complements, largest first. */
export function largeMatrices({ constraints }: Problem, cones: MatrixCones): number[] {
  const side = (index: number) => constraints[index].cone.side ?? 0;
  const large = [...constraints.keys()].filter(
    (i) => side(i) > LARGEST_FACTORED && cones.includes(constraints[i].cone),
  );
  return large.sort((i, j) => side(j) - side(i));
}
