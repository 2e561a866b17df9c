import type { ConvexFunction, HessianEntries, SparseMatrix } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import type { Workspace } from '@cocp/core/internal';
import type { StandardForm } from '../form/standard-form.js';
import { type Batch, type Entries, lowerTriangle } from './batch.js';

/** Functions known only through their oracles. */
export class GeneralFunctions implements Batch {
  readonly entries: Entries;
  private readonly members: readonly {
    j: number;
    gradient: Float64Array;
    hessian: HessianEntries;
    /** Where each of its Hessian's entries is in `entries`, which functions share. */
    places: Int32Array;
  }[];
  private readonly scratch: Float64Array;
  /** Points in the problem's own variables: the last with gradients, and any other. */
  private readonly point: Float64Array;
  private readonly trial: Float64Array;

  constructor(
    space: Workspace,
    private readonly form: StandardForm,
    private readonly gradients: SparseMatrix,
    members: readonly number[],
  ) {
    const { starts, indices } = gradients;
    this.point = form.origin.fixed.slice();
    this.trial = form.origin.fixed.slice();
    const direction = zeros(this.point.length);
    const hessians = members.map((j) => hessianEntriesOf(form.functions[j], direction));
    const keys = new Map<number, number>();
    this.members = members.map((j, m) => {
      const hessian = hessians[m];
      const places = hessian.rows.map((row, e) => {
        const key = indices[starts[j] + hessian.columns[e]] * form.n + indices[starts[j] + row];
        return keys.get(key) ?? keys.set(key, keys.size).size - 1;
      });
      return { j, gradient: gradients.values.subarray(starts[j], starts[j + 1]), hessian, places };
    });
    this.entries = {
      rows: Int32Array.from(keys.keys(), (key) => key % form.n),
      columns: Int32Array.from(keys.keys(), (key) => Math.floor(key / form.n)),
      values: space.float64(keys.size),
    };
    this.scratch = zeros(hessians.reduce((most, { rows }) => Math.max(most, rows.length), 0));
  }

  evaluate(x: Float64Array, values: Float64Array, withGradients: boolean): void {
    const { functions, origin, scales } = this.form;
    const { starts, indices } = this.gradients;
    const point = withGradients ? this.point : this.trial;
    for (let i = 0; i < x.length; i++) point[origin.variables[i]] = x[i] * scales.columns[i];
    for (const { j, gradient } of this.members) {
      values[j] = functions[j].value(point);
      if (!withGradients) continue;
      functions[j].gradient(point, gradient);
      for (let p = 0; p < gradient.length; p++) gradient[p] *= scales.columns[indices[starts[j] + p]];
    }
  }

  weigh(w: Float64Array): void {
    const { rows, columns, values } = this.entries;
    const scales = this.form.scales.columns;
    values.fill(0);
    for (const { j, hessian, places } of this.members) {
      const [own, weight] = [this.scratch.subarray(0, places.length), w[j]];
      hessian.values(this.point, own);
      for (let e = 0; e < own.length; e++) values[places[e]] += weight * own[e];
    }
    for (let e = 0; e < values.length; e++) values[e] *= scales[rows[e]] * scales[columns[e]];
  }
}

/** f's own entries, or else the dense Hessian, one product for each column. `direction` is scratch space that is 0 between uses. */
export function hessianEntriesOf(f: ConvexFunction, direction: Float64Array): HessianEntries {
  if (f.hessianEntries) return f.hessianEntries();
  const { rows, columns } = lowerTriangle(f.support.map((_, p) => p));
  const column = zeros(f.support.length);
  const values = (x: Float64Array, out: Float64Array) => {
    for (let p = 0, next = 0; p < column.length; next += column.length - p++) {
      direction[f.support[p]] = 1;
      f.hessianProduct(x, direction, column);
      direction[f.support[p]] = 0;
      out.set(column.subarray(p), next);
    }
  };
  return { rows, columns, values };
}
