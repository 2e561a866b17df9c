import type { Answer, SolverContext } from '@cocp/core';
import { copyOf, maxAbs, triangleIndex } from '@cocp/core/data';
import type { StandardForm } from './standard-form.js';

/** An answer, and how far it is from being accepted. */
export interface Candidate {
  readonly answer: Answer;
  readonly error: number;
  /** Whether the dual residual alone stands in the way. */
  readonly onlyDual?: boolean;
}

export const better = (a: Candidate | undefined, b: Candidate | undefined) => (a && !(b && b.error < a.error) ? a : b);

/** Vectors of the form. */
interface Point {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly tau?: number;
}

/** What tends to 0 does so as the residuals do, or as their root. These powers of the residuals fall between. */
const POWERS = [0.7, 0.35];
const ROUGHEST = 1e-4;
/** A sum of vanishing terms alone shows as an error above this. Lesser ones are left to further steps, while there are any to gain. */
const UNCANCELLED = 0.1;
const CONVERGED = 1e-13;

/**
 * An interior point has no exact zeros, and a sum of nothing but vanishing terms is never small beside them. So this assesses the
 * point as it is, and then with its small entries set to 0. `level` is the size of the form's residuals.
 */
export function bestCandidate(
  form: StandardForm,
  context: SolverContext,
  point: Point,
  level: number,
  restore: (point: Point) => Answer,
): Candidate {
  const judge = (trial: Point) => {
    const answer = restore(trial);
    const { residuals, error } = context.assess(answer);
    // A ray is put forward before there is a feasible point to go with it.
    return { residuals, answer, error: answer.kind === 'unbounded' ? residuals.dual : error };
  };
  let best = judge(point);
  const { tolerance } = context;
  const { kind } = best.answer;
  const { primal, dual, gap } = best.residuals;
  const tau = point.tau ?? 1;
  const cleansX = kind !== 'solution' || primal > tolerance || gap > tolerance;
  const cleansDuals = kind !== 'unbounded' && (dual > tolerance || gap > tolerance);
  const xSize = kind === 'unbounded' ? maxAbs(point.x) : tau;
  const dualSize = kind === 'solution' ? tau : Math.max(maxAbs(point.y), maxAbs(point.z));
  let last = point;
  for (const power of POWERS) {
    if (best.error <= tolerance || best.error < (kind === 'solution' && level > CONVERGED ? UNCANCELLED : 1e4 * level))
      break;
    const cut = Math.min(ROUGHEST, Math.max(level, Number.EPSILON)) ** power;
    const x = cleansX ? withoutSmall(last.x, cut * xSize) : last.x;
    const y = cleansDuals ? withoutSmall(last.y, cut * dualSize) : last.y;
    const z = cleansDuals ? withoutSmall(last.z, cut * dualSize) : last.z;
    if (x === last.x && y === last.y && z === last.z) continue;
    if (z !== last.z) clearMatrixRows(form, z);
    last = { x, y, z, tau: point.tau };
    const trial = judge(last);
    if (trial.error < best.error) best = trial;
  }
  return { answer: best.answer, error: best.error, onlyDual: primal <= tolerance && gap <= tolerance };
}

/** The vector itself when it has nothing to clear. */
function withoutSmall(vector: Float64Array, cut: number): Float64Array {
  let cleaned = vector;
  for (let i = 0; i < vector.length; i++) {
    if (vector[i] === 0 || !(Math.abs(vector[i]) < cut)) continue;
    if (cleaned === vector) cleaned = copyOf(vector);
    cleaned[i] = 0;
  }
  return cleaned;
}

/** A semidefinite matrix with a 0 on its diagonal is 0 in that whole row. */
function clearMatrixRows({ groups }: StandardForm, z: Float64Array): void {
  for (const { cone, copies, offset } of groups) {
    for (let k = 0, o = offset; cone.side !== undefined && k < copies; k++, o += cone.dimension) {
      for (let i = 0; i < cone.side; i++) {
        for (let j = 0; j < i; j++)
          if (z[o + triangleIndex(i, i)] === 0 || z[o + triangleIndex(j, j)] === 0) z[o + triangleIndex(i, j)] = 0;
      }
    }
  }
}
