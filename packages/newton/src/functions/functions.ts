import type { SparseMatrix } from '@cocp/core';
import { integers, zeros } from '@cocp/core/data';
import type { StandardForm } from '../form/standard-form.js';
import { type Batch, marked } from './batch.js';
import { DenseQuadratics, type Member } from './dense-quadratics.js';
import { GeneralFunctions } from './general.js';
import { SparseQuadratics } from './sparse-quadratics.js';

/** Below this many variables the kernels' call overhead outweighs their speed. */
const SMALLEST_DENSE = 6;

/** All the functions of a form, in its variables. */
export class Functions {
  readonly values: Float64Array;
  /** Column j is ∇f_j. */
  readonly gradients: SparseMatrix;
  readonly batches: readonly Batch[];

  constructor(form: StandardForm) {
    const { functions, origin } = form;
    const starts = integers(functions.length + 1);
    for (let j = 0; j < functions.length; j++) starts[j + 1] = starts[j] + functions[j].support.length;
    const indices = integers(starts[functions.length]);
    for (let j = 0; j < functions.length; j++) indices.set(functions[j].support, starts[j]);
    if (form.n < origin.columns.length)
      for (let p = 0; p < indices.length; p++) indices[p] = origin.columns[indices[p]];
    this.gradients = {
      rows: form.n,
      columns: functions.length,
      starts,
      indices,
      values: zeros(indices.length),
    };
    this.values = zeros(functions.length);

    const quadratics: Member[] = [];
    const general: number[] = [];
    functions.forEach(({ quadratic }, j) => {
      if (quadratic) {
        const { a, b } = quadratic.unexpanded ?? quadratic;
        quadratics.push({ j, Q: quadratic.Q, squares: quadratic.squares, offset: quadratic.unexpanded?.offset, a, b });
      } else general.push(j);
    });
    const { dense, variables } = chooseDense(quadratics, this.gradients);
    const sparse = quadratics.filter((member) => !dense.has(member));
    this.batches = [
      ...(dense.size > 0 ? [new DenseQuadratics(form, this.gradients, [...dense], variables)] : []),
      ...(sparse.length > 0 ? [new SparseQuadratics(form, this.gradients, sparse)] : []),
      ...(general.length > 0 ? [new GeneralFunctions(form, this.gradients, general)] : []),
    ];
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

/** The quadratics that are dense on one shared set of variables, if together they fill that block of the Hessian anyway. */
function chooseDense(
  quadratics: readonly Member[],
  gradients: SparseMatrix,
): { dense: Set<Member>; variables: Int32Array } {
  const stored = ({ Q, squares }: Member) => 2 * (Q?.values.length ?? 0) + (squares?.values.length ?? 0);
  const width = ({ Q, squares }: Member, size: number) => (Q ? size : 0) + (squares?.columns ?? 0);
  const fills = (member: Member, size: number) =>
    size >= SMALLEST_DENSE && 4 * stored(member) > size * width(member, size);
  const union = (members: readonly Member[]) => {
    const marks = new Uint8Array(gradients.rows);
    for (const { j } of members)
      for (let p = gradients.starts[j]; p < gradients.starts[j + 1]; p++) marks[gradients.indices[p]] = 1;
    return marked(marks);
  };
  const candidates = quadratics.filter((member) => fills(member, member.a.length));
  if (candidates.length === 0) return { dense: new Set(), variables: integers(0) };
  const size = union(candidates).length;
  const members = candidates.filter((member) => fills(member, size));
  const variables = union(members);
  const rank = members.reduce((sum, member) => sum + width(member, variables.length), 0);
  return { dense: new Set(4 * rank >= variables.length ? members : []), variables };
}
