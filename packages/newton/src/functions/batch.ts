import type { QuadraticForm, SparseMatrix } from '@cocp/core';
import { integers, zeros } from '@cocp/core/data';
import type { Address, Workspace } from '@cocp/core/internal';
import type { StandardForm } from '../form/standard-form.js';

/** Entries of a symmetric matrix's lower triangle. Repeats add up. */
export interface Entries {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * Some of a form's functions, evaluated together in its variables. Arrays with a number for each function, and the gradients'
 * values, are those of all the functions: a batch touches only its own places.
 */
export interface Batch {
  /** The batch's share of Σ w_j ∇²f_j is `entries` plus `squares`·`squares`ᵀ. Their patterns are fixed. */
  readonly entries: Entries;
  readonly squares?: SparseMatrix;
  /** @internal Scales the data, for the first time or `again`. */
  load?(again: boolean): void;
  /** Writes the values at x, and the gradients if `withGradients` is set. */
  evaluate(x: Float64Array, values: Float64Array, withGradients: boolean): void;
  /** Fills `entries` and `squares` for the weights w, at the last point whose gradients were evaluated. See `Functions.shift`. */
  weigh(w: Float64Array, shift?: number): void;
  /** Writes vᵀ∇²f_j v to `forms`. For quadratics it also adds Σ w_j Q_j v to `out`. */
  bend?(v: Float64Array, w: Float64Array, forms: Float64Array, out: Float64Array): void;
  release?(): void;
}

/** A form that may have functions which are not quadratic. It brings their code, which a program of quadratics then need not carry. */
export interface GeneralForm extends StandardForm {
  batchesOf(space: Workspace, gradients: SparseMatrix, members: readonly number[]): Batch[];
}

/** Every pair of the ascending `variables`, column by column, with values of 0. */
export function lowerTriangle(variables: Int32Array): Entries {
  const size = variables.length;
  const count = (size * (size + 1)) / 2;
  const [rows, columns] = [integers(count), integers(count)];
  for (let column = 0, p = 0; column < size; column++) {
    for (let row = column; row < size; row++, p++) {
      rows[p] = variables[row];
      columns[p] = variables[column];
    }
  }
  return { rows, columns, values: zeros(count) };
}

/** A quadratic, by its position in the form, as it was written: with an offset it is ½‖Cᵀu + offset‖² + a·u + b. */
export interface Member extends Omit<QuadraticForm, 'unexpanded'> {
  readonly j: number;
  readonly offset: Float64Array | undefined;
}

/** Copies a member to scratch memory, for assembly/functions/members.ts. */
export const putMember = (space: Workspace, { j, Q, squares, offset, a }: Member): Address =>
  space.putIntegers(
    [
      j,
      Q ? space.putMatrix(Q, false) : 0,
      squares ? space.putMatrix(squares, false) : 0,
      offset ? space.put(offset, false) : 0,
      space.put(a, false),
    ],
    false,
  );
