// Sizes pass between variables and rows by |Mᵢⱼ|·variableⱼ ≈ rowᵢ. A size of 0 means that there is none.
import { Doubles, NO_DOUBLES } from '../shared/arrays';
import { doubles, mark, record, release } from '../shared/heap';
import { larger, Matrix } from '../shared/matrix';
import {
  A,
  coneKinds,
  coneStarts,
  constraintCount,
  G,
  h0,
  kindTraits,
  MATRICES,
  n,
  SEVERAL_UNITS,
  TIED_UNITS,
} from '../shared/problem';
import { hasZero } from '../shared/vector';
import { gaugeOf } from './cone-error';
import { least, or } from './terms';

/** Sweeps run in both directions in turn, so a chain of any length takes one or two. */
const MOST_SWEEPS = 12;

@unmanaged
export class Sizes {
  variables: Doubles = NO_DOUBLES;
  equalities: Doubles = NO_DOUBLES;
  rows: Doubles = NO_DOUBLES;
}

export function noSizes(): Sizes {
  const sizes = record<Sizes>();
  sizes.variables = doubles(n);
  sizes.equalities = doubles(A.rows);
  sizes.rows = doubles(G.rows);
  return sizes;
}

/** The least and the largest size that has been suggested for each of some things. */
@unmanaged
export class Suggestions {
  lows: Doubles = NO_DOUBLES;
  highs: Doubles = NO_DOUBLES;

  @inline
  add(i: i32, size: f64): void {
    if (!(size > 0 && size < Infinity)) return;
    this.highs[i] = larger(this.highs[i], size);
    if (size < this.lows[i] || this.lows[i] === 0) this.lows[i] = size;
  }

  /** Suggests for variable j each size that it needs to matter in a row of M. */
  addFromRows(j: i32, M: Matrix, rows: Doubles): void {
    for (let p = M.starts[j], end = M.starts[j + 1]; p < end; p++) {
      const row = rows[M.indices[p]];
      if (row > 0) this.add(j, row / abs(M.values[p]));
    }
  }

  /** Suggests for each row of M, unless it has a size, the term of variable j. */
  addFromColumn(M: Matrix, j: i32, size: f64, rows: Doubles): void {
    for (let p = M.starts[j], end = M.starts[j + 1]; p < end; p++) {
      const i = M.indices[p];
      if (rows[i] === 0) this.add(i, size * abs(M.values[p]));
    }
  }

  /** The geometric mean of the two, which neither a rounding error nor a huge penalty can carry all the way. */
  middle(i: i32): f64 {
    const low = this.lows[i];
    return low === 0 ? 0 : low * sqrt(this.highs[i] / low);
  }

  choose(i: i32, generous: bool): f64 {
    return generous ? this.highs[i] : this.middle(i);
  }
}

export function noSuggestions(length: i32): Suggestions {
  const suggestions = record<Suggestions>();
  suggestions.lows = doubles(length);
  suggestions.highs = doubles(length);
  return suggestions;
}

/** A row settles on its size when a variable first asks for it. */
function ask(j: i32, M: Matrix, sizes: Doubles, forRows: Suggestions, forVariables: Suggestions, generous: bool): void {
  for (let p = M.starts[j], end = M.starts[j + 1]; p < end; p++) {
    const i = M.indices[p];
    if (sizes[i] === 0) sizes[i] = forRows.choose(i, generous);
    forVariables.add(j, sizes[i] / abs(M.values[p]));
  }
}

function sizeSoFar(i: i32, rows: Doubles, forRows: Suggestions): f64 {
  return or(or(rows[i], forRows.middle(i)), abs(h0[i]));
}

/** A matrix's Sᵢᵢ must be at least Sᵢⱼ²/Sⱼⱼ. That is suggested for a diagonal entry that has no size. */
function suggestDiagonal(start: i32, end: i32, rows: Doubles, forRows: Suggestions, share: f64): void {
  for (let i = 0, p = start; p < end; i++, p++) {
    const own = p + i;
    const a = sizeSoFar(own, rows, forRows);
    for (let j = 0, other = start; j < i; other += ++j + 1, p++) {
      const b = sizeSoFar(other, rows, forRows);
      const between = a * b === 0 ? sizeSoFar(p, rows, forRows) : 0;
      forRows.add(a === 0 ? own : other, (share * between * between) / (a + b));
    }
  }
}

