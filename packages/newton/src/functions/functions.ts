import type { SparseMatrix } from '@cocp/core';
import { integers } from '@cocp/core/data';
import type { Workspace } from '@cocp/core/internal';
import type { StandardForm } from '../form/standard-form.js';
import { kernelsIn } from '../kernels.js';
import type { Batch, Member } from './batch.js';
import { DenseQuadratics } from './dense-quadratics.js';
import { GeneralFunctions } from './general.js';
import { SparseQuadratics } from './sparse-quadratics.js';

/** Below this many variables, dense columns are too short to gain anything. */
const SMALLEST_DENSE = 6;

/** All the functions of a form, in its variables. */
export class Functions {
  readonly values: Float64Array;
  /** Column j is ∇f_j. */
  readonly gradients: SparseMatrix;
  readonly batches: readonly Batch[];
  private readonly dense?: DenseQuadratics;

  /** @internal */
  constructor(form: StandardForm, space: Workspace) {
    const { functions, origin } = form;
    const count = functions.reduce((sum, { support }) => sum + support.length, 0);
    const arrays = [space.allocate(4 * (functions.length + 1)), space.allocate(4 * count), space.allocate(8 * count)];
    const starts = arrays[0] / 4;
    const { i32 } = space;
    i32[starts] = 0;
    const quadratics: Member[] = [];
    const general: number[] = [];
    functions.forEach(({ support, quadratic }, j) => {
      i32.set(support, arrays[1] / 4 + i32[starts + j]);
      i32[starts + j + 1] = i32[starts + j] + support.length;
      if (quadratic) {
        const { a, b } = quadratic.unexpanded ?? quadratic;
        quadratics.push({ j, Q: quadratic.Q, squares: quadratic.squares, offset: quadratic.unexpanded?.offset, a, b });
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

    kernelsIn(space).bindFunctions(space.addressOf(gradients), space.put(form.scales.columns));
    const dense = chooseDense(quadratics, gradients);
    const chosen = dense && new Set(dense.members);
    const sparse = chosen ? quadratics.filter((member) => !chosen.has(member)) : quadratics;
    this.dense = dense && new DenseQuadratics(space, dense.members, dense.variables);
    if (this.dense) batches.push(this.dense);
    if (sparse.length > 0) batches.push(new SparseQuadratics(space, sparse));
    if (general.length > 0) batches.push(new GeneralFunctions(space, form, gradients, general));
  }

  /** @internal The dear part of the set-up, which is left until the workspace is known to be large enough. */
  load(): void {
    this.dense?.load();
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
    for (const batch of this.batches) batch.weigh(w);
  }

  /** For the quadratic functions: writes vᵀQ_j v to `forms`, and adds Σ w_j Q_j v to `out`. */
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

const widthOf = ({ Q, squares }: Member, size: number) => (Q ? size : 0) + (squares?.columns ?? 0);

function fills(member: Member, size: number): boolean {
  const stored = 2 * (member.Q?.values.length ?? 0) + (member.squares?.values.length ?? 0);
  return size >= SMALLEST_DENSE && 4 * stored > size * widthOf(member, size);
}

/** The variables that any of the members uses. */
function unionOf(members: readonly Member[], { rows, starts, indices }: SparseMatrix): Int32Array {
  const union = integers(rows);
  let count = 0;
  for (let m = 0; m < members.length && count < rows; m++) {
    for (let p = starts[members[m].j]; p < starts[members[m].j + 1]; p++) {
      count += 1 - union[indices[p]];
      union[indices[p]] = 1;
    }
  }
  for (let i = 0, next = 0; next < count; i++) if (union[i]) union[next++] = i;
  return union.subarray(0, count);
}

/** The quadratics that are dense on one shared set of variables, if together they fill that block of the Hessian anyway. */
function chooseDense(quadratics: readonly Member[], gradients: SparseMatrix) {
  const candidates = quadratics.filter((member) => fills(member, member.a.length));
  if (candidates.length === 0) return undefined;
  const all = unionOf(candidates, gradients);
  const members = candidates.filter((member) => fills(member, all.length));
  const variables = members.length < candidates.length ? unionOf(members, gradients) : all;
  const rank = members.reduce((sum, member) => sum + widthOf(member, variables.length), 0);
  return members.length > 0 && 4 * rank >= variables.length ? { members, variables } : undefined;
}
