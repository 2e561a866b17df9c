import type { Barrier, FactoredScaling } from '@cocp/core';
import { type Address, KernelModule, type Workspace } from '@cocp/core/internal';
import type { Predictor } from './secant-scaling.js';

/** A three-dimensional barrier's build of core/assembly/shared/secant.ts. Plugins are not pinned, so other arguments need another name. */
interface SecantKernels {
  /** The one that it was compiled for. A copy of that object may have other oracles. */
  readonly barrier: Barrier;
  readonly parameter: number;
  binary(): Uint8Array<ArrayBuffer>;
}

interface Exports {
  scale(F: Address, copies: number, s: Address, z: Address, central: boolean, R: Address): number;
  aim(F: Address, copies: number, s: Address, z: Address, R: Address, mu: number, ...dsDzOut: Address[]): void;
  stepLength(F: Address, copies: number, s: Address, z: Address, ds: Address, dz: Address, limit: number): number;
}

const modules = new WeakMap<object, KernelModule<Exports>>();

/** `FactoredSecant` in the workspace, for a barrier that brings kernels. */
export class KernelSecant implements FactoredScaling {
  readonly kind = 'factored';
  readonly factor: Float64Array;
  readonly inverseFactor: Float64Array;
  centrality = 0;
  private readonly kernels: Exports;
  private readonly F: Address;
  private s: Float64Array;
  private z: Float64Array;

  static create(space: Workspace, barrier: Barrier & { secantKernels?: SecantKernels }, copies: number) {
    const offered = barrier.secantKernels;
    return offered?.barrier === barrier ? new KernelSecant(space, offered, copies) : undefined;
  }

  private constructor(
    private readonly space: Workspace,
    { binary, parameter }: SecantKernels,
    private readonly copies: number,
  ) {
    const module = modules.get(binary) ?? new KernelModule(binary);
    modules.set(binary, module);
    this.kernels = space.kernels(module);
    this.F = space.addressOf(space.float64(32).fill(parameter));
    const R = space.allocate(2 * 72 * copies);
    this.s = this.z = this.factor = space.doubles(R, 9 * copies);
    this.inverseFactor = space.doubles(R + 72 * copies, 9 * copies);
  }

  update(s: Float64Array, z: Float64Array, central = false): boolean {
    const { space } = this;
    this.s = s;
    this.z = z;
    this.centrality = this.kernels.scale(this.F, this.copies, space.at(s), space.at(z), central, space.at(this.factor));
    space.settle();
    return this.centrality >= 0;
  }

  target(mu: number, predictor: Predictor | undefined, out: Float64Array): void {
    const { space } = this;
    const ds = predictor ? space.at(predictor.ds) : 0;
    const dz = predictor ? space.at(predictor.dz) : 0;
    const R = space.at(this.factor);
    this.kernels.aim(this.F, this.copies, space.at(this.s), space.at(this.z), R, mu, ds, dz, space.at(out));
    space.settle();
  }

  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    const { space, kernels, F, copies } = this;
    const length = kernels.stepLength(F, copies, space.at(this.s), space.at(this.z), space.at(ds), space.at(dz), limit);
    space.settle();
    return length;
  }
}
