// Where constraints have no interior, some multipliers balance each other at any size, and add up to a constant of 0. Their rounding
// can then hide the slope of a far smaller multiplier, whose constant would pass for a contradiction.
import { Doubles, NO_DOUBLES, NO_INTS } from '../shared/arrays';
import { ints } from '../shared/heap';
import { Matrix } from '../shared/matrix';
import { A, b, G, h0, lower, n, upper } from '../shared/problem';
import { Multipliers } from './lagrangian';

/** Variables and then rows, in the groups that their terms tie together. */
let parents = NO_INTS;
let stray = NO_INTS;
let terms = NO_DOUBLES;
let share: f64 = 0;

function groupOf(i: i32): i32 {
  for (; parents[i] !== i; i = parents[i]) parents[i] = parents[parents[i]];
  return i;
}

/** The first pass ties each row to the variables in whose slopes it counts. The second marks a group that is hidden in another's slope. */
function tie(M: Matrix, multipliers: Doubles, first: i32, pass: i32): void {
  for (let j = 0, p = 0; j < n; j++) {
    for (; p < M.starts[j + 1]; p++) {
      const term = abs(M.values[p] * multipliers[M.indices[p]]);
      const group = groupOf(first + M.indices[p]);
      if (term > share * terms[j]) parents[group] = groupOf(j);
      else if (term > 0 && group !== groupOf(j)) stray[group] = pass;
    }
  }
}

function ifStray(i: i32, constant: f64): f64 {
  return stray[groupOf(i)] ? max(0, constant) : 0;
}

/** How much of a certificate's constant comes from multipliers that are below a `negligible` share of the `slopeTerms` they lean on. */
export function strayConstant(given: Multipliers, slopeTerms: Doubles, negligible: f64): f64 {
  const count = n + A.rows + G.rows;
  parents = ints(count);
  stray = ints(count);
  terms = slopeTerms;
  share = negligible;
  for (let i = 0; i < count; i++) parents[i] = i;
  for (let pass = 0; pass < 2; pass++) {
    tie(A, given.y, n, pass);
    tie(G, given.z, n + A.rows, pass);
  }
  let sum: f64 = 0;
  for (let i = 0; i < A.rows; i++) sum += ifStray(n + i, b[i] * given.y[i]);
  for (let i = 0; i < G.rows; i++) sum += ifStray(n + A.rows + i, -h0[i] * given.z[i]);
  for (let j = 0; j < n; j++) {
    const net = given.lower[j] - given.upper[j];
    const constant = net === 0 ? 0 : net * (net > 0 ? lower[j] : upper[j]);
    sum += abs(net) > share * terms[j] ? ifStray(j, constant) : max(0, constant);
  }
  return sum;
}
