import type { Cone, Problem, Rewriting } from '@cocp/core';
import { isAffine, isUsed } from '@cocp/core/data';
import { ConicDual, choosePivots, lift, stationarityOf } from '@cocp/duality/internal';
import { PenalisedScaling } from '../penalised-scaling.js';
import { estimateFlops } from './cost.js';
import { findFrobeniusTerm } from './frobenius.js';
import { fixedValues, withoutImpliedBounds } from './implied-bounds.js';
import { squareNorm } from './norm.js';
import { SumOfSquares, separateSquares } from './squares.js';
import type { Stage } from './stage.js';

/** A cone whose last variables, one for each coordinate, leave the Newton system with it. It must stay whole. */
function penalised({ type, dimension, side = 0, barrier, interiorPoint, containsDual }: Cone): Cone {
  const own = { ...barrier, conditions: { ...barrier.conditions }, createScaling: () => new PenalisedScaling(side) };
  return { type, dimension, side, barrier: own, interiorPoint, containsDual };
}

/**
 * The dual, in which a matrix variable has become a matrix inequality in the multipliers of its constraints.
 * `matrices` are the positions of the large matrix constraints. `flops` is an estimate for the dual.
 */
export function dualise(
  original: Problem,
  matrices: readonly number[],
): (Stage & { readonly flops: number }) | undefined {
  const squares = new SumOfSquares(original.variableCount);
  const problem = withoutImpliedBounds(original, matrices);
  const norm = squareNorm(problem, squares);
  const rest = separateSquares(norm?.problem ?? problem, squares);
  const curved = rest.functions.filter((f, k) => isUsed(rest, k) && !isAffine(f));
  if (curved.some((f) => !f.epigraph)) return undefined;
  const lifted: Rewriting | undefined = curved.length > 0 ? lift(rest) : undefined;
  const linear = lifted?.problem ?? rest;
  // The norm's constraint has gone from among them.
  const large = new Set(matrices.map((index) => original.constraints[index].cone));
  const positions = [...linear.constraints.keys()].filter((index) => large.has(linear.constraints[index].cone));
  positions.sort((i, j) => linear.constraints[j].cone.dimension - linear.constraints[i].cone.dimension);

  const system = stationarityOf(linear, true);
  const pivots = choosePivots(system, positions);
  const fixed = fixedValues(linear);
  const terms = positions.flatMap((index) => findFrobeniusTerm(system, pivots, squares, fixed, index) ?? []);
  const cones = new Map(positions.map((index) => [index, linear.constraints[index].cone]));
  for (const { index } of terms) cones.set(index, penalised(linear.constraints[index].cone));
  const dual = new ConicDual(
    { ...system, constant: system.constant + squares.constant },
    {
      pivots,
      squares: squares.finish(linear.variableCount, terms),
      cones,
    },
  );

  const width = terms.reduce((count, { variables }) => count - variables.length, dual.problem.variableCount);
  const eigenbases = terms.map(({ index }) => linear.constraints[index].cone);
  const extra = eigenbases.reduce((sum, { side = 0, dimension }) => sum + width ** 2 * dimension + 100 * side ** 3, 0);
  const names = [norm?.name, 'dual', terms.length > 0 && 'Frobenius'];
  return {
    name: names.filter(Boolean).join(', '),
    problem: dual.problem,
    dual: true,
    flops: estimateFlops(dual.problem, positions, width) + extra,
    objective: norm?.objective,
    restore: (answer) => [lifted, norm].reduce((found, step) => step?.restore(found) ?? found, dual.restore(answer)),
  };
}
