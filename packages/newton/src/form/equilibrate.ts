import type { SparseMatrix } from '@cocp/core';
import { maxAbs, zeros } from '@cocp/core/data';
import { sketchOf } from '@cocp/core/internal';
import { balanceColumns } from './ruiz.js';
import { coefficientSizes, LOOSE, levelCones, scalarRows, typicalLength, type Unscaled, usable } from './sizes.js';
import type { Scales } from './types.js';

/** Scaling by powers of two changes no digits. */
function powerOfTwo(value: number): number {
  let power = 1;
  while (power * Math.SQRT2 < value) power *= 2;
  while (power > value * Math.SQRT2) power /= 2;
  return power;
}

/**
 * Scales the form in place. The columns are balanced against each other first, then all together so that a typical constant is
 * worth a unit of them, and then each row and the objective by its largest coefficient, the functions' included.
 * All the rows of one cone share a factor, which maps any cone onto itself.
 */
export function equilibrate(form: Unscaled, sign: number, known?: Float64Array): Scales {
  const { n, A, G, H, c, b, h0, weights, origin } = form;
  const all = sketchOf(form.problem);
  const sketches = origin.functions.map((k) => all[k]);
  const [columns, equalities, rows] = [zeros(n).fill(1), zeros(b.length), zeros(h0.length)];
  for (let j = 0; known && j < n; j++) if (usable(known[origin.variables[j]])) columns[j] = known[origin.variables[j]];
  balanceColumns(form, sketches, columns);
  for (let j = 0; j < n; j++) columns[j] = powerOfTwo(columns[j]);

  const sizes = coefficientSizes(form, sketches, columns);
  const length = typicalLength(form, sizes);
  const unit = usable(length) ? powerOfTwo(length) : 1;
  for (let j = 0; j < n; j++) columns[j] *= unit;
  const inverse = (size: number) => 1 / powerOfTwo(usable(size) ? size : 1);
  for (let i = 0; i < b.length; i++) equalities[i] = inverse(unit * sizes.equalities[i] || Math.abs(b[i]));
  for (let i = 0; i < h0.length; i++) rows[i] = unit * Math.max(sizes.slopes[i], unit * sizes.curvatures[i]);
  levelCones(form, rows);
  const scalars = scalarRows(form);
  for (let i = 0; i < scalars; i++) rows[i] = Math.max(rows[i], sizes.constants[i] / LOOSE);
  const constants = sizes.constants.map((constant, i) => rows[i] || Math.abs(constant));
  levelCones(form, constants);
  for (let i = 0; i < h0.length; i++) rows[i] = inverse(constants[i]);

  for (let j = 0; j < n; j++) c[j] *= columns[j];
  const cost = Math.max(maxAbs(c), unit * sizes.objectiveSlope, unit * unit * sizes.objectiveCurvature);
  const objective = sign / powerOfTwo(cost > 1e-300 && cost < 1e300 ? cost : 1);
  for (let j = 0; j < n; j++) c[j] *= objective;
  for (let k = 0; k < weights.length; k++) weights[k] *= objective;
  for (let i = 0; i < b.length; i++) b[i] *= equalities[i];
  for (let i = 0; i < h0.length; i++) h0[i] *= rows[i];
  scaleMatrix(A, equalities, columns);
  scaleMatrix(G, rows, columns);
  scaleMatrix(H, rows);
  return { columns, equalities, rows, objective };
}

function scaleMatrix(
  { columns, starts, indices, values }: SparseMatrix,
  rowScales: Float64Array,
  columnScales?: Float64Array,
): void {
  for (let j = 0, p = 0; j < columns; j++) {
    const scale = columnScales ? columnScales[j] : 1;
    for (const end = starts[j + 1]; p < end; p++) values[p] *= rowScales[indices[p]] * scale;
  }
}
