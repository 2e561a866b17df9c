import type { OperatorScaling, SparseMatrix } from '@cocp/core';
import { Boundary } from './boundary.js';
import { DenseFactor } from './factors.js';
import { Operand } from './operand.js';
import { formSchur } from './schur/form.js';
import { planSchur } from './schur/plan.js';
import { Slack } from './slack.js';
import { Workspace } from './workspace.js';

interface Copy {
  readonly slack: Slack;
  readonly Z: Float64Array;
  readonly factorZ: DenseFactor;
}

/**
 * The scaling W U = sym(Z U S⁻¹) of Helmberg–Rendl–Vanderbei–Wolkowicz, Kojima–Shindoh–Hara and Monteiro, where
 * sym(A) = (A + Aᵀ)/2. Unlike Nesterov and Todd's, it needs no eigenvectors.
 */
export class HkmScaling implements OperatorScaling {
  readonly kind = 'operator';
  private readonly space: Workspace;
  private readonly copies: Copy[];
  private readonly scratch: Float64Array[];
  private readonly operand: Operand;
  private readonly boundary: Boundary;
  /** s and z. */
  private point: Float64Array[] = [];
  /** The matrix that last cut a step short: 2·copy for its S, and one more for its Z. */
  private blocking = 0;

  constructor(n: number, copies: number) {
    const space = new Workspace(n, 4 * copies + 4, Operand.room(n) + Boundary.room(n) + n);
    const [operand, spare, ...scratch] = Array.from({ length: 4 }, () => space.matrix());
    const work = space.arena.float64(n);
    this.space = space;
    this.copies = Array.from({ length: copies }, () => ({
      slack: new Slack(space, work, spare),
      Z: space.matrix(),
      factorZ: new DenseFactor(space, space.matrix()),
    }));
    this.scratch = scratch;
    this.operand = new Operand(space, operand);
    this.boundary = new Boundary(space, this.operand, scratch);
  }

  update(s: Float64Array, z: Float64Array): boolean {
    const { space } = this;
    this.point = [s, z];
    return this.copies.every(({ slack, Z, factorZ }, copy) => {
      factorZ.L.set(space.load(this.part(z, copy), Z));
      return space.factor(factorZ.L) && slack.update(this.part(s, copy));
    });
  }

  apply(u: Float64Array, out: Float64Array): void {
    const { space, operand } = this;
    this.copies.forEach(({ slack, Z }, copy) => {
      if (!operand.load(this.part(u, copy))) this.part(out, copy).fill(0);
      else this.part(out, copy).set(space.pack(slack.sandwich(Z, operand, this.scratch[0])));
    });
  }

  /** r = −Z + μS⁻¹ − sym(dZ dS S⁻¹). */
  target(
    mu: number,
    predictor: { readonly ds: Float64Array; readonly dz: Float64Array } | undefined,
    out: Float64Array,
  ): void {
    const { space, operand } = this;
    const [dZ, sum] = this.scratch;
    const { n, kernels } = space;
    this.copies.forEach(({ slack, Z }, copy) => {
      if (predictor && operand.load(this.part(predictor.ds, copy)))
        slack.sandwich(space.load(this.part(predictor.dz, copy), dZ), operand, sum);
      else sum.fill(0);
      if (mu !== 0) kernels.axpy(n * n, -mu, slack.inverse.byteOffset, sum.byteOffset);
      kernels.axpy(n * n, 1, Z.byteOffset, sum.byteOffset);
      space.pack(sum);
      kernels.scale(space.dimension, -1, space.packed.byteOffset);
      this.part(out, copy).set(space.packed);
    });
  }

  /** The matrix that blocked last time usually blocks again, and then one factorisation clears each of the others. */
  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    const count = 2 * this.copies.length;
    const first = this.blocking;
    let alpha = limit;
    for (let t = 0; t < count && alpha > 0; t++) {
      const index = (first + t) % count;
      const [copy, side] = [index >> 1, index & 1];
      const x = this.part(this.point[side], copy);
      const d = this.part(side ? dz : ds, copy);
      const factor = side ? this.copies[copy].factorZ : this.copies[copy].slack.factor;
      if (t > 0 && alpha < Infinity && this.boundary.allows(x, factor, d, alpha)) continue;
      const step = this.boundary.step(x, factor, d, alpha);
      if (step < alpha) this.blocking = index;
      alpha = step;
    }
    return alpha;
  }

  planSchur(copy: number, J: SparseMatrix, constant: boolean): (out: Float64Array) => void {
    const { Z, slack } = this.copies[copy];
    const plan = planSchur(this.space.n, J, constant);
    return (out) => formSchur(plan, J.values, Z, slack.inverse, out);
  }

  release(): void {
    this.space.arena.release();
  }

  private part(vector: Float64Array, copy: number): Float64Array {
    return vector.subarray(copy * this.space.dimension, (copy + 1) * this.space.dimension);
  }
}
