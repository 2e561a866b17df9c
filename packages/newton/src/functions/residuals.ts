import type { SparseMatrix } from '@cocp/core';
import { integers, zeros } from '@cocp/core/data';
import type { StandardForm } from '../form/standard-form.js';
import type { Member } from './dense-quadratics.js';

/** The parts ½‖Cᵀu + offset‖² of sparse quadratics. Each residual is summed before it is squared, so a large offset cancels first. */
export class Residuals {
  /** For each square: its function, its constant, and where its entries start. */
  private readonly owners: Int32Array;
  private readonly offsets: Float64Array;
  private readonly starts: Int32Array;
  /** For each entry: its place in the gradients' values, and its coefficient. */
  private readonly slots: Int32Array;
  private readonly c: Float64Array;

  constructor(
    form: StandardForm,
    private readonly gradients: SparseMatrix,
    members: readonly Member[],
  ) {
    const count = members.reduce((sum, { squares }) => sum + (squares?.columns ?? 0), 0);
    const stored = members.reduce((sum, { squares }) => sum + (squares?.values.length ?? 0), 0);
    [this.owners, this.offsets, this.starts] = [integers(count), zeros(count), integers(count + 1)];
    [this.slots, this.c] = [integers(stored), zeros(stored)];
    let [r, e] = [0, 0];
    for (const { j, squares, offset } of members) {
      for (let k = 0; squares && offset && k < squares.columns; k++) {
        for (let p = squares.starts[k]; p < squares.starts[k + 1]; p++, e++) {
          this.slots[e] = gradients.starts[j] + squares.indices[p];
          this.c[e] = squares.values[p] * form.scales.columns[gradients.indices[this.slots[e]]];
        }
        this.owners[r] = j;
        this.offsets[r] = offset[k];
        this.starts[++r] = e;
      }
    }
  }

  /** Adds the squares to the functions' values, and to their gradients if `withGradients` is set. */
  add(x: Float64Array, values: Float64Array, withGradients: boolean): void {
    const { owners, offsets, starts, slots, c } = this;
    const { indices, values: gradients } = this.gradients;
    for (let r = 0; r < owners.length; r++) {
      let residual = offsets[r];
      for (let e = starts[r]; e < starts[r + 1]; e++) residual += c[e] * x[indices[slots[e]]];
      values[owners[r]] += 0.5 * residual * residual;
      if (withGradients) for (let e = starts[r]; e < starts[r + 1]; e++) gradients[slots[e]] += c[e] * residual;
    }
  }
}
