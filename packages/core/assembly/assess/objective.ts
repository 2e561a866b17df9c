import { Doubles } from '../shared/arrays';
import { doubles, record } from '../shared/heap';
import { c, constant, H, HAS_DOMAIN, is, n, sketchValues, slopes, weights } from '../shared/problem';
import { functionTerms, least, or, ROUNDOFF, Tangents, TERM_SHARE } from './terms';
import { curvatures, forced, slopeUnits, Units } from './units';

/** The objective at one point. */
@unmanaged
export class Objective {
  value: f64;
  /** The rounding error of the value. */
  error: f64;
  /** The size of the part that depends on x, and of the terms at the origin. */
  variation: f64;
  atOrigin: f64;
}

export function objectiveAt(x: Doubles, tangents: Tangents): Objective {
  const objective = record<Objective>();
  objective.value = constant;
  objective.atOrigin = abs(constant);
  for (let k = 0; k < H.columns; k++) {
    if (weights[k] === 0) continue;
    objective.value += weights[k] * tangents.values[k];
    objective.error += abs(weights[k]) * tangents.valueErrors[k];
    objective.atOrigin += abs(weights[k] * sketchValues[k]);
  }
  for (let j = 0; j < n; j++) {
    objective.value += c[j] * x[j];
    objective.error += ROUNDOFF * abs(c[j] * x[j]);
  }
  objective.variation = abs(objective.value - constant);
  return objective;
}

/** The sum of the objective's terms. A variable that has drifted far beyond its unit does not count in full. */
export function objectiveTerms(x: Doubles, tangents: Tangents, units: Units): f64 {
  const counted = doubles(n);
  let sum = abs(constant);
  for (let j = 0; j < n; j++) {
    counted[j] = min(abs(x[j]), units.typical[j] / TERM_SHARE);
    sum += abs(c[j]) * counted[j];
  }
  const inner = functionTerms(tangents, counted);
  for (let k = 0; k < H.columns; k++) if (weights[k] !== 0) sum += abs(weights[k]) * inner[k];
  return sum;
}

/** Each variable's unit of slope, from the objective's: at x, and for a quadratic term also one unit away. */
export function objectiveSlopeUnits(tangents: Tangents, units: Units): Doubles {
  const costs = doubles(n);
  for (let j = 0; j < n; j++) costs[j] = abs(c[j]) + (curvatures[j] > 0 ? 2 * curvatures[j] * units.lent[j] : 0);
  for (let k = 0; k < H.columns; k++) {
    for (let p = slopes.starts[k]; weights[k] !== 0 && p < slopes.starts[k + 1]; p++) {
      // A gradient may grow without limit towards a domain's edge, while the objective does not. That must excuse no other slope.
      const most = is(k, HAS_DOMAIN) ? abs(slopes.values[p]) : Infinity;
      costs[slopes.indices[p]] += abs(weights[k]) * min(most, abs(tangents.gradients[p]));
    }
  }
  return slopeUnits(costs);
}

/**
 * An optimum of 0 has no size of its own. An amount of objective is then measured by how far a variable must move to bring it
 * about, as a share of its finest unit, for the variable that must move furthest. One that meets no constant has
 * no such unit. Its cone's constants may cancel each other, and they count for what the multipliers have priced them at.
 */
export function shareOfUnit(units: Units, amount: f64, priced: f64): f64 {
  let linear: f64 = 0;
  let quadratic: f64 = 0;
  for (let j = 0; j < n; j++) {
    const cancelled = forced[j] < Infinity ? min(forced[j], least(0, priced / abs(c[j]))) : 0;
    const unit = or(units.finest[j], max(units.typical[j], cancelled));
    linear = least(linear, abs(c[j]) * unit);
    quadratic = least(quadratic, curvatures[j] * unit * unit);
  }
  return linear > 0 ? amount / linear : sqrt(amount / quadratic);
}
