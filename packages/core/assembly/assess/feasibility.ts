import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { copyOf, doubles, mark, record, release } from '../shared/heap';
import { addProduct, Matrix, raiseRows } from '../shared/matrix';
import {
  A,
  b,
  coneKinds,
  coneStarts,
  constraintCount,
  G,
  H,
  h0,
  is,
  lower,
  n,
  PLAIN_SQUARES,
  upper,
  writtenConstants,
} from '../shared/problem';
import { setScaled } from '../shared/vector';
import { gaugeOf, inward } from './cone-error';
import { Multipliers } from './lagrangian';
import { noSizes, unitTerms } from './propagate';
import { FINE, functionTerms, least, ROUNDOFF, SAFETY, Tangents, TERM_SHARE, tangentsAt, USUAL } from './terms';
import { forced, shorten, Units, variableUnits } from './units';

/** Without a witness, a variable's part in a row's size is at most this many times what the constants force it to be. */
const BEYOND_FORCED: f64 = 10;
/** At a point beyond that, rounding in a cone's rows counts this many times. */
const FAR_ROUNDING: f64 = 32;
/** An amount of this many tolerances, 0.01 by default, shows in the user's own units. */
const VISIBLE: f64 = 1e6;

@unmanaged
export class Feasibility {
  /** The largest violation, each relative to the size of its row. */
  error: f64;
  /** The same, with little of the rounding counted. */
  beyondRounding: f64;
  /** The same by the usual test, whose floors depend on the units. It is measured only beside functions. */
  conventional: f64;
  /** The violations priced by the multipliers: how much objective they may have bought. */
  cost: f64;
  /** The largest violation beyond rounding that shows in the user's own units. It may be the least that an infeasible problem allows. */
  shortfall: f64;

  count(excess: f64, rounding: f64, own: f64, floor: f64, price: f64, plain: f64): void {
    const violation = excess + rounding;
    if (violation <= 0) return;
    const size = max(own, floor);
    this.error = max(this.error, violation / size);
    this.beyondRounding = max(this.beyondRounding, max(excess - rounding, SAFETY * FINE * violation) / size);
    this.conventional = max(this.conventional, violation / max(own / SAFETY, USUAL * plain));
    this.cost += violation * abs(price);
    this.shortfall = max(this.shortfall, (excess - SAFETY * rounding) / max(SAFETY * FINE * size, VISIBLE));
  }

  /** A bound that a variable passes by `excess`. */
  countBound(excess: f64, bound: f64, finest: f64, unit: f64, price: f64): void {
    this.count(excess, 0, sharpened(abs(bound), finest), unit, price, max(1, abs(bound)));
  }
}

function ifReached(term: f64, constant: f64): f64 {
  return abs(term) >= TERM_SHARE * abs(constant) ? abs(constant) : 0;
}

/** The constraints at one point. */
@unmanaged
export class Slacks {
  x: Doubles = NO_DOUBLES;
  tangents: Tangents = changetype<Tangents>(0);
  units: Units = changetype<Units>(0);
  excess: Doubles = NO_DOUBLES;
  slack: Doubles = NO_DOUBLES;
  /** The rounding error of each. */
  excessError: Doubles = NO_DOUBLES;
  slackError: Doubles = NO_DOUBLES;
  /** Scratch, with a number for each row. A large matrix has millions. */
  spare: Doubles = NO_DOUBLES;
}

/** `objective` is the size of the part of the objective that depends on x. */
export function slacksAt(x: Doubles, tangents: Tangents, objective: f64): Slacks {
  const at = record<Slacks>();
  at.x = x;
  at.tangents = tangents;
  at.excess = copyOf(b, A.rows);
  at.slack = copyOf(h0, G.rows);
  addProduct(A, x, at.excess, -1);
  addProduct(G, x, at.slack, -1);
  addProduct(H, tangents.values, at.slack, -1);

  const reached = noSizes();
  at.excessError = raiseRows(A, x, doubles(A.rows));
  at.slackError = raiseRows(G, x, doubles(G.rows));
  for (let i = 0; i < A.rows; i++) {
    reached.equalities[i] = abs(b[i]);
    at.excessError[i] *= ROUNDOFF;
  }
  for (let i = 0; i < G.rows; i++) {
    reached.rows[i] = ifReached(max(at.slackError[i], abs(h0[i] - at.slack[i])), h0[i]);
    at.slackError[i] *= ROUNDOFF;
  }
  raiseRows(H, tangents.valueErrors, at.slackError);
  for (let j = 0; j < n; j++) reached.variables[j] = least(ifReached(x[j], lower[j]), ifReached(x[j], upper[j]));
  at.units = shorten(variableUnits(reached, objective), x);
  at.spare = reached.rows;
  return at;
}

/** A point on its own, without an objective. */
export function measurePoint(x: Doubles): Feasibility {
  return measure(slacksAt(x, tangentsAt(x, NO_DOUBLES), 0), true, null);
}

/**
 * A far point has large terms, which could hide a contradiction among small constants. So they count in full only beside
 * a `witness` that is feasible without them. The origin serves, when it is feasible.
 */
