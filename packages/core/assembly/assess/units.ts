// Sizes that the data lend to variables which have none of their own. Each changes with the units as what it measures does.
import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { copyOf, doubles, mark, record, release } from '../shared/heap';
import { addProduct, raiseRows } from '../shared/matrix';
import {
  A,
  AFFINE,
  b,
  c,
  coneKinds,
  coneStarts,
  constraintCount,
  G,
  H,
  HAS_DOMAIN,
  h0,
  is,
  lower,
  n,
  QUADRATIC,
  roots,
  SKETCHED,
  sketchValues,
  slopes,
  upper,
  weights,
} from '../shared/problem';
import { hasZero } from '../shared/vector';
import { noSizes, noSuggestions, propagate, Sizes, Suggestions } from './propagate';
import { FINE, least, or, TERM_SHARE } from './terms';

/** A square or a power of what is left of a constant can be this much smaller than that of the constant, and still show. */
const SHRUNK: f64 = FINE * FINE;

/** The most that the constants could force each variable to be. A limit that the origin meets forces nothing. */
export let forced = NO_DOUBLES;
/** The same, before the functions pass sizes on to their rows. */
let forcedLinearly = NO_DOUBLES;
/** Along each variable alone, the coefficient of the objective's quadratic terms. */
export let curvatures = NO_DOUBLES;
/** The least amount of each variable that matters beside any bound or inequality, or else beside its neighbours' limits. */
let limits = NO_DOUBLES;
/** The least and the largest size that the constants inside the functions suggest for each variable. */
let functionLows = NO_DOUBLES;
let functionHighs = NO_DOUBLES;

/** Finds the above, once for each problem. */
export function findUnits(): void {
  const marked = mark();
  curvatures = doubles(n, true);
  limits = doubles(n, true);
  readFunctions();
  findLimits();
  forced = copyOf(findForcedSizes(), n, true);
  release(marked);
}

function readFunctions(): void {
  const suggestions = noSuggestions(n);
  const support = slopes.indices;
  for (let k = 0; k < H.columns; k++) {
    // One with a domain may be sketched at an arbitrary distance from its edge, and −log x has no unit of its own.
    if (!is(k, SKETCHED) || is(k, HAS_DOMAIN)) continue;
    const value = sketchValues[k];
    const end = slopes.starts[k + 1];
    // How far a variable must move to make up for the constant or for a slope.
    const weight = is(k, QUADRATIC) ? abs(weights[k]) : 0;
    let reach = sqrt(2 * abs(value));
    for (let p = slopes.starts[k]; p < end; p++) {
      const slope = abs(slopes.values[p]) + (weight > 0 ? abs(c[support[p]]) / weight : 0);
      if (roots[p] > 0 && slope > reach * roots[p]) reach = slope / roots[p];
      if (weight > 0) curvatures[support[p]] += (weight * roots[p] * roots[p]) / 2;
    }
    // Along a flat direction of a parabola the constant says nothing, since it may be the square of a shift.
    // Any other function may bend long before its curvature here says so, or its slope, and the shorter length counts.
    const isParabola = is(k, QUADRATIC) && !is(k, AFFINE);
    let room: f64 = 0;
    for (let q = H.starts[k]; isParabola && q < H.starts[k + 1]; q++)
      room = least(room, abs(h0[H.indices[q]] / H.values[q]));
    for (let p = slopes.starts[k]; p < end; p++) {
      const slope = abs(slopes.values[p]);
      limits[support[p]] = least(limits[support[p]], sqrt(2 * room) / roots[p]);
      suggestions.add(support[p], isParabola ? reach / roots[p] : min(abs(value) / slope, slope / roots[p] / roots[p]));
    }
  }
  functionLows = copyOf(suggestions.lows, n, true);
  functionHighs = copyOf(suggestions.highs, n, true);
}

function findLimits(): void {
  const sizes = noSizes();
  sizes.variables = limits;
  for (let j = 0; j < n; j++) {
    let limit = least(least(limits[j], abs(lower[j])), abs(upper[j]));
    for (let p = G.starts[j]; p < G.starts[j + 1]; p++) limit = least(limit, abs(h0[G.indices[p]] / G.values[p]));
    limits[j] = limit;
  }
  if (H.columns > 0) propagate(sizes, false);
}

/** A function or a cone's shape can suggest a unit far past a limit that the variable must keep to, though x is nowhere near either. */
export function shorten(units: Units, x: Doubles): Units {
  for (let j = 0; j < n; j++) {
    if (limits[j] === 0 || (units.finest[j] > 0 && functionHighs[j] === 0)) continue;
    const most = max(limits[j], abs(x[j]));
    units.typical[j] = min(units.typical[j], most);
    units.lent[j] = min(units.lent[j], most);
    units.finest[j] = min(units.finest[j], limits[j]);
  }
  return units;
}

/** What the functions, the variables' own sizes and the rows' suggest. */
function suggestedSizes(sizes: Sizes): Suggestions {
  const suggestions = noSuggestions(n);
  suggestions.lows.copy(functionLows, n);
  suggestions.highs.copy(functionHighs, n);
  for (let j = 0; j < n; j++) {
    suggestions.add(j, sizes.variables[j]);
    suggestions.addFromRows(j, A, sizes.equalities);
    suggestions.addFromRows(j, G, sizes.rows);
  }
  return suggestions;
}

