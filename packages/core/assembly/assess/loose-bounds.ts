import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { A, b, G, h0, lower, n, upper } from '../shared/problem';
import { magnitudes } from '../shared/vector';
import { noSizes, propagate } from './propagate';
import { least } from './terms';
import { forced, variableUnits } from './units';

/** A bound is loose when it allows this many times the size that the other constants suggest. */
const LOOSE: f64 = 1e6;

let typical = NO_DOUBLES;

function isLoose(room: f64, j: i32): bool {
  // Forced sizes are generous, and at hand, so they rule out most bounds first.
  if (!(room > (forced[j] < Infinity ? sqrt(LOOSE) * forced[j] : 0) && room < Infinity)) return false;
  if (typical === NO_DOUBLES) {
    const constants = noSizes();
    constants.equalities = magnitudes(A.rows, b);
    constants.rows = magnitudes(G.rows, h0);
    typical = variableUnits(constants, 0).typical;
  }
  return room > LOOSE * typical[j] && typical[j] > 0;
}

/** Writes the bounds, without those that only stand for "large". Returns whether there are any such. */
export function dropLooseBounds(keptLower: Doubles, keptUpper: Doubles): bool {
  typical = NO_DOUBLES;
  const kept = noSizes();
  let dropped = false;
  for (let j = 0; j < n; j++) {
    keptLower[j] = isLoose(-lower[j], j) ? -Infinity : lower[j];
    keptUpper[j] = isLoose(upper[j], j) ? Infinity : upper[j];
    if (keptLower[j] !== lower[j] || keptUpper[j] !== upper[j]) dropped = true;
    else kept.variables[j] = max(least(0, abs(lower[j])), least(0, abs(upper[j])));
  }
  if (!dropped) return false;

  // A long chain of rows wears sizes away, so a bound that is in keeping with its neighbours' bounds stays too.
  propagate(kept, true);
  dropped = false;
  for (let j = 0; j < n; j++) {
    if (-lower[j] <= sqrt(LOOSE) * kept.variables[j]) keptLower[j] = lower[j];
    if (upper[j] <= sqrt(LOOSE) * kept.variables[j]) keptUpper[j] = upper[j];
    if (keptLower[j] !== lower[j] || keptUpper[j] !== upper[j]) dropped = true;
  }
  return dropped;
}
