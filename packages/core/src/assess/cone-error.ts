import type { Cone } from '../contracts/cone.js';
import { triangleIndex } from '../input/layout.js';
import { type Side, Sides } from '../numeric/membership.js';
import { perProblem } from '../numeric/memo.js';
import { zeros } from '../numeric/scratch.js';
import { least } from './propagate.js';

/** Only interior points can be recognised, so a coordinate without a size moves by this share of the least coordinate. */
const HAIR = 2 ** -200;

/**
 * Measures how far points are outside a cone, or its dual, with each coordinate against its own size. The coordinates in which
 * the cone's centre is not 0 lead: they move inwards, and hold the rest, as a matrix's diagonal does.
 */
class Gauge {
  /** The way in that the last measurement took: the point plus its error times this is a member. */
  readonly inward: Float64Array;
  private readonly point: Float64Array;
  /** Whether a leading coordinate's own axis lies in the cone. */
  private readonly free: Uint8Array;

  constructor(
    private readonly cone: Cone,
    private readonly side: Side,
  ) {
    this.inward = zeros(cone.dimension);
    this.point = zeros(cone.dimension);
    this.free = new Uint8Array(cone.dimension);
    for (let i = 0; i < cone.dimension; i++) {
      if (side.inward[i] === 0) continue;
      if (cone.side === undefined) this.point.fill(0)[i] = side.inward[i];
      this.free[i] = Number(cone.side !== undefined || side.contains(this.point, 1e-15));
    }
  }

  /** The share of their sizes by which the coordinates from `offset` must move, with their `rounding` counted against them. */
  measure(offset: number, values: Float64Array, sizes: Float64Array, rounding?: Float64Array): number {
    const { point, inward, free, cone } = this;
    const centre = this.side.inward;
    let top = 0;
    let smallest = 0;
    let bottom = 0;
    let holding = Infinity;
    for (let i = 0; i < point.length; i++) {
      const size = sizes[offset + i];
      point[i] = values[offset + i];
      top = Math.max(top, size, Math.abs(point[i]));
      smallest = least(least(smallest, Math.abs(point[i])), size);
      if (centre[i] === 0) continue;
      bottom = least(bottom, size);
      holding = Math.min(holding, size);
    }
    if (top === 0) return 0;
    if (!(top < Infinity)) return Infinity;

    let noise = 0;
    for (let i = 0, row = 0, column = 0; i < point.length; i++, column++) {
      if (column > row) [row, column] = [row + 1, 0];
      let size = sizes[offset + i];
      // A coordinate whose axis is not a way in may only keep pace with the least of the others.
      if (centre[i] !== 0) inward[i] = ((free[i] ? size : Math.min(size, bottom)) || HAIR * smallest) * centre[i];
      else if (cone.side === undefined) size = holding;
      else size = Math.sqrt(sizes[offset + triangleIndex(row, row)] * sizes[offset + triangleIndex(column, column)]);
      const error = rounding ? rounding[offset + i] : 0;
      if (size === 0 && (point[i] !== 0 || error > 0)) return Infinity;
      if (error > noise * size) noise = error / size;
    }
    for (let i = 0; noise > 0 && i < point.length; i++) point[i] -= noise * inward[i];
    return this.side.distanceAlong(point, inward, top);
  }
}

/** The gauge for a cone of the problem, or for its dual. */
export const gaugesOf = perProblem(() => {
  const sides = new Sides();
  const gauges = new Map<Side, Gauge>();
  return (cone: Cone, dual: boolean): Pick<Gauge, 'measure' | 'inward'> => {
    const side = sides.of(cone, dual);
    let gauge = gauges.get(side);
    if (!gauge) {
      gauge = new Gauge(cone, side);
      gauges.set(side, gauge);
    }
    return gauge;
  };
});
