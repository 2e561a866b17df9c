import type { ConvexFunction, Problem, QuadraticForm } from '@cocp/core';
import { InvalidInputError } from '@cocp/core';
import { addScaled, constraintLabel, dot, forEachTerm, isAffine, writePoint } from '@cocp/core/data';
import { type Axis, denseHessian, positiveAxes } from '../spectrum.js';

/** Each Newton step towards the centre corrects the rounding of the last. */
const CENTRING_STEPS = 3;

/** A quadratic as ½ (u − centre)ᵀQ(u − centre) + a·u + b, where Q has these axes. */
export interface Centred {
  readonly axes: readonly Axis[];
  readonly centre: Float64Array;
  readonly a: Float64Array;
  readonly b: number;
}

/**
 * One term ½xᵀQx·H_j, with x measured from the centre, as the border of a matrix. With Q = Σ q·vvᵀ and H_j = Σ h·rrᵀ over their axes, each pair of axes adds a
 * row √(qh/2)·(v·x)·rᵀ, and a 1 on the diagonal.
 */
export interface Border {
  readonly j: number;
  readonly constraint: number;
  /** The first of its rows in the enlarged matrix. */
  readonly first: number;
  readonly curvature: Centred;
  readonly weight: readonly Axis[];
}

/** The borders of the constraints whose cones have this type, and the new side of each constraint that has any. */
export function planBorders(problem: Problem, type: string): { borders: Border[]; sides: Map<number, number> } {
  const { H, functions } = problem;
  const scratch = new Float64Array(problem.variableCount);
  const curvatures: Centred[] = [];
  const borders: Border[] = [];
  const sides = new Map<number, number>();
  forEachTerm(problem, (j, constraint, start, end) => {
    const { cone, offset } = problem.constraints[constraint];
    const f = functions[j];
    if (cone.type !== type || cone.side === undefined || isAffine(f)) return;
    if (!f.quadratic) {
      const reason = `it is not quadratic, so ${constraintLabel(problem, constraint)} has no Schur form`;
      throw new InvalidInputError(`functions[${j}]`, reason);
    }
    const h = new Float64Array(cone.dimension);
    for (let p = start; p < end; p++) h[H.indices[p] - offset] = H.values[p];
    const matrix = writePoint(cone, h);
    const weight = positiveAxes(cone.side, Float64Array.from(Array.isArray(matrix) ? matrix : matrix.to1DArray()));
    curvatures[j] ??= centred(f, f.quadratic, scratch);
    const first = sides.get(constraint) ?? cone.side;
    borders.push({ j, constraint, first, curvature: curvatures[j], weight });
    sides.set(constraint, first + curvatures[j].axes.length * weight.length);
  });
  return { borders, sides };
}

/** Squares with an offset are centred where they are least, so that nothing is multiplied out. `x` is scratch space. */
function centred(f: ConvexFunction, form: QuadraticForm, x: Float64Array): Centred {
  const { support } = f;
  const { a, b } = form.unexpanded ?? form;
  const axes = positiveAxes(support.length, denseHessian([{ f, weight: 1 }], x, support));
  const centre = new Float64Array(support.length);
  if (!form.unexpanded) return { axes, centre, a, b };
  const gradient = new Float64Array(support.length);
  for (let count = 0; count < CENTRING_STEPS; count++) {
    f.gradient(x, gradient);
    addScaled(gradient, -1, a);
    for (const { value, vector } of axes) addScaled(centre, -dot(vector, gradient) / value, vector);
    for (const [p, i] of support.entries()) x[i] = centre[p];
  }
  const constant = f.value(x) - dot(a, centre);
  for (const i of support) x[i] = 0;
  return { axes, centre, a, b: constant };
}

/** Visits a border's rows, each with its axis v of Q and the coordinates that multiply v·x, which carry the cone's √2. */
export function forEachRow(
  { first, curvature, weight }: Border,
  visit: (row: number, axis: Axis, entries: Float64Array) => void,
): void {
  let row = first;
  for (const axis of curvature.axes) {
    for (const { value, vector } of weight) {
      const scale = Math.sqrt(axis.value * value);
      visit(
        row++,
        axis,
        vector.map((entry) => scale * entry),
      );
    }
  }
}
