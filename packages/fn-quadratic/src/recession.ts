import type { QuadraticForm, SparseMatrix } from '@cocp/core';
import { maxAbs } from '@cocp/core/data';
import type { SquareRoot } from './root.js';

/** A direction whose distance from Q's null space is plainly above this fraction of its size is not measured exactly. */
const PLAINLY_CURVED = 1e-3;

/** How far u is from Q's null space: `defect` in the maximum norm, and `error` in no units. */
export interface Curving {
  readonly defect: number;
  readonly error: number;
}

const ratio = (part: number, whole: number) => (part === 0 ? 0 : Math.abs(part) / whole);

export function curving({ Q, squares }: QuadraticForm, u: Float64Array, root: () => SquareRoot): Curving {
  let { defect, error } = squares ? fromSquares(squares, u) : Q ? fromRows(Q, u) : { defect: 0, error: 0 };
  const unsureOfDefect = defect > 0 && defect <= PLAINLY_CURVED * maxAbs(u);
  const unsureOfError = error > 0 && error <= PLAINLY_CURVED;
  if (!unsureOfDefect && !unsureOfError) return { defect, error };

  // Nearly parallel rows can hide a long way to the null space, so find a point in it.
  const flat = root().complete(u.slice());
  const way = flat.map((value, i) => value - u[i]);
  const { diagonal } = root();
  const scaledNorm = (v: Float64Array) => maxAbs(v.map((value, i) => value * Math.sqrt(Math.max(0, diagonal[i]))));
  if (unsureOfDefect) defect = Math.max(defect, maxAbs(way));
  if (unsureOfError) error = Math.max(error, ratio(scaledNorm(way), scaledNorm(u)));
  return { defect, error };
}

/** The largest of each column's product with u, relative to the column's length and to the product's terms. */
function fromSquares({ columns, starts, indices, values }: SparseMatrix, u: Float64Array): Curving {
  let [defect, error] = [0, 0];
  for (let k = 0; k < columns; k++) {
    let [product, length, terms] = [0, 0, 0];
    for (let p = starts[k]; p < starts[k + 1]; p++) {
      product += values[p] * u[indices[p]];
      length += Math.abs(values[p]);
      terms += Math.abs(values[p] * u[indices[p]]);
    }
    defect = Math.max(defect, ratio(product, length));
    error = Math.max(error, ratio(product, terms));
  }
  return { defect, error };
}

/** The same for the rows of Q. */
function fromRows({ columns, starts, indices, values }: SparseMatrix, u: Float64Array): Curving {
  const [products, lengths, terms] = [0, 1, 2].map(() => new Float64Array(columns));
  for (let j = 0; j < columns; j++) {
    let product = 0;
    for (let p = starts[j]; p < starts[j + 1]; p++) {
      const i = indices[p];
      product += values[p] * u[i];
      lengths[j] += Math.abs(values[p]);
      terms[j] += Math.abs(values[p] * u[i]);
      if (i === j) continue;
      products[i] += values[p] * u[j];
      lengths[i] += Math.abs(values[p]);
      terms[i] += Math.abs(values[p] * u[j]);
    }
    products[j] += product;
  }
  const largest = (sizes: Float64Array) => maxAbs(products.map((product, i) => ratio(product, sizes[i])));
  return { defect: largest(lengths), error: largest(terms) };
}
