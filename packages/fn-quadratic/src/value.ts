import type { QuadraticForm, SparseMatrix } from '@cocp/core';
import { CompensatedSum } from './compensated.js';

/** ½ uᵀQu + a·u + b or ½‖Cᵀu + offset‖² + a·u + b, with nothing multiplied out. */
export interface Written extends Omit<QuadraticForm, 'unexpanded'> {
  readonly offset?: Float64Array;
}

const UNIT_ROUNDOFF = 2 ** -53;
/** A plain sum is kept while its terms are at most this many times its value, which leaves 41 bits. */
const MOST_CANCELLED = 2 ** 12;

interface Sum {
  readonly value: number;
  /** The magnitudes of what was added up. */
  readonly terms: number;
}

const cancels = ({ value, terms }: Sum) => terms > MOST_CANCELLED * Math.abs(value);

export function accurateValue(form: Written, support: Int32Array, x: Float64Array): number {
  const plain = plainValue(form, support, x);
  if (!cancels(plain)) return plain.value;
  const value = compensatedValue(form, support, x);
  // An overflow turns the error terms into NaN.
  return Number.isFinite(value) ? value : plain.value;
}

/** Returns the rounding error of `accurateValue`, and writes that of the gradient. */
export function roundingErrors(form: Written, support: Int32Array, x: Float64Array, out: Float64Array): number {
  const { a } = form;
  for (let i = 0; i < a.length; i++) out[i] = Math.abs(a[i]);
  const plain = plainValue(form, support, x, out);
  for (let i = 0; i < a.length; i++) out[i] *= UNIT_ROUNDOFF;
  return UNIT_ROUNDOFF * (cancels(plain) ? Math.abs(plain.value) + UNIT_ROUNDOFF * plain.terms : plain.terms);
}

/** The same pass adds |Q||u| or |C|(|Cᵀ||u| + |offset|) to `gradientTerms`. */
function plainValue(form: Written, support: Int32Array, x: Float64Array, gradientTerms?: Float64Array): Sum {
  const { Q, squares, offset, a, b } = form;
  let value = 0;
  let terms = Math.abs(b);
  for (let i = 0; i < a.length; i++) {
    const term = a[i] * x[support[i]];
    value += term;
    terms += Math.abs(term);
  }
  for (let k = 0; squares && k < squares.columns; k++) {
    const { starts, indices, values } = squares;
    const end = starts[k + 1];
    let residual = offset ? offset[k] : 0;
    let size = Math.abs(residual);
    for (let p = starts[k]; p < end; p++) {
      const term = values[p] * x[support[indices[p]]];
      residual += term;
      size += Math.abs(term);
    }
    value += 0.5 * residual * residual;
    // An error δ in r moves ½r² by up to (|r| + δ)·δ, which is not 0 when r has rounded to 0.
    terms += (Math.abs(residual) + UNIT_ROUNDOFF * size) * size;
    if (gradientTerms) for (let p = starts[k]; p < end; p++) gradientTerms[indices[p]] += Math.abs(values[p]) * size;
  }
  for (let j = 0; Q && j < Q.columns; j++) {
    const { starts, indices, values } = Q;
    const xj = x[support[j]];
    const end = starts[j + 1];
    let p = starts[j];
    const diagonal = p < end && indices[p] === j ? values[p++] * xj : 0;
    let below = 0;
    let size = 0;
    for (; p < end; p++) {
      const term = values[p] * x[support[indices[p]]];
      below += term;
      size += Math.abs(term);
      if (gradientTerms) gradientTerms[indices[p]] += Math.abs(values[p] * xj);
    }
    value += xj * (below + 0.5 * diagonal);
    terms += Math.abs(xj) * (size + 0.5 * Math.abs(diagonal));
    if (gradientTerms) gradientTerms[j] += size + Math.abs(diagonal);
  }
  return { value: value + b, terms };
}

function compensatedValue({ Q, squares, offset, a, b }: Written, support: Int32Array, x: Float64Array): number {
  const total = new CompensatedSum();
  const inner = new CompensatedSum();
  const addEntries = ({ indices, values }: SparseMatrix, start: number, end: number) => {
    for (let p = start; p < end; p++) inner.addProduct(values[p], x[support[indices[p]]]);
    inner.normalise();
  };
  total.reset(b);
  for (let i = 0; i < a.length; i++) total.addProduct(a[i], x[support[i]]);
  for (let k = 0; squares && k < squares.columns; k++) {
    inner.reset(offset ? offset[k] : 0);
    addEntries(squares, squares.starts[k], squares.starts[k + 1]);
    total.addProduct(0.5 * inner.high, inner.high);
    total.low += inner.high * inner.low;
  }
  for (let j = 0; Q && j < Q.columns; j++) {
    const xj = x[support[j]];
    let p = Q.starts[j];
    inner.reset(0);
    if (p < Q.starts[j + 1] && Q.indices[p] === j) inner.addProduct(0.5 * Q.values[p++], xj);
    addEntries(Q, p, Q.starts[j + 1]);
    total.addProduct(xj, inner.high);
    total.low += xj * inner.low;
  }
  return total.high + total.low;
}

/** Given the plain gradient of a form without an offset, recomputes it if it is what is left of far larger terms. */
export function refineGradient(
  { Q, squares, a }: Written,
  support: Int32Array,
  x: Float64Array,
  out: Float64Array,
): void {
  let [terms, rest] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    terms += Math.abs(a[i] * x[support[i]]);
    rest += Math.abs(out[i] * x[support[i]]);
  }
  if (!(cancels({ value: rest, terms }) && terms < Infinity)) return;
  const sums = Array.from(a, (value) => Object.assign(new CompensatedSum(), { high: value }));
  const residual = new CompensatedSum();
  for (let k = 0; squares && k < squares.columns; k++) {
    const { starts, indices, values } = squares;
    residual.reset(0);
    for (let p = starts[k]; p < starts[k + 1]; p++) residual.addProduct(values[p], x[support[indices[p]]]);
    for (let p = starts[k]; p < starts[k + 1]; p++) {
      sums[indices[p]].addProduct(values[p], residual.high);
      sums[indices[p]].low += values[p] * residual.low;
    }
  }
  for (let j = 0; Q && j < Q.columns; j++) {
    const { starts, indices, values } = Q;
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      sums[indices[p]].addProduct(values[p], x[support[j]]);
      if (indices[p] !== j) sums[j].addProduct(values[p], x[support[indices[p]]]);
    }
  }
  sums.forEach(({ high, low }, i) => {
    if (Number.isFinite(low)) out[i] = high + low;
  });
}
