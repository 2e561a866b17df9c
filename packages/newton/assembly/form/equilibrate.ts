import { sense } from '../../../core/assembly/shared/problem';
import { Doubles, doubles, Matrix, maxAbs, NO_DOUBLES, setScaled } from '../shared';
import { form } from './form';
import { balanceColumns } from './ruiz';
import { coefficientSizes, LOOSE, levelCones, typicalLength, usable } from './sizes';

/** The nearest power of two. Scaling by those changes no digits. */
function powerOfTwo(value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value * Math.SQRT2) & ((0x7ff as u64) << 52));
}

function inverse(size: f64): f64 {
  return usable(size) ? 1 / powerOfTwo(size) : 1;
}

/**
 * Scales the form in place. The columns are balanced against each other first, then all together so that a typical constant is
 * worth a unit of them, and then each row and the objective by its largest coefficient, the functions' included.
 * All the rows of one cone share a factor, which maps any cone onto itself.
 */
export function equilibrate(known: Doubles): void {
  const n = form.n;
  const m = form.A.rows;
  const count = form.G.rows;
  const columns = doubles(n, true).fill(1, n);
  const equalities = doubles(m, true);
  const rows = doubles(count, true);
  for (let j = 0; known !== NO_DOUBLES && j < n; j++)
    if (usable(known[form.variables[j]])) columns[j] = known[form.variables[j]];
  balanceColumns(columns);
  for (let j = 0; j < n; j++) columns[j] = powerOfTwo(columns[j]);

  const sizes = coefficientSizes(columns);
  const unit = 1 / inverse(typicalLength(sizes));
  setScaled(n, columns, unit, columns);
  for (let i = 0; i < m; i++) {
    const size = unit * sizes.equalities[i];
    equalities[i] = inverse(size > 0 ? size : abs(form.b[i]));
    form.b[i] *= equalities[i];
  }
  for (let i = 0; i < count; i++) rows[i] = unit * max(sizes.slopes[i], unit * sizes.curvatures[i]);
  levelCones(rows);
  for (let i = 0; i < form.groupStarts[1]; i++) rows[i] = max(rows[i], sizes.constants[i] / LOOSE);
  for (let i = 0; i < count; i++) if (!(rows[i] > 0)) rows[i] = abs(sizes.constants[i]);
  levelCones(rows);
  for (let i = 0; i < count; i++) {
    rows[i] = inverse(rows[i]);
    form.h0[i] *= rows[i];
  }

  for (let j = 0; j < n; j++) form.c[j] *= columns[j];
  const cost = max(maxAbs(n, form.c), max(unit * sizes.objectiveSlope, unit * unit * sizes.objectiveCurvature));
  form.objectiveScale = sense / (cost > 1e-300 && cost < 1e300 ? powerOfTwo(cost) : 1);
  setScaled(n, form.c, form.objectiveScale, form.c);
  setScaled(form.H.columns, form.weights, form.objectiveScale, form.weights);
  scaleMatrix(form.A, equalities, columns);
  scaleMatrix(form.G, rows, columns);
  scaleMatrix(form.H, rows, NO_DOUBLES);
  form.columnScales = columns;
  form.equalityScales = equalities;
  form.rowScales = rows;
}

function scaleMatrix(M: Matrix, rowScales: Doubles, columnScales: Doubles): void {
  const indices = M.indices;
  const values = M.values;
  for (let j = 0, p = 0; j < M.columns; j++) {
    const scale = columnScales === NO_DOUBLES ? 1 : columnScales[j];
    for (const end = M.starts[j + 1]; p < end; p++) values[p] *= rowScales[indices[p]] * scale;
  }
}
