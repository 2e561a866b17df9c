import type { SparseMatrix } from '@cocp/core';
import type { Workspace } from '@cocp/core/internal';
import { kernelsIn, type NewtonKernels } from './kernels.js';

/** Vector operations on the kernels. They take any vectors, and are fast on the workspace's own. Matrices must be its own. */
export class Vectors {
  readonly kernels: NewtonKernels;

  constructor(private readonly space: Workspace) {
    this.kernels = kernelsIn(space);
  }

  dot(a: Float64Array, b: Float64Array): number {
    const { space } = this;
    const sum = this.kernels.dot(a.length, space.at(a), space.at(b));
    space.settle();
    return sum;
  }

  /** The largest magnitude, or NaN if there is one. */
  maxAbs(x: Float64Array): number {
    const { space } = this;
    const largest = this.kernels.maxAbs(x.length, space.at(x));
    space.settle();
    return largest;
  }

  /** out = scale · x, as far as the shorter of them goes. */
  setScaled(out: Float64Array, scale: number, x: Float64Array): void {
    const { space } = this;
    this.kernels.setScaled(Math.min(out.length, x.length), space.at(out), scale, space.at(x));
    space.settle();
  }

  /** out = a + scale · b. */
  setSum(out: Float64Array, a: Float64Array, scale: number, b: Float64Array): void {
    const { space } = this;
    this.kernels.setSum(out.length, space.at(out), space.at(a), scale, space.at(b));
    space.settle();
  }

  /** y += scale · x. */
  addScaled(y: Float64Array, scale: number, x: Float64Array): void {
    this.setSum(y, y, scale, x);
  }

  /** out = (a, b, 0). */
  join(out: Float64Array, a: Float64Array, b: Float64Array): void {
    const { space } = this;
    this.kernels.join(out.length, space.at(out), a.length, space.at(a), b.length, space.at(b));
    space.settle();
  }

  /** (a, b, …) = whole. */
  split(whole: Float64Array, a: Float64Array, b: Float64Array): void {
    const { space } = this;
    this.kernels.split(space.at(whole), a.length, space.at(a), b.length, space.at(b));
    space.settle();
  }

  /** out += scale · M x. */
  addProduct(M: SparseMatrix, x: Float64Array, out: Float64Array, scale = 1): void {
    const { space } = this;
    this.kernels.addProduct(space.addressOf(M), space.at(x), space.at(out), scale);
    space.settle();
  }

  /** out += scale · Mᵀ y. */
  addTransposedProduct(M: SparseMatrix, y: Float64Array, out: Float64Array, scale = 1): void {
    const { space } = this;
    this.kernels.addTransposedProduct(space.addressOf(M), space.at(y), space.at(out), scale);
    space.settle();
  }
}
