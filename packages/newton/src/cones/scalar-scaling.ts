import type { LowRankScaling } from '@cocp/core';
import type { Workspace } from '@cocp/core/internal';
import { kernelsIn, type NewtonKernels } from '../kernels.js';
import type { Predictor } from './secant-scaling.js';

/** W = diag(z/s) for the componentwise rows. Vectors may go on past those rows. */
export class ScalarScaling implements LowRankScaling {
  readonly kind = 'low-rank';
  readonly columns = [];
  readonly signs = [];
  readonly diagonal: Float64Array;
  private readonly kernels: NewtonKernels;
  private s: Float64Array;
  private z: Float64Array;

  constructor(
    private readonly space: Workspace,
    private readonly size: number,
  ) {
    this.kernels = kernelsIn(space);
    this.diagonal = space.float64(size);
    this.s = this.z = this.diagonal;
  }

  update(s: Float64Array, z: Float64Array): boolean {
    const { space } = this;
    this.s = s;
    this.z = z;
    const interior = this.kernels.scaleScalars(this.size, space.at(s), space.at(z), space.at(this.diagonal));
    space.settle();
    return interior === 1;
  }

  target(mu: number, predictor: Predictor | undefined, out: Float64Array): void {
    const { space } = this;
    const ds = predictor ? space.at(predictor.ds) : 0;
    const dz = predictor ? space.at(predictor.dz) : 0;
    this.kernels.aimScalars(this.size, mu, space.at(this.s), space.at(this.z), ds, dz, space.at(out));
    space.settle();
  }

  /** Adds to `target` what would bring each product sᵢzᵢ, after a step of `length`, to between `low` and `high`. */
  evenProducts({ ds, dz }: Predictor, length: number, low: number, high: number, target: Float64Array): void {
    const { space } = this;
    const [s, z] = [space.at(this.s), space.at(this.z)];
    this.kernels.evenProducts(this.size, length, low, high, s, z, space.at(ds), space.at(dz), space.at(target));
    space.settle();
  }

  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { space, kernels, size } = this;
    const primal = kernels.stepToBoundary(size, space.at(this.s), space.at(ds), limit);
    const length = kernels.stepToBoundary(size, space.at(this.z), space.at(dz), primal);
    space.settle();
    return length;
  }
}
