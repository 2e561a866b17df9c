import { Ints, ints } from '../shared';
import { anchored, diagonal, indices, ROW, ROW_VALUE, roles, size, UNIT_ROW } from './layout';

/** The most entries of a row, or of a cluster's columns, whose fill is always worth its accuracy. */
const NARROW = 20;
/** The most entries of a row such as those of |x − y| ≤ t. */
const SHORT = 3;

function find(cluster: Ints, i: i32): i32 {
  for (; cluster[i] !== i; i = cluster[i]) cluster[i] = cluster[cluster[i]];
  return i;
}

/**
 * Says which unknowns to eliminate first, for accuracy. An ordering that looks only at fill may start with an equality, or with a
 * free variable, whose pivot is nothing but regularisation, and that swamps its neighbours' digits. So, where it costs little fill:
 *
 * 0. rows with a unit pivot, and short rows that give a free variable its pivot;
 * 1. variables that have a pivot of their own and are coupled only in small clusters, which gives the normal equations, and
 *    the values of long rows;
 * 2. the rest.
 */
export function chooseStages(n: i32): Ints {
  const stages = ints(size);
  const degrees = ints(size);
  for (let i = 0; i < size; i++) stages[i] = 2;
  for (let p = 0, end = diagonal[n]; p < end; p++) degrees[indices[p]] += 1;
  const widest = max(NARROW, sqrt(diagonal[size] as f64) as i32);
  for (let i = n; i < size; i++) {
    if (roles[i] === UNIT_ROW && degrees[i] <= widest) stages[i] = 0;
    else if (roles[i] === ROW_VALUE) stages[i] = 1;
  }
  for (let j = 0; j < n; j++) {
    const end = diagonal[j + 1];
    let free = !anchored[j];
    for (let p = diagonal[j] + 1; free && p < end; p++) free = roles[indices[p]] !== UNIT_ROW;
    for (let p = diagonal[j] + 1; free && p < end; p++)
      if (roles[indices[p]] === ROW && degrees[indices[p]] <= SHORT) stages[indices[p]] = 0;
  }
  let rows = 0;
  for (let i = n; i < size; i++) rows += (stages[i] === 2) as i32;
  // With many more rows than variables the normal equations are the larger side.
  if (2 * rows > 3 * n) return stages;

  const cluster = ints(size);
  const reach = ints(n);
  const load = ints(size);
  for (let i = 0; i < size; i++) cluster[i] = i;
  for (let j = 0; j < n; j++) {
    for (let p = diagonal[j] + 1, end = diagonal[j + 1]; p < end; p++) {
      const i = indices[p];
      if (i >= n && stages[i] > 0) reach[j] += 1;
      else {
        const root = find(cluster, j);
        cluster[find(cluster, i)] = root;
        anchored[j] = 1;
      }
    }
  }
  for (let j = 0; j < n; j++) load[find(cluster, j)] += 1 + reach[j];
  for (let j = 0; j < n; j++) if (anchored[j] && load[find(cluster, j)] <= NARROW) stages[j] = 1;
  return stages;
}
