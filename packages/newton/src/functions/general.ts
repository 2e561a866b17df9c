import type { ConvexFunction, SparseMatrix } from '@cocp/core';
import { isInDomain, zeros } from '@cocp/core/data';
import type { StandardForm } from '../form/standard-form.js';
import type { Batch, Entries } from './batch.js';

/**
 * Function j, with its part of the gradients' values. Its members are looked up once: thousands of objects that were spread from
 * another have as many hidden classes, and each look-up then costs as much as an oracle.
 */
interface Oracles extends Pick<ConvexFunction, 'domain' | 'value' | 'gradient'> {
  readonly j: number;
  readonly f: ConvexFunction;
  readonly slopes: Float64Array;
}

/** Functions known only through their oracles, which take the problem's own variables. Subclasses lay out the Hessian. */
export abstract class GeneralFunctions implements Batch {
  abstract readonly entries: Entries;
  /** The last point with gradients, and any other vector. */
  protected readonly point: Float64Array;
  private readonly trial: Float64Array;
  private readonly members: readonly Oracles[];

  constructor(
    protected readonly form: StandardForm,
    protected readonly gradients: SparseMatrix,
    members: readonly number[],
  ) {
    const { starts, values } = gradients;
    this.point = form.origin.fixed.slice();
    this.trial = form.origin.fixed.slice();
    this.members = members.map((j) => {
      const f = form.functions[j];
      const { domain, value, gradient } = f;
      return { j, f, domain, value, gradient, slopes: values.subarray(starts[j], starts[j + 1]) };
    });
  }

  abstract weigh(w: Float64Array): void;

  /** Outside its domain a function's value is NaN. */
  evaluate(x: Float64Array, values: Float64Array, withGradients: boolean): void {
    const scales = this.form.scales.columns;
    const { starts, indices } = this.gradients;
    const point = this.#restore(x, withGradients ? this.point : this.trial);
    for (const { j, f, domain, value, gradient, slopes } of this.members) {
      values[j] = domain && !isInDomain(f, point) ? Number.NaN : value.call(f, point);
      if (!withGradients || Number.isNaN(values[j])) continue;
      gradient.call(f, point, slopes);
      for (let p = 0, start = starts[j]; p < slopes.length; p++) slopes[p] *= scales[indices[start + p]];
    }
  }

  /** Writes the forms alone. */
  bend(v: Float64Array, _: Float64Array, forms: Float64Array): void {
    const direction = this.#restore(v, this.trial);
    for (const { j, f, slopes } of this.members) {
      const [{ support }, product] = [f, zeros(slopes.length)];
      f.hessianProduct(this.point, direction, product);
      let form = 0;
      for (let p = 0; p < support.length; p++) form += product[p] * direction[support[p]];
      forms[j] = form;
    }
  }

  #restore(x: Float64Array, out: Float64Array): Float64Array {
    const { origin, scales } = this.form;
    for (let i = 0; i < x.length; i++) out[origin.variables[i]] = x[i] * scales.columns[i];
    return out;
  }
}
