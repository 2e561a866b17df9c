import type { RootScaling, Scaling } from '@cocp/core';
import type { Workspace } from '@cocp/core/internal';
import type { ConeGroup } from '../form/standard-form.js';
import { FactoredSecant } from './factored-secant.js';
import { KernelSecant } from './kernel-secant.js';
import { hasLowRankInverse, LowRankSecant } from './low-rank-secant.js';
import { OperatorSecant } from './operator-secant.js';
import { ScalarScaling } from './scalar-scaling.js';
import { type Predictor, SecantScaling, SMALL_DIMENSION } from './secant-scaling.js';

/** When accuracy comes first, a cone without a scaling of its own gets dense blocks up to this dimension, as a small one does. */
const DENSE_DIMENSION = 200;

export interface ScaledGroup extends ConeGroup {
  readonly scaling: Scaling | RootScaling;
  /** This group's part of a vector over all the rows. */
  part(vector: Float64Array): Float64Array;
}

/** The scalar rows come first, and their kernels take the whole vector. */
const own = ({ scaling, part }: ScaledGroup, vector: Float64Array) =>
  scaling instanceof ScalarScaling ? vector : part(vector);

export const stepLengthIn = (
  groups: readonly ScaledGroup[],
  ds: Float64Array,
  dz: Float64Array,
  limit: number,
): number => groups.reduce((length, group) => group.scaling.stepLength(own(group, ds), own(group, dz), length), limit);

const isSecant = (scaling: object) => scaling instanceof SecantScaling || scaling instanceof KernelSecant;

/** Whether the group's cone is large and not self-scaled. Such a cone must stay near the central path. */
export const isLarge = (group: ScaledGroup): group is ScaledGroup & { scaling: SecantScaling } =>
  group.scaling instanceof SecantScaling && group.cone.dimension > SMALL_DIMENSION;

/** The product of a form's cones: its barrier, and one solve's scaling. Vectors run over all the rows. */
export class Cones {
  readonly groups: readonly ScaledGroup[];
  /** The barrier parameter of the product. */
  readonly nu: number;

  /**
   * @internal With `precise` set, cones that have a slower and more accurate scaling use it. With few `variables`, a Schur
   * complement costs less than the search for a low-rank form.
   */
  constructor(groups: readonly ConeGroup[], precise = false, space?: Workspace, variables = Infinity) {
    this.groups = groups.map(({ cone, copies, offset }) => ({
      cone,
      copies,
      offset,
      scaling:
        (space && cone.componentwise && offset === 0 ? new ScalarScaling(space, copies * cone.dimension) : undefined) ??
        (precise ? cone.barrier.createRootScaling?.(copies) : undefined) ??
        cone.barrier.createScaling?.(copies) ??
        (space && KernelSecant.create(space, cone.barrier, copies)) ??
        new (cone.dimension <= (precise ? DENSE_DIMENSION : SMALL_DIMENSION)
          ? FactoredSecant
          : Math.min(cone.dimension, 2 * variables) > DENSE_DIMENSION && hasLowRankInverse(cone)
            ? LowRankSecant
            : OperatorSecant)(cone, copies),
      part:
        groups.length === 1
          ? (vector) => vector
          : (vector) => vector.subarray(offset, offset + copies * cone.dimension),
    }));
    this.nu = groups.reduce((sum, { cone, copies }) => sum + copies * cone.barrier.nu, 0);
  }

  /** Whether every cone brings its own scaling, as self-scaled ones do. */
  get selfScaled(): boolean {
    return !this.groups.some(({ scaling }) => isSecant(scaling));
  }

  /** The least `centrality` among the cones that are not self-scaled. */
  get centrality(): number {
    return this.groups.reduce(
      (least, { scaling }) => (isSecant(scaling) ? Math.min(least, scaling.centrality) : least),
      Infinity,
    );
  }

  /** Writes each cone's interior point e, and −∇F(e). */
  centre(s: Float64Array, z: Float64Array): void {
    for (const { cone, copies, offset } of this.groups) {
      const d = cone.dimension;
      if (cone.componentwise) {
        s.fill(1, offset, offset + copies * d);
        z.fill(1, offset, offset + copies * d);
        continue;
      }
      const [point, gradient] = [s.subarray(offset, offset + d), z.subarray(offset, offset + d)];
      cone.interiorPoint(point);
      cone.barrier.gradient(point, gradient);
      for (let i = 0; i < d; i++) gradient[i] = -gradient[i];
      for (let done = d; done < copies * d; done *= 2) {
        const end = offset + Math.min(done, copies * d - done);
        s.copyWithin(offset + done, offset, end);
        z.copyWithin(offset + done, offset, end);
      }
    }
  }

  /** F(s), or Infinity outside the interior. */
  value(s: Float64Array): number {
    let sum = 0;
    for (const { cone, copies, offset } of this.groups) {
      for (let k = 0, o = offset; k < copies && sum < Infinity; k++, o += cone.dimension) {
        sum += cone.barrier.value(s.subarray(o, o + cone.dimension));
      }
    }
    return sum;
  }

  /** z = −∇F(s). */
  dualPoint(s: Float64Array, z: Float64Array): void {
    for (const { cone, copies, offset } of this.groups) {
      for (let k = 0, o = offset; k < copies; k++, o += cone.dimension) {
        cone.barrier.gradient(s.subarray(o, o + cone.dimension), z.subarray(o, o + cone.dimension));
      }
    }
    for (let i = 0; i < z.length; i++) z[i] = -z[i];
  }

  /** Scales at (s, z), which must then stay unchanged. Returns false unless both are interior. */
  update(s: Float64Array, z: Float64Array): boolean {
    for (const group of this.groups) if (!group.scaling.update(own(group, s), own(group, z))) return false;
    return true;
  }

  /** For primal methods: writes z = −∇F(s) for an interior s, and scales so that W = ∇²F(s). */
  updatePrimal(s: Float64Array, z: Float64Array): boolean {
    this.dualPoint(s, z);
    return this.groups.every(({ scaling, part }) =>
      isSecant(scaling) ? scaling.update(part(s), part(z), true) : scaling.update(part(s), part(z)),
    );
  }

  /** The right-hand side of the centring condition, each group in its own coordinates: see `Scaling`. It is linear in r. */
  target(mu: number, predictor: Predictor | undefined, out: Float64Array): void {
    for (const group of this.groups) {
      const steps = predictor && { ds: own(group, predictor.ds), dz: own(group, predictor.dz) };
      group.scaling.target(mu, steps, own(group, out));
    }
  }

  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    return stepLengthIn(this.groups, ds, dz, limit);
  }

  release(): void {
    for (const { scaling } of this.groups) scaling.release?.();
  }
}
