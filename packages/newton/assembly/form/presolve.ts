// A row without variables is dropped when it holds. One that does not hold stays, and the solver finds the certificate.
import {
  A,
  b,
  c,
  coneKinds,
  coneStarts,
  constant,
  constraintCount,
  DECOMPOSES,
  G,
  H,
  h0,
  is,
  kindTraits,
  lower,
  n,
  sense,
  slopes,
  USED,
  upper,
  weights,
} from '../../../core/assembly/shared/problem';
import { addProduct, copyOf, Doubles, dot, doubles, Ints, ints, Matrix, NO_DOUBLES, NO_INTS, record } from '../shared';
import { equilibrate } from './equilibrate';
import { beginForm, Form, form } from './form';
import { select } from './select';

/** What is left of a constant after the fixed variables are moved into it is rounding below this. */
function rounding(constant: f64): f64 {
  return 1e-12 * max(1e-3, abs(constant));
}

/** The cone rows before they are sorted into groups. src/form/rows.ts reads the fields in this order, and may change the lists. */
@unmanaged
class Rows {
  /** Whether a row has any variable or function, and its constant with the fixed variables moved in. */
  live: Ints = NO_INTS;
  h0: Doubles = NO_DOUBLES;
  /** Two lists: a row, and its group or −1. */
  order: Ints = NO_INTS;
  groups: Ints = NO_INTS;
  /** The constraints whose cones may fall apart, or have no live row. */
  special: Ints = NO_INTS;
  specialCount: i32;
}

function bestValue(j: i32): f64 {
  if (c[j] === 0) return min(upper[j], max(lower[j], 0));
  return sense * c[j] > 0 ? lower[j] : upper[j];
}

/**
 * Fixes the variables whose bounds meet, and those that appear only in the objective and have a best bound.
 * A variable of a function always stays, so that functions need no rewriting.
 */
function fixVariables(): void {
  const needed = ints(n);
  for (let p = 0, count = slopes.count; p < count; p++) needed[slopes.indices[p]] = 1;
  form.variables = ints(n, true);
  form.columns = ints(n, true).fill(-1, n);
  form.fixed = doubles(n, true);
  for (let j = 0; j < n; j++) {
    const alone = A.isEmpty(j) && G.isEmpty(j);
    const value = lower[j] === upper[j] ? lower[j] : alone && lower[j] < upper[j] ? bestValue(j) : Infinity;
    if (!needed[j] && abs(value) < Infinity) form.fixed[j] = value;
    else {
      form.columns[j] = form.n;
      form.variables[form.n++] = j;
    }
  }
  form.constant = constant + dot(n, c, form.fixed);
  form.c = doubles(form.n, true);
  for (let p = 0; p < form.n; p++) form.c[p] = c[form.variables[p]];
}

/** Marks the rows that have an entry in a column that is `kept`, or in any. */
function markRows(M: Matrix, kept: Ints, marks: Ints): Ints {
  for (let j = 0; j < M.columns; j++) {
    if (kept !== NO_INTS && kept[j] < 0) continue;
    for (let p = M.starts[j], end = M.starts[j + 1]; p < end; p++) if (M.values[p] !== 0) marks[M.indices[p]] = 1;
  }
  return marks;
}

function selectEqualities(): void {
  const shifted = copyOf(b, A.rows);
  addProduct(A, form.fixed, shifted, -1);
  const live = markRows(A, form.columns, ints(A.rows));
  const kept = ints(form.n + A.rows);
  let count = 0;
  for (let j = 0; j < n; j++) if (form.columns[j] >= 0 && lower[j] === upper[j]) kept[count++] = ~j;
  for (let i = 0; i < A.rows; i++) if (live[i] || abs(shifted[i]) > rounding(b[i])) kept[count++] = i;
  form.equalities = ints(count, true);
  form.equalities.copy(kept, count);
  form.b = doubles(count, true);
  for (let i = 0; i < count; i++) form.b[i] = kept[i] >= 0 ? shifted[kept[i]] : lower[~kept[i]];
  form.A = select(A, kept, count, form.variables, form.n, false);
}

/** The first half of making a form. Each constraint's rows are put in the group of its kind. */
export function presolve(): Rows {
  beginForm();
  fixVariables();
  selectEqualities();
  const rows = record<Rows>();
  rows.live = markRows(H, NO_INTS, markRows(G, form.columns, ints(G.rows)));
  rows.h0 = copyOf(h0, G.rows);
  addProduct(G, form.fixed, rows.h0, -1);
  rows.order = ints(G.rows);
  rows.groups = ints(G.rows);
  rows.special = ints(constraintCount);
  for (let cone = 0; cone < constraintCount; cone++) {
    const kind = coneKinds[cone];
    let live = 0;
    for (let i = coneStarts[cone]; i < coneStarts[cone + 1]; i++) {
      rows.order[i] = i;
      rows.groups[i] = kind;
      live |= rows.live[i];
    }
    if (kind > 0 && (!live || kindTraits[kind] & DECOMPOSES)) rows.special[rows.specialCount++] = cone;
  }
  return rows;
}

/** Orders the cone rows: bounds and scalar rows, then the groups of equal cones. */
function arrangeRows(rows: Rows): void {
  const starts = ints(form.groupCount + 1, true);
  const bounds = ints(2 * n);
  let count = 0;
  for (let j = 0; j < n; j++) {
    if (form.columns[j] < 0 || lower[j] === upper[j]) continue;
    if (lower[j] > -Infinity) bounds[count++] = ~(2 * j);
    if (upper[j] < Infinity) bounds[count++] = ~(2 * j + 1);
  }
  starts[1] = count;
  for (let q = 0; q < G.rows; q++) {
    const i = rows.order[q];
    if (rows.groups[q] === 0 && !(rows.live[i] || rows.h0[i] < -rounding(h0[i]))) rows.groups[q] = -1;
    if (rows.groups[q] >= 0) starts[rows.groups[q] + 1] += 1;
  }
  for (let g = 0; g < form.groupCount; g++) starts[g + 1] += starts[g];
  const next = ints(form.groupCount);
  next.copy(starts, form.groupCount);
  next[0] = count;
  form.groupStarts = starts;
  form.rows = ints(starts[form.groupCount], true);
  form.rows.copy(bounds, count);
  for (let q = 0; q < G.rows; q++) {
    const g = rows.groups[q];
    if (g < 0) continue;
    form.rows[next[g]] = rows.order[q];
    next[g] += 1;
  }
}

/** The second half. `dimensions` has that of each group's cone, and `sizes` are the variables' as far as they are known. */
export function completeForm(rows: Rows, groupCount: i32, dimensions: Ints, sizes: Doubles): Form {
  form.groupCount = groupCount;
  form.dimensions = dimensions;
  arrangeRows(rows);
  const count = form.groupStarts[groupCount];
  form.h0 = doubles(count, true);
  for (let q = 0; q < count; q++) {
    const i = form.rows[q];
    form.h0[q] = i >= 0 ? rows.h0[i] : ~i & 1 ? upper[~i >> 1] : -lower[~i >> 1];
  }
  form.G = select(G, form.rows, count, form.variables, form.n, true);
  form.functions = ints(H.columns, true);
  form.weights = doubles(H.columns, true);
  let used = 0;
  for (let k = 0; k < H.columns; k++) {
    if (!is(k, USED)) continue;
    form.functions[used] = k;
    form.weights[used++] = weights[k];
  }
  form.H = select(H, form.rows, count, form.functions, used, true, false);
  equilibrate(sizes);
  return form;
}
