import { type Cone, InvalidInputError, type Problem, type Reformulation } from '@cocp/core';
import { decomposeChordally } from './chordal.js';
import { coneFlops, estimateFlops } from './cost.js';
import { dualise } from './dualise.js';
import { reduceToFace } from './face.js';
import { balancedSizes } from './sizes.js';
import { largeMatrices, type MatrixCones, type Stage } from './stage.js';

/** A rewriting must promise to divide the work by this much. It has a cost of its own, and the estimates are rough. */
const LEAST_GAIN = 2;
/** Up to this cost, about half a second an iteration, a solve that has stalled does without the dual too. */
const MOST_PLAIN_FLOPS = 1e10;

const then = (first: Stage | undefined, second: Stage | undefined): Stage | undefined =>
  first && second
    ? {
        ...first,
        name: first.name.endsWith(second.name) ? first.name : `${first.name}, ${second.name}`,
        problem: second.problem,
        restore: (answer) => first.restore(second.restore(answer)),
      }
    : (first ?? second);

/** The dual, if it is estimated to be cheaper. It is built only when it might be. */
function cheaperDual(problem: Problem, matrices: readonly number[], plainFlops: () => number) {
  const total = (size: (cone: Cone) => number) =>
    matrices.reduce((sum, index) => sum + size(problem.constraints[index].cone), 0);
  // It has a variable for each entry that is not one here, and the same matrices.
  if (2 * problem.variableCount <= total(({ dimension }) => dimension)) return undefined;
  if (plainFlops() <= LEAST_GAIN * total(({ side = 0 }) => coneFlops(side))) return undefined;
  try {
    const dual = dualise(problem, matrices);
    return dual && LEAST_GAIN * dual.flops < plainFlops() ? dual : undefined;
  } catch (error) {
    // Its data may overflow, or its size pass a limit, where the problem's do not.
    if (error instanceof InvalidInputError) return undefined;
    throw error;
  }
}

/** The variables of each further face grow as the square of the last one's, and past two they leave no digits. */
function reduceFully(problem: Problem, cones: MatrixCones): Stage | undefined {
  const first = reduceToFace(problem, cones);
  const second = first && reduceToFace(first.problem, cones);
  return second && reduceToFace(second.problem, cones) ? undefined : then(first, second);
}

/** The dual if that is cheaper, then the face that the data show, then the cliques of a sparse pattern. */
export function reformulate(problem: Problem, cones: MatrixCones, sparingly: boolean): Reformulation | undefined {
  const matrices = largeMatrices(problem, cones);
  if (matrices.length === 0) return undefined;
  let estimate: number | undefined;
  const plainFlops = () => (estimate ??= estimateFlops(problem, matrices));
  const dual = cheaperDual(problem, matrices, plainFlops);

  // Without an objective the multipliers do not matter, and a face would only send the point far away.
  const needsMultipliers = dual || problem.c.some(Boolean) || problem.weights.some(Boolean);
  let stages = then(dual, needsMultipliers ? reduceFully(dual?.problem ?? problem, cones) : undefined);
  stages = then(stages, decomposeChordally(stages?.problem ?? problem, cones, LEAST_GAIN));
  if (!stages) return undefined;
  const essential = dual && plainFlops() > MOST_PLAIN_FLOPS ? dual : undefined;
  const sparingFlops = stages === essential ? undefined : (essential?.flops ?? plainFlops());
  if (sparingly) stages = essential;
  if (!stages) return undefined;
  return { ...stages, sizes: balancedSizes(stages.problem), plainFlops: plainFlops(), sparingFlops };
}
