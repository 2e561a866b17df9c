import type { SparseMatrix } from '@cocp/core';
import type { Workspace } from '@cocp/core/internal';
import type { StandardForm } from '../form/standard-form.js';
import { kernelsIn } from '../kernels.js';
import type { Batch, GeneralForm, Member } from './batch.js';
import { chooseDense, type Shape } from './choose-dense.js';
import { DenseQuadratics } from './dense-quadratics.js';
import { SparseQuadratics } from './sparse-quadratics.js';

/** All the functions of a form, in its variables. */
export class Functions {
  readonly values: Float64Array;
  /** Column j is ∇f_j. */
  readonly gradients: SparseMatrix;
  readonly batches: readonly Batch[];
  /** The next `weigh` adds this to P's diagonal, on the variables of the functions that are not quadratic. */
  shift = 0;
  private readonly scales?: Float64Array;

  /** @internal */
  constructor(form: StandardForm, space: Workspace) {
    const { functions, origin } = form;
    const count = functions.reduce((sum, { support }) => sum + support.length, 0);
    const arrays = [space.allocate(4 * (functions.length + 1)), space.allocate(4 * count), space.allocate(8 * count)];
    const starts = arrays[0] / 4;
    const { i32 } = space;
    i32[starts] = 0;
    const quadratics: (Member & Shape)[] = [];
    const general: number[] = [];
    functions.forEach(({ support, quadratic }, j) => {
      const size = support.length;
      i32.set(support, arrays[1] / 4 + i32[starts + j]);
      i32[starts + j + 1] = i32[starts + j] + support.length;
      if (quadratic) {
        const { a, b } = quadratic.unexpanded ?? quadratic;
        const { Q, squares } = quadratic;
        const stored = 2 * (Q?.values.length ?? 0) + (squares?.values.length ?? 0);
        const width = squares?.columns ?? 0;
        quadratics.push({ j, Q, squares, offset: quadratic.unexpanded?.offset, a, b, size, stored, width });
      } else general.push(j);
    });
    const gradients = space.matrixAt(space.putIntegers([form.n, functions.length, arrays[0], arrays[1], arrays[2]]));
    const { indices } = gradients;
    if (form.n < origin.columns.length) for (let p = 0; p < count; p++) indices[p] = origin.columns[indices[p]];
    gradients.values.fill(0);
    this.gradients = gradients;
    this.values = space.float64(functions.length);
    const batches: Batch[] = [];
    this.batches = batches;
    if (functions.length === 0) return;

    this.scales = space.doubles(space.put(form.scales.columns), form.n);
    kernelsIn(space).bindFunctions(space.addressOf(gradients), space.addressOf(this.scales));
    const { dense, sparse } = chooseDense(quadratics, gradients);
    if (dense) batches.push(new DenseQuadratics(space, dense.members, dense.variables));
    if (sparse.length > 0) batches.push(new SparseQuadratics(space, sparse));
    if (general.length > 0) batches.push(...(form as GeneralForm).batchesOf(space, gradients, general));
  }

  /** @internal The dear part of the set-up, which waits until the workspace is known to be large enough. Again later for other `scales`. */
  load(scales?: Float64Array): void {
    if (scales) this.scales?.set(scales);
    for (const batch of this.batches) batch.load?.(scales !== undefined);
  }

  /** Sets `values` and `gradients`. */
  moveTo(x: Float64Array): void {
    for (const batch of this.batches) batch.evaluate(x, this.values, true);
  }

  /** The values alone at another point, as a line search needs. */
  valuesAt(x: Float64Array, out: Float64Array): void {
    for (const batch of this.batches) batch.evaluate(x, out, false);
  }

  /** Makes the batches hold P = Σ w_j ∇²f_j at the current point. */
  weigh(w: Float64Array): void {
    for (const batch of this.batches) batch.weigh(w, this.shift);
    this.shift = 0;
  }

  /** Writes vᵀ∇²f_j v to `forms`, and adds the quadratics' Σ w_j Q_j v to `out`. */
  bend(v: Float64Array, w: Float64Array, forms: Float64Array, out: Float64Array): void {
    for (const batch of this.batches) batch.bend?.(v, w, forms, out);
  }

  /** out += scale · P v. */
  addHessianProduct(v: Float64Array, out: Float64Array, scale = 1): void {
    for (const { entries, squares } of this.batches) {
      const { rows, columns, values } = entries;
      for (let e = 0; e < values.length; e++) {
        out[rows[e]] += scale * values[e] * v[columns[e]];
        if (rows[e] !== columns[e]) out[columns[e]] += scale * values[e] * v[rows[e]];
      }
      for (let r = 0; squares && r < squares.columns; r++) {
        let projection = 0;
        for (let p = squares.starts[r]; p < squares.starts[r + 1]; p++)
          projection += squares.values[p] * v[squares.indices[p]];
        for (let p = squares.starts[r]; p < squares.starts[r + 1]; p++)
          out[squares.indices[p]] += scale * projection * squares.values[p];
      }
    }
  }

  release(): void {
    for (const batch of this.batches) batch.release?.();
  }
}
