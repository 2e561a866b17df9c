import type { Cone } from '../contracts/cone.js';
import { ConjugateSearch } from './conjugate-search.js';
import { maxAbs, setScaled } from './vector.js';

/** Violations below this share of a point's size are rounding. */
export const FORGIVEN = 2 ** -50;

/** A cone or its dual: a direction into it whose largest entry is 1, and the test for its interior. */
export class Side {
  private readonly trial: Float64Array;

  constructor(
    readonly inward: Float64Array,
    private readonly isInterior: (point: Float64Array) => boolean,
  ) {
    setScaled(inward, 1 / maxAbs(inward), inward);
    this.trial = new Float64Array(inward.length);
  }

  /** Tests point + length·direction, divided by `size` so that no oracle overflows. */
  private inside(point: Float64Array, direction: Float64Array, length: number, size: number): boolean {
    const { trial } = this;
    for (let i = 0; i < trial.length; i++) trial[i] = point[i] / size + length * (direction[i] / size);
    return this.isInterior(trial);
  }

  contains(point: Float64Array, margin: number): boolean {
    const size = maxAbs(point);
    return size === 0 || this.inside(point, this.inward, margin, size);
  }

  /** The least shift inwards that puts the point at `offset` in the cone. */
  violation(values: Float64Array, offset: number): number {
    const point = values.subarray(offset, offset + this.trial.length);
    const size = maxAbs(point);
    if (!(size < Infinity)) return Infinity;
    return (
      size &&
      size *
        this.distanceAlong(
          point.map((value) => value / size),
          this.inward,
          1,
        )
    );
  }

  /** The least multiple of a direction that puts the point in the cone, overestimated by at most a factor of 2. */
  distanceAlong(point: Float64Array, direction: Float64Array, size: number): number {
    if (this.inside(point, direction, FORGIVEN, size)) return 0;
    let outside = Math.log2(FORGIVEN);
    let inside = outside + 64;
    while (inside - outside > 1) {
      const middle = (inside + outside) / 2;
      if (this.inside(point, direction, 2 ** middle, size)) inside = middle;
      else outside = middle;
    }
    return 2 ** inside;
  }
}

/** The sides of each cone met so far, with their scratch space. */
export class Sides {
  private readonly primals = new Map<Cone | string, Side>();
  private readonly duals = new Map<Cone | string, Side>();

  of(cone: Cone, dual = false): Side {
    const known = dual ? this.duals : this.primals;
    let side = known.get(cone.key ?? cone);
    if (!side) {
      const inward = new Float64Array(cone.dimension);
      if (dual) {
        cone.barrier.gradient(this.of(cone).inward, inward);
        setScaled(inward, -1, inward);
        side = new Side(inward, cone.containsDual?.bind(cone) ?? searchTest(cone));
      } else {
        cone.interiorPoint(inward);
        side = new Side(inward, (s) => cone.barrier.value(s) < Infinity);
      }
      known.set(cone.key ?? cone, side);
    }
    return side;
  }
}

/** Tests points against any cone and its dual, with only the required oracles. Holds scratch space for each cone it meets. */
export class Membership {
  private readonly sides = new Sides();

  /** Whether the point is in the cone once moved `margin` inwards. */
  containsShifted(cone: Cone, point: Float64Array, margin: number): boolean {
    return this.sides.of(cone).contains(point, margin);
  }

  /** How far inwards the point at `offset` must move to be in the cone, to within a factor of 2. */
  violation(cone: Cone, values: Float64Array, offset = 0): number {
    return this.sides.of(cone).violation(values, offset);
  }

  dualViolation(cone: Cone, values: Float64Array, offset = 0): number {
    return this.sides.of(cone, true).violation(values, offset);
  }

  /** The direction along which `violation` measures. */
  inward(cone: Cone): Float64Array {
    return this.sides.of(cone).inward;
  }
}

function searchTest(cone: Cone): (z: Float64Array) => boolean {
  const search = new ConjugateSearch(cone);
  const point = new Float64Array(cone.dimension);
  return (z) => search.find(z, point);
}
