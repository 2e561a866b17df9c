import type { SparseMatrix } from '@cocp/core';
import type { Address, Workspace } from '@cocp/core/internal';
import { kernelsIn, type NewtonKernels } from '../kernels.js';
import { type Batch, type Entries, type Member, putMember } from './batch.js';

/** Quadratics with sparse or low-rank data: see assembly/functions/sparse-quadratics.ts. */
export class SparseQuadratics implements Batch {
  readonly entries: Entries;
  readonly squares: SparseMatrix;
  private readonly kernels: NewtonKernels;
  private readonly batch: Address;

  constructor(
    private readonly space: Workspace,
    private readonly members: readonly Member[],
  ) {
    const { i32 } = space;
    this.kernels = kernelsIn(space);
    this.batch = this.#fill(0, space.put(members.map(({ b }) => b)));
    const field = this.batch >>> 2;
    const count = i32[field];
    this.entries = {
      rows: space.integers(i32[field + 1], count),
      columns: space.integers(i32[field + 2], count),
      values: space.doubles(i32[field + 3], count),
    };
    this.squares = space.matrixAt(i32[field + 4]);
  }

  load(again: boolean): void {
    if (again) this.#fill(this.batch, 0);
  }

  #fill(batch: Address, constants: Address): Address {
    const { space, members } = this;
    const { top } = space;
    const addresses = members.map((member) => putMember(space, member));
    const filled = this.kernels.loadSparse(batch, members.length, space.putIntegers(addresses, false), constants);
    space.top = top;
    return filled;
  }

  evaluate(x: Float64Array, values: Float64Array, withGradients: boolean): void {
    const { space } = this;
    this.kernels.evaluateSparse(this.batch, space.at(x), space.at(values), withGradients);
    space.settle();
  }

  weigh(w: Float64Array): void {
    this.kernels.weighSparse(this.batch, this.space.at(w));
    this.space.settle();
  }

  bend(v: Float64Array, w: Float64Array, forms: Float64Array, out: Float64Array): void {
    const { space } = this;
    this.kernels.bendSparse(this.batch, space.at(v), space.at(w), space.at(forms), space.at(out));
    space.settle();
  }
}
