import type { Answer, Multipliers } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import type { StandardForm } from './standard-form.js';

/** The problem's x for the form's x/τ. A ray (τ = 0) keeps its length and leaves the fixed variables at 0. */
export function restorePoint({ origin, scales }: StandardForm, x: Float64Array, tau = 1): Float64Array {
  const point = tau === 0 ? zeros(origin.fixed.length) : origin.fixed.slice();
  for (let j = 0; j < x.length; j++) point[origin.variables[j]] = (x[j] * scales.columns[j]) / (tau || 1);
  return point;
}

/** The form's x for a point of the problem. */
export function reducePoint({ origin, scales }: StandardForm, point: ArrayLike<number>): Float64Array {
  return scales.columns.map((scale, j) => point[origin.variables[j]] / scale);
}

/** Writes the form's y and z for multipliers of the problem. */
export function reduceMultipliers(
  { origin, scales }: StandardForm,
  given: Multipliers,
  y: Float64Array,
  z: Float64Array,
): void {
  const unit = Math.abs(scales.objective);
  for (let i = 0; i < y.length; i++) {
    const source = origin.equalities[i];
    y[i] =
      (-unit * (source >= 0 ? given.y[source] : given.lower[~source] - given.upper[~source])) / scales.equalities[i];
  }
  for (let i = 0; i < z.length; i++) {
    const source = origin.rows[i];
    const value = source >= 0 ? given.z[source] : (~source & 1 ? given.upper : given.lower)[~source >> 1];
    z[i] = (unit * value) / scales.rows[i];
  }
}

/** The problem's objective for a value of the form's. */
export const restoreObjective = ({ origin, scales }: StandardForm, value: number): number =>
  value / scales.objective + origin.constant;

/**
 * The problem's answer for the form's (x, y, z)/τ, where stationarity reads c + Aᵀy + Jᵀz = 0, without c for a certificate.
 * The answer's y has the paper's sign, which is the opposite.
 */
export function restoreAnswer(
  form: StandardForm,
  kind: 'solution' | 'infeasible',
  {
    x,
    y,
    z,
    tau = 1,
  }: { readonly x: Float64Array; readonly y: Float64Array; readonly z: Float64Array; readonly tau?: number },
): Answer {
  const { problem, origin, scales } = form;
  const { variableCount: n, A, G } = problem;
  const unit = kind === 'solution' ? 1 / (tau * Math.abs(scales.objective)) : 1;
  const vector = (length: number) => zeros(length);
  const multipliers = { y: vector(A.rows), z: vector(G.rows), lower: vector(n), upper: vector(n) };
  const balance = (j: number, slope: number) => {
    if (slope > 0 && problem.lower[j] > -Infinity) multipliers.lower[j] = slope;
    if (slope < 0 && problem.upper[j] < Infinity) multipliers.upper[j] = -slope;
  };
  for (let i = 0; i < y.length; i++) {
    const source = origin.equalities[i];
    const value = -y[i] * scales.equalities[i] * unit;
    if (source >= 0) multipliers.y[source] = value;
    else balance(~source, value);
  }
  for (let i = 0; i < z.length; i++) {
    const source = origin.rows[i];
    const value = z[i] * scales.rows[i] * unit;
    if (source >= 0) multipliers.z[source] = value;
    else (~source & 1 ? multipliers.upper : multipliers.lower)[~source >> 1] = value;
  }
  // A fixed variable's bounds take up its reduced cost.
  const sign = kind === 'solution' ? Math.sign(scales.objective) : 0;
  for (let j = 0; j < n; j++) {
    if (origin.columns[j] >= 0) continue;
    let slope = sign * problem.c[j];
    for (let p = A.starts[j]; p < A.starts[j + 1]; p++) slope -= A.values[p] * multipliers.y[A.indices[p]];
    for (let p = G.starts[j]; p < G.starts[j + 1]; p++) slope += G.values[p] * multipliers.z[G.indices[p]];
    balance(j, slope);
  }
  return { kind, x: restorePoint(form, x, tau), multipliers };
}
