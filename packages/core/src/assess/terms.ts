import type { ConvexFunction } from '../contracts/function.js';
import type { Problem } from '../contracts/problem.js';
import { zeros } from '../numeric/scratch.js';
import type { SparseMatrix } from '../numeric/sparse.js';
import { isUsed } from '../numeric/terms.js';

/** A residual is measured against its sum's constant, or this share of its largest term. */
export const TERM_SHARE = 1e-2;
export const FINE = TERM_SHARE * TERM_SHARE;
/** What a certificate proves must be this many times what its errors could account for. */
export const SAFETY = 10;
/** Checks in the user's own units usually allow ten tolerances. This leaves them some room. */
export const USUAL = 7;
/** A computed sum may be off by this share of its terms. */
export const ROUNDOFF = Number.EPSILON / 2;

export function magnitudes(values: Float64Array): Float64Array {
  const out = zeros(values.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(values[i]);
  return out;
}

/** outᵢ = max(outᵢ, maxⱼ |Mᵢⱼ xⱼ|). */
export function raiseRows(M: SparseMatrix, x: Float64Array, out: Float64Array): Float64Array {
  const { columns, starts, indices, values } = M;
  for (let j = 0, p = 0; j < columns; j++) {
    const factor = x[j];
    for (const end = starts[j + 1]; p < end; p++) {
      const size = Math.abs(values[p] * factor);
      if (size > out[indices[p]]) out[indices[p]] = size;
    }
  }
  return out;
}

/** outⱼ = max(outⱼ, maxᵢ |Mᵢⱼ yᵢ|). */
export function raiseColumns(M: SparseMatrix, y: Float64Array, out: Float64Array): Float64Array {
  const { columns, starts, indices, values } = M;
  for (let j = 0, p = 0; j < columns; j++) {
    for (const end = starts[j + 1]; p < end; p++) {
      const size = Math.abs(values[p] * y[indices[p]]);
      if (size > out[j]) out[j] = size;
    }
  }
  return out;
}

/** A function's value and gradient at a point, with the rounding error of each. */
export interface Tangent {
  readonly value: number;
  readonly gradient: Float64Array;
  readonly valueError: number;
  readonly gradientError: Float64Array;
}

export function tangentAt(f: ConvexFunction, x: Float64Array): Tangent {
  const [gradient, gradientError] = [zeros(f.support.length), zeros(f.support.length)];
  const value = f.value(x);
  f.gradient(x, gradient);
  if (f.rounding) return { value, gradient, valueError: f.rounding(x, gradientError), gradientError };

  // The terms of a Taylor series about the origin. Either of x and |x| may lie where ∇²f is flat.
  const product = zeros(gradient.length);
  f.hessianProduct(x, x, product);
  f.hessianProduct(x, x.map(Math.abs), gradientError);
  let valueError = ROUNDOFF * Math.abs(value);
  for (let p = 0; p < gradient.length; p++) {
    gradientError[p] = ROUNDOFF * (Math.abs(gradient[p]) + Math.max(Math.abs(product[p]), Math.abs(gradientError[p])));
    valueError += gradientError[p] * Math.abs(x[f.support[p]]);
  }
  return { value, gradient, valueError, gradientError };
}

/** Each function in use, at x. */
export type Tangents = readonly (Tangent | undefined)[];

export const tangentsAt = (problem: Problem, x: Float64Array): Tangents =>
  problem.functions.map((f, j) => (isUsed(problem, j) ? tangentAt(f, x) : undefined));

/** For each function, Σ |∂f/∂xⱼ|·sizesⱼ: the terms that it brings to a row. */
export function functionTerms({ functions }: Problem, tangents: Tangents, sizes: Float64Array): Float64Array {
  const terms = zeros(functions.length);
  for (let k = 0; k < terms.length; k++) {
    const gradient = tangents[k]?.gradient;
    const { support } = functions[k];
    let sum = 0;
    for (let p = 0; gradient && p < support.length; p++) sum += Math.abs(gradient[p] * sizes[support[p]]);
    terms[k] = sum;
  }
  return terms;
}
