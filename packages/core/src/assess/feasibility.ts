import type { Multipliers } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { perProblem } from '../numeric/memo.js';
import { copyOf, zeros } from '../numeric/scratch.js';
import { addProduct } from '../numeric/sparse.js';
import { nearestWithinBounds } from '../numeric/terms.js';
import { gaugesOf } from './cone-error.js';
import { least, noSizes, unitTerms } from './propagate.js';
import {
  FINE,
  functionTerms,
  magnitudes,
  ROUNDOFF,
  raiseRows,
  SAFETY,
  type Tangents,
  TERM_SHARE,
  tangentsAt,
  USUAL,
} from './terms.js';
import { forcedSizes, type Units, variableUnits } from './units.js';

/** Without a witness, a variable's part in a row's size is at most this many times what the constants force it to be. */
const BEYOND_FORCED = 10;
const FAR_DOUBT = 32;

export interface Feasibility {
  /** The largest violation, each relative to the size of its row. */
  readonly error: number;
  /** The same by the usual test, whose floors depend on the units. */
  readonly conventional: number;
  /** The violations priced by the multipliers: how much objective they may have bought. */
  readonly cost: number;
}

/** For the conventional test: each row's constant, or its largest coefficient up to 1. */
const usualSizes = perProblem(({ A, b, G, H, h0 }) => {
  const ones = zeros(Math.max(A.columns, H.columns)).fill(1);
  const [equalities, rows] = [
    raiseRows(A, ones, zeros(b.length)),
    raiseRows(H, ones, raiseRows(G, ones, zeros(h0.length))),
  ];
  for (let i = 0; i < b.length; i++) equalities[i] = Math.max(Math.abs(b[i]), Math.min(1, equalities[i]));
  for (let i = 0; i < h0.length; i++) rows[i] = Math.max(Math.abs(h0[i]), Math.min(1, rows[i]));
  return { equalities, rows };
});

/** The constraints at one point. */
export class Slacks {
  readonly units: Units;
  private readonly excess: Float64Array;
  private readonly slack: Float64Array;
  /** The rounding error of each. */
  private readonly excessError: Float64Array;
  private readonly slackError: Float64Array;

  /** `objective` is the size of the part of the objective that depends on x. */
  constructor(
    private readonly problem: Problem,
    private readonly x: Float64Array,
    private readonly tangents: Tangents = tangentsAt(problem, x),
    objective = 0,
  ) {
    const { A, b, G, H, h0, lower, upper } = problem;
    [this.excess, this.slack] = [copyOf(b), copyOf(h0)];
    addProduct(A, x, this.excess, -1);
    addProduct(G, x, this.slack, -1);
    addProduct(H, copyOf(tangents.map((tangent) => tangent?.value ?? 0)), this.slack, -1);

    const reached = noSizes(problem);
    const ifReached = (term: number, constant: number) =>
      Math.abs(term) >= TERM_SHARE * Math.abs(constant) ? Math.abs(constant) : 0;
    this.excessError = raiseRows(A, x, zeros(b.length));
    this.slackError = raiseRows(G, x, zeros(h0.length));
    for (let i = 0; i < b.length; i++) {
      reached.equalities[i] = Math.abs(b[i]);
      this.excessError[i] *= ROUNDOFF;
    }
    for (let i = 0; i < h0.length; i++) {
      reached.rows[i] = ifReached(Math.max(this.slackError[i], Math.abs(h0[i] - this.slack[i])), h0[i]);
      this.slackError[i] *= ROUNDOFF;
    }
    raiseRows(H, copyOf(tangents.map((tangent) => tangent?.valueError ?? 0)), this.slackError);
    for (let j = 0; j < x.length; j++)
      reached.variables[j] = least(ifReached(x[j], lower[j]), ifReached(x[j], upper[j]));
    this.units = variableUnits(problem, reached, objective);
  }