/** With a `share`, a cone whose units are tied waits until one row alone lacks a size, and then gives it one by its shape. */
function shareWithinCones(rows: Doubles, forRows: Suggestions, generous: bool, share: f64): void {
  const shaped = share > 0;
  for (let cone = 0; cone < constraintCount; cone++) {
    const traits = kindTraits[coneKinds[cone]];
    const tied = shaped && (traits & TIED_UNITS) !== 0;
    const start = coneStarts[cone];
    const end = coneStarts[cone + 1];
    if (shaped && traits & MATRICES) suggestDiagonal(start, end, rows, forRows, share);
    // Maps such as S ↦ DSD leave these cones' coordinates no common unit. Only an upper estimate may take one.
    if (coneKinds[cone] === 0 || ((traits & SEVERAL_UNITS) !== 0 && !generous && !tied)) continue;
    let shared: f64 = 0;
    let lacking = 0;
    let last = 0;
    for (let i = start; i < end; i++) {
      if (rows[i] === 0) rows[i] = forRows.choose(i, generous);
      shared = least(shared, rows[i]);
      if (or(rows[i], h0[i]) !== 0) continue;
      lacking++;
      last = i;
    }
    if (!tied) for (let i = start; i < end; i++) rows[i] = or(rows[i], shared);
    else if (lacking === 1) {
      const size = gaugeOf(cone, false).balancing(last - start, rows.from(start), h0.from(start), share);
      rows[last] = generous ? max(size, shared) : size;
    }
  }
}

/**
 * Fills in the variables' missing sizes through A and G, nearest first. Each variable and row takes the middle of what its
 * neighbours suggest, or the largest if `generous`. The rows of one cone share what they know. The rows' sizes are overwritten.
 * A `share` says that the sizes are in the units of the rows' constants. A cone's shape then raises that share of them to its powers,
 * since constants may cancel.
 */
export function propagate(sizes: Sizes, generous: bool, share: f64 = 0): void {
  const variables = sizes.variables;
  if (!hasZero(n, variables)) return;
  const marked = mark();
  const forVariables = noSuggestions(n);
  const forEqualities = noSuggestions(A.rows);
  const forRows = noSuggestions(G.rows);
  let left = 0;
  for (let j = 0; j < n; j++) {
    if (variables[j] === 0) left++;
    else {
      forEqualities.addFromColumn(A, j, variables[j], sizes.equalities);
      forRows.addFromColumn(G, j, variables[j], sizes.rows);
    }
  }
  for (let sweep = 0, before = n + 1; sweep < MOST_SWEEPS && left > 0 && left < before; sweep++) {
    shareWithinCones(sizes.rows, forRows, generous, share);
    before = left;
    for (let k = 0; k < n; k++) {
      const j = sweep & 1 ? n - 1 - k : k;
      if (variables[j] > 0) continue;
      ask(j, A, sizes.equalities, forEqualities, forVariables, generous);
      ask(j, G, sizes.rows, forRows, forVariables, generous);
      variables[j] = forVariables.choose(j, generous);
      if (variables[j] === 0) continue;
      forEqualities.addFromColumn(A, j, variables[j], sizes.equalities);
      forRows.addFromColumn(G, j, variables[j], sizes.rows);
      left--;
    }
  }
  release(marked);
}

/** For each row of M, the middle of the |Mᵢⱼ|·unitⱼ, or the `finest` of them. */
export function unitTerms(M: Matrix, units: Doubles, finest: bool = false): Doubles {
  const highs = doubles(M.rows);
  const marked = mark();
  const lows = doubles(M.rows).fill(Infinity, M.rows);
  const indices = M.indices;
  const values = M.values;
  for (let j = 0, p = 0; j < M.columns; j++) {
    const unit = units[j];
    for (const end = M.starts[j + 1]; p < end; p++) {
      const i = indices[p];
      const term = unit * abs(values[p]);
      highs[i] = larger(highs[i], term);
      if (term > 0) lows[i] = -larger(-lows[i], -term);
    }
  }
  for (let i = 0; i < M.rows; i++) highs[i] = least(0, finest ? lows[i] : lows[i] * sqrt(highs[i] / lows[i]));
  release(marked);
  return highs;
}
