import { Doubles, Ints, NO_DOUBLES, NO_INTS } from '../shared/arrays';
import { copyOf, doubles, ints, record } from '../shared/heap';
import { coneKinds, coneStarts, constraintCount, kindCount, kindTraits, MATRICES } from '../shared/problem';
import { isInterior, openSide } from './host';
import { FORGIVEN, least, or } from './terms';

/** Only interior points can be recognised, so a coordinate without a size moves by this share, 2⁻²⁰⁰, of the least coordinate. */
const HAIR: f64 = FORGIVEN * FORGIVEN * FORGIVEN * FORGIVEN;

/** Up to this dimension each axis is tested. In a larger cone that would take as many tests as it has coordinates. */
const SMALL = 24;

/**
 * Measures how far points are outside a cone, or its dual, with each coordinate against its own size. The coordinates in which
 * the cone's centre is not 0 lead: they move inwards, and hold the rest, as a matrix's diagonal does.
 */
@unmanaged
export class Gauge {
  side: i32;
  dimension: i32;
  isMatrix: bool;
  centre: Doubles = NO_DOUBLES;
  /** Whether a leading coordinate's own axis lies in the cone. Absent for a matrix, where every one does, and for a large cone. */
  free: Ints = NO_INTS;

  /** Tests point + length·direction, divided by `size` so that no oracle overflows. */
  contains(point: Doubles, direction: Doubles, length: f64, size: f64): bool {
    const out = trial;
    for (let i = 0, end = this.dimension; i < end; i++) out[i] = (point[i] + length * direction[i]) / size;
    return isInterior(this.side, 0, 0) !== 0;
  }

  /** The share of their sizes by which the coordinates must move, with their `rounding` counted against them. */
  measure(given: Doubles, sizes: Doubles, rounding: Doubles): f64 {
    const centre = this.centre;
    const point = this.isMatrix ? given : copyOf(given, this.dimension);
    let top: f64 = 0;
    let smallest: f64 = 0;
    let bottom: f64 = 0;
    let holds = false;
    for (let i = 0; i < this.dimension; i++) {
      const size = sizes[i];
      top = max(top, max(size, abs(point[i])));
      smallest = least(least(smallest, abs(point[i])), size);
      if (centre[i] !== 0) bottom = least(bottom, size);
      if (point[i] !== 0 && !(point[i] * centre[i] > 0 && this.free !== NO_INTS && this.free[i])) holds = true;
    }
    if (top === 0) return 0;
    if (!(top < Infinity)) return Infinity;

    // A small power of a hair is not small, so a point gets one only if it is a sum of axes that lie in the cone.
    // A matrix's entries are held by their own row and column, which is checked below.
    const hair = holds && !this.isMatrix ? 0 : HAIR * smallest;

    let noise: f64 = 0;
    for (let i = 0, row = 0, column = 0; i < this.dimension; i++, column++) {
      if (column > row) {
        row++;
        column = 0;
      }
      let size = sizes[i];
      const error = rounding === NO_DOUBLES ? 0 : rounding[i];
      // A coordinate whose axis is not a way in may only keep pace with the least of the others.
      inward[i] = 0;
      if (centre[i] !== 0)
        inward[i] = or(this.free === NO_INTS || this.free[i] ? size : min(size, bottom), hair) * centre[i];
      // To shrink an entry is to raise the two on its diagonal by the same share.
      else if (this.isMatrix) size = sqrt(sizes[(row * (row + 3)) >> 1] * sizes[(column * (column + 3)) >> 1]);
      else {
        point[i] += copysign(error, point[i]);
        if (bottom === 0 && point[i] !== 0) return Infinity;
        continue;
      }
      if (size === 0 && (point[i] !== 0 || error > 0)) return Infinity;
      if (error > noise * size) noise = error / size;
    }
    // A large cone moves all its leading coordinates by their own sizes if that is a way in, and otherwise all by the least.
    if (this.dimension > SMALL && !this.isMatrix) {
      if (noise === 0 && this.contains(point, inward, FORGIVEN, top)) return 0;
      if (!this.contains(inward, inward, 0, top))
        for (let i = 0; i < this.dimension; i++) if (sizes[i] !== 0) inward[i] = bottom * centre[i];
    }
    return this.distance(point, noise, top);
  }

  /**
   * The size of coordinate i that puts the others' sizes on the boundary, to within a factor of 2. Where some coordinates hold
   * others, that is the unit which the cone's shape gives it. Those that are held count for a `share`, and the size is divided by
   * that again. It is 0 if the search meets no boundary below 2²⁵⁶.
   */
  balancing(i: i32, sizes: Doubles, constants: Doubles, share: f64): f64 {
    for (let k = 0; k < this.dimension; k++)
      inward[k] = copysign(or(sizes[k], constants[k]), this.centre[k]) * (this.centre[k] === 0 ? share : 1);
    inward[i] = copysign(1, this.centre[i]);
    for (let factor: f64 = 3.402823669209385e38; factor >= 2; factor = sqrt(factor))
      inward[i] *= this.contains(inward, inward, 0, 1) === (this.centre[i] === 0) ? factor : 1 / factor;
    const size = abs(inward[i]);
    return size < 1e76 ? (this.centre[i] === 0 ? size : size / share) : 0;
  }

  /** The least multiple of `inward`, less `noise`, that puts the point in the cone, overestimated by at most a factor of 2. */
  distance(point: Doubles, noise: f64, size: f64): f64 {
    if (this.contains(point, inward, FORGIVEN - noise, size)) return 0;
    let outside = FORGIVEN;
    // The bisection is on the exponent: the factors are 2³², 2¹⁶, … 2.
    for (let factor: f64 = 4294967296; factor >= 2; factor = sqrt(factor))
      if (!this.contains(point, inward, outside * factor - noise, size)) outside *= factor;
    return 2 * outside;
  }
}

/** The way in that the last measurement took: the point plus its error times this is a member. */
export let inward = NO_DOUBLES;
let trial = NO_DOUBLES;
let gauges = NO_INTS;

export function forgetGauges(): void {
  let largest = 0;
  for (let cone = 0; cone < constraintCount; cone++)
    if (coneKinds[cone] !== 0) largest = max(largest, coneStarts[cone + 1] - coneStarts[cone]);
  inward = doubles(largest, true);
  trial = doubles(largest, true);
  gauges = ints(2 * kindCount, true);
}

/** The gauge for a constraint's cone, or for its dual. */
export function gaugeOf(constraint: i32, dual: bool): Gauge {
  const side = 2 * coneKinds[constraint] + (dual as i32);
  if (gauges[side] !== 0) return changetype<Gauge>(gauges[side]);
  const dimension = coneStarts[constraint + 1] - coneStarts[constraint];
  const gauge = record<Gauge>(true);
  gauge.side = side;
  gauge.dimension = dimension;
  gauge.isMatrix = (kindTraits[side >> 1] & MATRICES) !== 0;
  gauge.centre = doubles(dimension, true);
  openSide(side, gauge.centre, trial);
  if (!gauge.isMatrix && dimension <= SMALL) {
    gauge.free = ints(dimension, true);
    inward.clear(dimension);
    for (let i = 0; i < dimension; i++) {
      if (gauge.centre[i] === 0) continue;
      inward[i] = gauge.centre[i];
      gauge.free[i] = gauge.contains(inward, gauge.centre, 1e-15, abs(gauge.centre[i])) as i32;
      inward[i] = 0;
    }
  }
  gauges[side] = changetype<i32>(gauge);
  return gauge;
}
