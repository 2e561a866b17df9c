import type { Pivots, Stationarity } from '@cocp/duality/internal';
import type { SumOfSquares } from './squares.js';

/** Curvatures that differ by less than this share differ by rounding. */
const ALIKE = 1e-13;

/** The part of the objective that is a multiple of ½‖S − S₀‖², for the matrix S of one constraint. */
export interface FrobeniusTerm {
  readonly index: number;
  /** For each coordinate: its variable, and how much of that variable's curvature is in this term. */
  readonly variables: Int32Array;
  readonly curvatures: Float64Array;
}

/** The largest such term, if each coordinate is one variable with a square of its own. One that is fixed is given its square here. */
export function findFrobeniusTerm(
  { problem, M, firstZ }: Stationarity,
  pivots: Pivots,
  squares: SumOfSquares,
  fixed: Float64Array,
  index: number,
): FrobeniusTerm | undefined {
  const { cone, offset } = problem.constraints[index];
  const first = firstZ + offset;
  const variables = pivots.variables.slice(first, first + cone.dimension);
  if (M.starts[first + cone.dimension] - M.starts[first] !== cone.dimension || variables.includes(-1)) return undefined;
  const curvatureOf = (j: number) => squares.curvatures[j] ?? 0;
  const multiple = variables.reduce(
    (least, j) => Math.min(least, curvatureOf(j) / pivots.coefficients[j] ** 2 || Infinity),
    Infinity,
  );
  if (multiple === Infinity) return undefined;
  if (variables.some((j) => curvatureOf(j) === 0 && Number.isNaN(fixed[j]))) return undefined;
  const curvatures = Float64Array.from(variables, (j) => {
    const wanted = multiple * pivots.coefficients[j] ** 2;
    if (curvatureOf(j) === 0) squares.addSingle(j, wanted, fixed[j]);
    return curvatureOf(j) <= (1 + ALIKE) * wanted ? curvatureOf(j) : wanted;
  });
  return { index, variables, curvatures };
}
