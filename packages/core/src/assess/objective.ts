import type { Problem } from '../contracts/problem.js';
import { zeros } from '../numeric/scratch.js';
import { least } from './propagate.js';
import { sketchOf } from './sketch.js';
import { functionTerms, ROUNDOFF, type Tangents, TERM_SHARE } from './terms.js';
import { forcedSizes, linearSlopeUnits, objectiveCoefficients, slopeUnits, type Units } from './units.js';

/** The objective at one point, and the sizes that errors in it are measured against. */
export class Objective {
  readonly value: number;
  /** The rounding error of the value. */
  readonly error: number;
  /** The size of the part that depends on x, and of the terms at the origin. */
  readonly variation: number;
  readonly atOrigin: number;

  constructor(
    private readonly problem: Problem,
    private readonly x: Float64Array,
    private readonly tangents: Tangents,
  ) {
    const { c, weights, constant } = problem;
    const sketches = sketchOf(problem);
    let value = constant;
    let error = 0;
    let atOrigin = Math.abs(constant);
    for (let k = 0; k < weights.length; k++) {
      const tangent = tangents[k];
      if (!tangent || weights[k] === 0) continue;
      value += weights[k] * tangent.value;
      error += Math.abs(weights[k]) * tangent.valueError;
      atOrigin += Math.abs(weights[k] * (sketches[k]?.value ?? 0));
    }
    for (let j = 0; j < x.length; j++) {
      value += c[j] * x[j];
      error += ROUNDOFF * Math.abs(c[j] * x[j]);
    }
    this.value = value;
    this.error = error;
    this.variation = Math.abs(value - constant);
    this.atOrigin = atOrigin;
  }

  /** The sum of its terms. A variable that has drifted far beyond its unit does not count in full. */
  terms({ typical }: Units): number {
    const { problem, x } = this;
    const { c, weights } = problem;
    const counted = zeros(x.length);
    let sum = Math.abs(problem.constant);
    for (let j = 0; j < x.length; j++) {
      counted[j] = Math.min(Math.abs(x[j]), typical[j] / TERM_SHARE);
      sum += Math.abs(c[j]) * counted[j];
    }
    if (weights.every((weight) => weight === 0)) return sum;
    const inner = functionTerms(problem, this.tangents, counted);
    for (let k = 0; k < weights.length; k++) if (weights[k] !== 0) sum += Math.abs(weights[k]) * inner[k];
    return sum;
  }

  /** Each variable's unit of slope, from the objective's: at x, and for a quadratic term also one unit away. */
  slopeUnits({ lent }: Units): Float64Array {
    const { functions, weights } = this.problem;
    if (weights.every((weight) => weight === 0)) return linearSlopeUnits(this.problem);
    const { linear, quadratic } = objectiveCoefficients(this.problem);
    const costs = zeros(lent.length);
    for (let j = 0; j < costs.length; j++) costs[j] = linear[j] + 2 * quadratic[j] * lent[j];
    for (let k = 0; k < weights.length; k++) {
      const { support } = functions[k];
      const gradient = this.tangents[k]?.gradient;
      for (let p = 0; gradient && weights[k] !== 0 && p < support.length; p++)
        costs[support[p]] += Math.abs(weights[k] * gradient[p]);
    }
    return slopeUnits(this.problem, costs);
  }

  /**
   * An optimum of 0 has no size of its own. An amount of objective is then measured by how far a variable must move to bring it
   * about, as a share of its finest unit, for the variable that must move furthest. One that meets no constant has
   * no such unit. Its cone's constants may cancel each other, and they count for what the multipliers have `priced` them at.
   */
  shareOfUnit({ finest, typical }: Units, amount: number, priced: number): number {
    const coefficients = objectiveCoefficients(this.problem);
    const forced = forcedSizes(this.problem);
    let linear = 0;
    let quadratic = 0;
    for (let j = 0; j < typical.length; j++) {
      const cancelled = forced[j] < Infinity ? Math.min(forced[j], least(0, priced / coefficients.linear[j])) : 0;
      const unit = finest[j] || Math.max(typical[j], cancelled);
      linear = least(linear, coefficients.linear[j] * unit);
      quadratic = least(quadratic, coefficients.quadratic[j] * unit * unit);
    }
    return linear > 0 ? amount / linear : Math.sqrt(amount / quadratic);
  }
}