export function measureFeasibility(at: Slacks, prices: Multipliers, witness: Doubles): Feasibility {
  const alone = measure(at, true, prices);
  let isFar = false;
  for (let j = 0; j < n; j++)
    if (max(TERM_SHARE * abs(at.x[j]), at.units.lent[j]) > BEYOND_FORCED * forced[j]) isFar = true;
  if (alone.error === 0 || !isFar) return alone;
  const far = measure(at, false, prices);
  if (!(far.error < alone.error)) return alone;
  far.error = max(far.error, measurePoint(witness === NO_DOUBLES ? nearestToOrigin() : witness).error);
  return far.error < alone.error ? far : alone;
}

function nearestToOrigin(): Doubles {
  const point = doubles(n);
  for (let j = 0; j < n; j++) point[j] = min(upper[j], max(lower[j], 0));
  return point;
}

/** Where the tolerance on a size would blur the `finest` constant beside it, that size excuses little more than its rounding. */
function sharpened(size: f64, finest: f64): f64 {
  return finest > 0 ? min(size, max(finest / (FINE * TERM_SHARE), FINE * size)) : size;
}

/** What each row's constant counts for. A big M that its term cancels must not hide the rest of the row. */
function constantSizes(M: Matrix, constants: Doubles, units: Units, out: Doubles): Doubles {
  const marked = mark();
  const finest = unitTerms(M, units.finest, true);
  for (let i = 0; i < M.rows; i++) out[i] = sharpened(abs(constants[i]), finest[i]);
  release(marked);
  return out;
}

/** With `capped` set, no variable counts for much more than the constants force it to be. */
function measure(at: Slacks, capped: bool, prices: Multipliers | null): Feasibility {
  const found = record<Feasibility>();
  const marked = mark();
  const x = at.x;
  const counted = doubles(n);
  const units = doubles(n);
  let far = false;
  for (let j = 0; j < n; j++) {
    const size = TERM_SHARE * abs(x[j]);
    const cap = capped ? BEYOND_FORCED * forced[j] : Infinity;
    const finest = at.units.finest[j];
    counted[j] = min(sharpened(size, finest), cap);
    units[j] = min(sharpened(at.units.lent[j], finest), cap);
    if (size > cap) far = true;

    if (x[j] < lower[j]) found.countBound(lower[j] - x[j], lower[j], finest, units[j], prices ? prices.lower[j] : 0);
    if (x[j] > upper[j]) found.countBound(x[j] - upper[j], upper[j], finest, units[j], prices ? prices.upper[j] : 0);
    if (!(abs(x[j]) < Infinity)) found.error = found.beyondRounding = Infinity;
  }

  // The conventional test's floor is a row's constant, or its largest coefficient up to 1.
  const largestInEquality = doubles(A.rows);
  const largestInRow = H.count > 0 ? doubles(G.rows) : h0;
  if (H.count > 0) {
    const ones = doubles(n + H.columns).fill(1, n + H.columns);
    raiseRows(A, ones, largestInEquality);
    raiseRows(H, ones, raiseRows(G, ones, largestInRow));
  }

  const equalitySizes = raiseRows(A, counted, constantSizes(A, b, at.units, doubles(A.rows)));
  const equalityFloors = unitTerms(A, units);
  for (let i = 0; i < A.rows; i++) {
    const plain = max(abs(b[i]), min(1, largestInEquality[i]));
    const price = prices ? prices.y[i] : 0;
    found.count(abs(at.excess[i]), at.excessError[i], equalitySizes[i], equalityFloors[i], price, plain);
  }

  const inEqualities = found.error;

  // Rounding is only estimated, and a cone's test adds its own. Far out, what that leaves over could hide a contradiction.
  // An equality has no slack to absorb its rounding, so it needs no such margin.
  const rounding = far ? doubles(G.rows) : at.slackError;
  if (far) setScaled(G.rows, rounding, FAR_ROUNDING, at.slackError);
  const sizes = constantSizes(G, h0, at.units, at.spare);
  // A sum of squares keeps its digits at any distance from the origin, so its terms excuse little more than rounding.
  const inner = functionTerms(at.tangents, counted);
  for (let k = 0; k < H.columns; k++)
    if (is(k, PLAIN_SQUARES)) inner[k] = max(FINE * inner[k], abs(writtenConstants[k]));
  raiseRows(H, inner, raiseRows(G, counted, sizes));
  const floors = unitTerms(G, units);
  for (let cone = 0; cone < constraintCount; cone++) {
    const start = coneStarts[cone];
    const end = coneStarts[cone + 1];
    if (coneKinds[cone] === 0) {
      for (let i = start; i < end; i++) {
        const plain = max(abs(h0[i]), min(1, largestInRow[i]));
        found.count(-at.slack[i], rounding[i], sizes[i], floors[i], prices ? prices.z[i] : 0, plain);
      }
      continue;
    }
    for (let i = start; i < end; i++) sizes[i] = max(sizes[i], floors[i]);
    const error = gaugeOf(cone, false).measure(at.slack.from(start), sizes.from(start), rounding.from(start));
    let price: f64 = 0;
    if (prices && error > 0) for (let i = start; i < end; i++) price += inward[i - start] * prices.z[i];
    found.count(error, 0, 1, 0, price, 1 / USUAL);
  }
  // A function's terms grow without limit. Beside them no rounding is excused, and a point must be all but inside its cones.
  if (H.count > 0) found.beyondRounding = found.error > inEqualities ? found.error / TERM_SHARE : found.error;
  release(marked);
  return found;
}