  /**
   * A far point has large terms, which could hide a contradiction among small constants. So they count in full only beside
   * a `witness` that is feasible without them. The origin serves, when it is feasible.
   */
  feasibility(prices?: Multipliers, witness?: Float64Array): Feasibility {
    const { problem, x } = this;
    const alone = this.measure(true, prices);
    const forced = forcedSizes(problem);
    const isFar = (size: number, j: number) =>
      Math.max(TERM_SHARE * Math.abs(x[j]), this.units.lent[j]) > BEYOND_FORCED * size;
    if (alone.error === 0 || !forced.some(isFar)) return alone;
    const far = this.measure(false, prices);
    if (!(far.error < alone.error)) return alone;
    const error = Math.max(far.error, new Slacks(problem, witness ?? nearestWithinBounds(problem)).measure(true).error);
    return error < alone.error ? { ...far, error } : alone;
  }

  /** With `capped` set, no variable counts for much more than the constants force it to be. */
  measure(capped: boolean, prices?: Multipliers): Feasibility {
    const { problem, x, excess, slack, excessError } = this;
    const { A, b, G, H, h0, lower, upper } = problem;
    const { finest, lent } = this.units;
    const forced = forcedSizes(problem);
    const [counted, units] = [zeros(x.length), zeros(x.length)];
    let far = false;
    for (let j = 0; j < x.length; j++) {
      const size = TERM_SHARE * Math.abs(x[j]);
      const cap = capped ? BEYOND_FORCED * forced[j] : Infinity;
      // Where the tolerance would blur a constant beside it, a variable's terms excuse little more than their rounding.
      const sharp = finest[j] > 0 ? Math.max(finest[j] / (FINE * TERM_SHARE), FINE * size) : size;
      counted[j] = Math.min(size, sharp, cap);
      units[j] = Math.min(lent[j], cap);
      far ||= size > cap;
    }
    // Rounding is only estimated, and a cone's test adds its own. Far out, what that leaves over could hide a contradiction.
    // An equality has no slack to absorb its rounding, so it needs no such doubt.
    const slackError = far ? this.slackError.map((error) => FAR_DOUBT * error) : this.slackError;

    const usual = usualSizes(problem);
    const found = { error: 0, conventional: 0, cost: 0 };
    const count = (violation: number, own: number, floor: number, price: number, plain: number) => {
      if (violation <= 0) return;
      found.error = Math.max(found.error, violation / Math.max(own, floor));
      found.conventional = Math.max(found.conventional, violation / Math.max(own / SAFETY, USUAL * plain));
      found.cost += violation * Math.abs(price);
    };
    for (let j = 0; j < x.length; j++) {
      if (x[j] < lower[j])
        count(
          lower[j] - x[j],
          Math.abs(lower[j]),
          units[j],
          prices ? prices.lower[j] : 0,
          Math.max(1, Math.abs(lower[j])),
        );
      if (x[j] > upper[j])
        count(
          x[j] - upper[j],
          Math.abs(upper[j]),
          units[j],
          prices ? prices.upper[j] : 0,
          Math.max(1, Math.abs(upper[j])),
        );
      if (!Number.isFinite(x[j])) found.error = Infinity;
    }

    const equalitySizes = raiseRows(A, counted, magnitudes(b));
    const equalityFloors = unitTerms(A, units);
    for (let i = 0; i < b.length; i++)
      count(
        Math.abs(excess[i]) + excessError[i],
        equalitySizes[i],
        equalityFloors[i],
        prices ? prices.y[i] : 0,
        usual.equalities[i],
      );

    const sizes = raiseRows(H, functionTerms(problem, this.tangents, counted), raiseRows(G, counted, magnitudes(h0)));
    const floors = unitTerms(G, units);
    const gauges = gaugesOf(problem);
    for (const { cone, offset } of problem.constraints) {
      const end = offset + cone.dimension;
      if (cone.componentwise) {
        for (let i = offset; i < end; i++)
          count(slackError[i] - slack[i], sizes[i], floors[i], prices ? prices.z[i] : 0, usual.rows[i]);
        continue;
      }
      for (let i = offset; i < end; i++) sizes[i] = Math.max(sizes[i], floors[i]);
      const gauge = gauges(cone, false);
      const error = gauge.measure(offset, slack, sizes, slackError);
      let price = 0;
      for (let i = offset; prices && error > 0 && i < end; i++) price += gauge.inward[i - offset] * prices.z[i];
      count(error, 1, 0, price, 1 / USUAL);
    }
    return found;
  }
}
