import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { doubles, record } from '../shared/heap';
import { addProduct, raiseRows } from '../shared/matrix';
import {
  A,
  c,
  coneKinds,
  coneStarts,
  constraintCount,
  G,
  H,
  is,
  lower,
  n,
  roots,
  SKETCHED,
  sense,
  slopes,
  USED,
  upper,
  weights,
} from '../shared/problem';
import { magnitudes, maxAbs } from '../shared/vector';
import { gaugeOf } from './cone-error';
import { measurePoint } from './feasibility';
import { recede } from './host';
import { Assessment, FINE, FORGIVEN, functionTerms, least, or, SAFETY, TERM_SHARE, tangentsAt } from './terms';
import { slopeUnits } from './units';

/** `primal` is the error of the point, and `dual` that of the ray. */
export function assessUnboundedness(x: Doubles, ray: Doubles): Assessment {
  const found = record<Assessment>();
  const point = measurePoint(x);
  found.primal = point.error;
  found.strict = point.beyondRounding;
  found.dual = maxAbs(n, ray) > 0 ? rayError(ray) : Infinity;
  return found;
}

function worse(error: f64, violation: f64, size: f64): f64 {
  return violation <= 0 ? error : max(error, violation / size);
}

/** Each row's violation is compared with its own terms alone, so a problem whose optimum is merely far away does not pass. */
function rayError(d: Doubles): f64 {
  const growth = doubles(H.columns);
  // A function's slope along its flat directions is the same everywhere, and its terms are those at the origin.
  const growthTerms = functionTerms(tangentsAt(doubles(n), NO_DOUBLES), d);
  let error = TERM_SHARE * recede(d, growth, 0);
  let change: f64 = 0;
  let terms: f64 = 0;
  for (let k = 0; k < H.columns; k++) {
    if (!is(k, USED)) continue;
    if (growth[k] === 0) growthTerms[k] = 0;
    change += weights[k] * growth[k];
    terms += abs(weights[k]) * growthTerms[k];
  }
  for (let j = 0; j < n; j++) {
    change += c[j] * d[j];
    terms += abs(c[j] * d[j]);
    if ((d[j] < 0 && lower[j] > -Infinity) || (d[j] > 0 && upper[j] < Infinity)) error = max(error, 1);
  }

  const excess = doubles(A.rows);
  const equalityTerms = raiseRows(A, d, doubles(A.rows));
  addProduct(A, d, excess, 1);
  for (let i = 0; i < A.rows; i++) error = worse(error, abs(excess[i]), equalityTerms[i]);

  const slack = doubles(G.rows);
  const sizes = raiseRows(H, growthTerms, raiseRows(G, d, doubles(G.rows)));
  addProduct(G, d, slack, -1);
  addProduct(H, growth, slack, -1);
  for (let cone = 0; cone < constraintCount; cone++) {
    const start = coneStarts[cone];
    if (coneKinds[cone] !== 0)
      error = worse(error, gaugeOf(cone, false).measure(slack.from(start), sizes.from(start), NO_DOUBLES), 1);
    else for (let i = start; i < coneStarts[cone + 1]; i++) error = worse(error, -slack[i], sizes[i]);
  }
  // Beside a curved boundary, a violation can buy an improvement of its square root. It can also be far larger than the
  // entries that have costs, and is then worth what the costs lend to the rest.
  const improvement = -sense * change;
  const violation = error + FORGIVEN;
  if (!(improvement > sqrt(violation) * terms)) return Infinity;
  const units = slopeUnits(costsThroughFunctions());
  let worth: f64 = 0;
  for (let j = 0; j < n; j++) worth += units[j] * abs(d[j]);
  return improvement > SAFETY * violation * worth ? error / FINE : Infinity;
}

/** Each variable's cost, or else what the costs of a function's other variables suggest for it. */
function costsThroughFunctions(): Doubles {
  const costs = magnitudes(n, c);
  for (let k = 0; k < H.columns; k++) {
    if (!is(k, SKETCHED)) continue;
    lendCosts(k, slopes.values, abs(weights[k]), costs);
    lendCosts(k, roots, 0, costs);
  }
  return costs;
}

function lendCosts(k: i32, coefficients: Doubles, weight: f64, costs: Doubles): void {
  const support = slopes.indices;
  const end = slopes.starts[k + 1];
  let price = weight;
  for (let p = slopes.starts[k]; p < end; p++) price = least(price, abs(c[support[p]]) / or(abs(coefficients[p]), 0));
  for (let p = slopes.starts[k]; p < end; p++)
    costs[support[p]] = or(costs[support[p]], price * or(abs(coefficients[p]), 0));
}
