import type { Problem, Reformulation } from '@cocp/core';
import { decomposeChordally } from './chordal.js';
import { estimateFlops } from './cost.js';
import { dualise } from './dualise.js';
import { reduceToFace } from './face.js';
import { balancedSizes } from './sizes.js';
import { largeMatrices, type MatrixCones, type Stage } from './stage.js';

/** A rewriting must promise to divide the work by this much. It has a cost of its own, and the estimates are rough. */
const LEAST_GAIN = 2;

const then = (first: Stage | undefined, second: Stage | undefined): Stage | undefined =>
  first && second
    ? {
        ...first,
        name: first.name.endsWith(second.name) ? first.name : `${first.name}, ${second.name}`,
        problem: second.problem,
        restore: (answer) => first.restore(second.restore(answer)),
      }
    : (first ?? second);

/** The dual is wider than the problem unless variables fill over half of the matrices' entries. */
function mayGainByDual({ constraints, G }: Problem, matrices: readonly number[]): boolean {
  return 2 * G.columns > matrices.reduce((sum, index) => sum + constraints[index].cone.dimension, 0);
}

/** The dual if that is cheaper, then the face that the data show, then the cliques of a sparse pattern. */
export function reformulate(problem: Problem, cones: MatrixCones, gain = LEAST_GAIN): Reformulation | undefined {
  const matrices = largeMatrices(problem, cones);
  if (matrices.length === 0) return undefined;
  let plainFlops: number | undefined;
  let stages: Stage | undefined;
  if (mayGainByDual(problem, matrices)) {
    plainFlops = estimateFlops(problem, matrices);
    const dual = dualise(problem, matrices);
    if (dual && gain * dual.flops < plainFlops) stages = dual;
  }
  const current = () => stages?.problem ?? problem;
  // Without an objective the multipliers do not matter, and a face would only send the point far away.
  const needsMultipliers = stages || problem.c.some(Boolean) || problem.weights.some(Boolean);
  for (let face = needsMultipliers && reduceToFace(current(), cones); face; face = reduceToFace(current(), cones))
    stages = then(stages, face);
  stages = then(stages, decomposeChordally(current(), cones, gain));
  return (
    stages && {
      ...stages,
      sizes: balancedSizes(stages.problem),
      plainFlops: plainFlops ?? estimateFlops(problem, matrices),
    }
  );
}