@unmanaged
export class Units {
  /** The amount of each variable that matters beside the constants nearest to it. */
  typical: Doubles = NO_DOUBLES;
  /** The least that matters beside a constant of one of its own rows, bounds or functions. */
  finest: Doubles = NO_DOUBLES;
  /** The typical unit, or else the amount that matters in the objective, if that is more. A long chain can wear the former away. */
  lent: Doubles = NO_DOUBLES;
}

/**
 * `reached` holds the constants that the point comes near. Any other may be loose, and says nothing. A certificate must hold wherever
 * they could put a variable, so it takes the largest suggestion. A cone's shape can raise a unit to a high power, so there it comes last.
 */
export function variableUnits(reached: Sizes, objective: f64, ofCertificate: bool = false): Units {
  const suggestions = suggestedSizes(reached);
  const typical = reached.variables;
  const units = record<Units>();
  units.typical = units.lent = typical;
  units.finest = suggestions.lows;
  for (let j = 0; j < n; j++) typical[j] = suggestions.choose(j, ofCertificate);
  if (!hasZero(n, typical)) return units;

  if (ofCertificate) propagate(reached, false);
  propagate(reached, false, ofCertificate ? 1 : SHRUNK);
  units.lent = copyOf(typical, n);
  for (let j = 0; j < n; j++) {
    if (units.finest[j] > 0) continue;
    // Only the cones' own shapes tie such a variable to the constants, and they may shrink it by many orders.
    if (typical[j] === 0) typical[j] = least(0, or(FINE * forcedLinearly[j], SHRUNK * forced[j]));
    const inObjective = least(least(0, objective / abs(c[j])), sqrt(objective / curvatures[j]));
    units.lent[j] = max(typical[j], TERM_SHARE * inObjective);
  }
  return units;
}

function findForcedSizes(): Doubles {
  const sizes = noSizes();
  const variables = sizes.variables;
  const rows = sizes.rows;
  const values = doubles(H.columns);
  for (let i = 0; i < A.rows; i++) sizes.equalities[i] = abs(b[i]);
  rows.copy(h0, G.rows);
  for (let k = 0; k < H.columns; k++) if (is(k, AFFINE)) values[k] = sketchValues[k];
  addProduct(H, values, rows, -1);
  for (let cone = 0; cone < constraintCount; cone++) {
    for (let i = coneStarts[cone]; i < coneStarts[cone + 1]; i++)
      rows[i] = coneKinds[cone] === 0 ? max(0, -rows[i]) : abs(rows[i]);
  }
  for (let j = 0; j < n; j++) variables[j] = max(0, max(lower[j], -upper[j]));
  const direct = suggestedSizes(sizes).highs;
  variables.copy(direct, n);
  propagate(sizes, true, 1);
  propagate(sizes, true);
  if (hasZero(n, direct)) balanceEqualities(variables, direct);
  forcedLinearly = copyOf(variables, n, true);
  if (!hasZero(n, variables)) return variables;

  // A function passes on to its rows what its variables are forced to be.
  for (let k = 0; k < H.columns; k++) {
    values[k] = 0;
    if (!is(k, SKETCHED) || H.isEmpty(k)) continue;
    values[k] = abs(sketchValues[k]);
    for (let p = slopes.starts[k]; p < slopes.starts[k + 1]; p++) {
      const size = variables[slopes.indices[p]];
      values[k] += size * (abs(slopes.values[p]) + size * (roots[p] * roots[p]));
    }
  }
  raiseRows(H, values, rows);
  if (H.count > 0) propagate(sizes, true);
  // What no such constant reaches can be in no contradiction, unless through a function that had no sketch.
  for (let j = 0; j < n; j++) variables[j] = or(variables[j], Infinity);
  for (let k = 0; k < H.columns; k++) {
    for (let p = slopes.starts[k]; !H.isEmpty(k) && p < slopes.starts[k + 1]; p++)
      if (variables[slopes.indices[p]] === Infinity) variables[slopes.indices[p]] = 0;
  }
  return variables;
}

/**
 * A row takes its size from the first term that reaches it, which may be a negligible one. So a variable without a `direct`
 * size is raised until it could balance the largest term in one of its equalities.
 */
function balanceEqualities(variables: Doubles, direct: Doubles): void {
  const terms = raiseRows(A, variables, doubles(A.rows));
  for (let j = 0; j < n; j++) {
    if (direct[j] > 0) continue;
    let enough: f64 = 0;
    for (let p = A.starts[j]; p < A.starts[j + 1]; p++) enough = least(enough, terms[A.indices[p]] / abs(A.values[p]));
    variables[j] = max(variables[j], enough);
  }
}

/** Each variable's unit of slope, from the `costs` of those that have one, passed on through the multipliers that they share. */
export function slopeUnits(costs: Doubles): Doubles {
  if (!hasZero(n, costs)) return costs;
  // With the objective's size as 1, a slope is the reciprocal of a variable's size, and a multiplier that of a row's.
  const sizes = noSizes();
  for (let j = 0; j < n; j++) sizes.variables[j] = least(0, 1 / costs[j]);
  propagate(sizes, false);
  for (let j = 0; j < n; j++) sizes.variables[j] = least(0, 1 / sizes.variables[j]);
  return sizes.variables;
}
