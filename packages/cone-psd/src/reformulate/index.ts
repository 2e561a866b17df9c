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

/** The variables of each further face grow as the square of the last one's, and past two they leave no digits. */
function reduceFully(problem: Problem, cones: MatrixCones): Stage | undefined {
  const first = reduceToFace(problem, cones);
  const second = first && reduceToFace(first.problem, cones);
  return second && reduceToFace(second.problem, cones) ? undefined : then(first, second);
}

/** The dual if that is cheaper. Then, unless `sparingly`, the face that the data show and the cliques of a sparse pattern. */
export function reformulate(problem: Problem, cones: MatrixCones, sparingly: boolean): Reformulation | undefined {
  const matrices = largeMatrices(problem, cones);
  if (matrices.length === 0) return undefined;
  const offered = mayGainByDual(problem, matrices) ? dualise(problem, matrices) : undefined;
  let plainFlops = offered && estimateFlops(problem, matrices);
  const dual = offered && plainFlops && LEAST_GAIN * offered.flops < plainFlops ? offered : undefined;

  // Without an objective the multipliers do not matter, and a face would only send the point far away.
  const needsMultipliers = dual || problem.c.some(Boolean) || problem.weights.some(Boolean);
  let stages = then(dual, needsMultipliers && !sparingly ? reduceFully(dual?.problem ?? problem, cones) : undefined);
  if (!sparingly) stages = then(stages, decomposeChordally(stages?.problem ?? problem, cones, LEAST_GAIN));
  if (!stages) return undefined;
  plainFlops ??= estimateFlops(problem, matrices);
  const sparingFlops = stages === dual ? undefined : (dual?.flops ?? plainFlops);
  return { ...stages, sizes: balancedSizes(stages.problem), plainFlops, sparingFlops };
}
