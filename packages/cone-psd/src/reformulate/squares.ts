import type { Problem, QuadraticForm } from '@cocp/core';
import { isAffine, MatrixBuilder } from '@cocp/core/data';
import { type Squares, signOf } from '@cocp/duality/internal';

/** A sum of squares in the making. Those of one variable are merged, into ½·curvature·(x − centre)² and a constant. */
export class SumOfSquares {
  readonly curvatures: Float64Array;
  readonly centres: Float64Array;
  constant = 0;
  private readonly columns = new MatrixBuilder();
  private readonly offsets: number[] = [];

  constructor(variableCount: number) {
    this.curvatures = new Float64Array(variableCount);
    this.centres = new Float64Array(variableCount);
  }

  addSingle(j: number, curvature: number, centre: number): void {
    if (!(curvature > 0)) return;
    const { curvatures, centres } = this;
    const share = curvature / (curvatures[j] + curvature);
    const distance = centre - centres[j];
    this.constant += (curvatures[j] * share * distance * distance) / 2;
    centres[j] += share * distance;
    curvatures[j] += curvature;
  }

  /** Adds weight · ½‖Cᵀx + offset‖², where row i of C is for the variable `support[i]`. */
  add({ C, offset }: { C: Squares['C']; offset?: Float64Array }, weight: number, support?: Int32Array): void {
    const { starts, indices, values } = C;
    const root = Math.sqrt(weight);
    const variable = (p: number) => (support ? support[indices[p]] : indices[p]);
    for (let k = 0; k < C.columns; k++) {
      const [first, end, constant] = [starts[k], starts[k + 1], offset?.[k] ?? 0];
      if (first === end) this.constant += (weight * constant * constant) / 2;
      else if (first + 1 === end && values[first] !== 0)
        this.addSingle(variable(first), weight * values[first] ** 2, -constant / values[first]);
      else {
        for (let p = first; p < end; p++) this.columns.add(variable(p), this.offsets.length, root * values[p]);
        this.offsets.push(root * constant);
      }
    }
  }

  /** The squares, which end with those of `last`: a variable each, and the part of its curvature to put there. It can be called once. */
  finish(variableCount: number, last: readonly { variables: Int32Array; curvatures: Float64Array }[]): Squares {
    const { columns, offsets, centres } = this;
    const addSingle = (j: number, curvature: number) => {
      columns.add(j, offsets.length, Math.sqrt(curvature));
      offsets.push(-Math.sqrt(curvature) * centres[j]);
    };
    const rest = this.curvatures.slice();
    for (const { variables, curvatures } of last) for (const [i, j] of variables.entries()) rest[j] -= curvatures[i];
    for (let j = 0; j < rest.length; j++) if (rest[j] > 0) addSingle(j, rest[j]);
    for (const { variables, curvatures } of last) for (const [i, j] of variables.entries()) addSingle(j, curvatures[i]);
    return { C: columns.build(variableCount, offsets.length), offset: Float64Array.from(offsets) };
  }
}

function isDiagonal({ Q }: QuadraticForm): boolean {
  for (let j = 0; Q && j < Q.columns; j++)
    for (let p = Q.starts[j]; p < Q.starts[j + 1]; p++) if (Q.indices[p] !== j && Q.values[p] !== 0) return false;
  return true;
}

/** Moves to `squares` the objective's quadratics that are plain sums of them, and returns the rest of the problem. */
export function separateSquares(problem: Problem, squares: SumOfSquares): Problem {
  const [c, weights] = [problem.c.slice(), problem.weights.slice()];
  let { constant } = problem;
  problem.functions.forEach((f, k) => {
    const { quadratic, support } = f;
    // One that is in a constraint too must have the same tangent in both places.
    if (problem.H.starts[k] < problem.H.starts[k + 1]) return;
    if (weights[k] === 0 || !quadratic || isAffine(f) || !isDiagonal(quadratic)) return;
    const { Q, unexpanded } = quadratic;
    const { a, b } = unexpanded ?? quadratic;
    const weight = signOf(problem) * weights[k];
    if (quadratic.squares) squares.add({ C: quadratic.squares, offset: unexpanded?.offset }, weight, support);
    for (let j = 0; j < support.length; j++) {
      c[support[j]] += weights[k] * a[j];
      if (Q && Q.starts[j] < Q.starts[j + 1] && Q.indices[Q.starts[j]] === j)
        squares.addSingle(support[j], weight * Q.values[Q.starts[j]], 0);
    }
    constant += weights[k] * b;
    weights[k] = 0;
  });
  return { ...problem, variableNames: undefined, c, weights, constant };
}
