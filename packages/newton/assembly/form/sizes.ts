// What the data of an unscaled form say about the sizes of its rows and its variables.
import { is, roots, SKETCHED, sketchValues, slopes } from '../../../core/assembly/shared/problem';
import { copyOf, Doubles, doubles, larger, NO_DOUBLES, raiseRows, record } from '../shared';
import { form } from './form';

/** A scalar row whose constant leaves this much more room than is typical is scaled by that constant. */
export const LOOSE: f64 = 1024;

export function usable(size: f64): bool {
  return size > 1e-150 && size < 1e150;
}

/**
 * With the columns scaled: each row's constant, largest slope and curvature, and the same for the objective's functions. A row's
 * curvature is a Hessian's trace, since all its variables move at once.
 */
@unmanaged
export class CoefficientSizes {
  objectiveSlope: f64;
  objectiveCurvature: f64;
  equalities: Doubles = NO_DOUBLES;
  slopes: Doubles = NO_DOUBLES;
  curvatures: Doubles = NO_DOUBLES;
  constants: Doubles = NO_DOUBLES;
  /** For each function, the length over which its curvature matches its slope. */
  radii: Doubles = NO_DOUBLES;
}

export function coefficientSizes(columns: Doubles): CoefficientSizes {
  const H = form.H;
  const sizes = record<CoefficientSizes>();
  sizes.equalities = raiseRows(form.A, columns, doubles(form.A.rows));
  sizes.slopes = raiseRows(form.G, columns, doubles(H.rows));
  sizes.curvatures = doubles(H.rows);
  sizes.constants = copyOf(form.h0, H.rows);
  sizes.radii = doubles(H.columns);
  for (let f = 0; f < H.columns; f++) {
    const k = form.functions[f];
    if (!is(k, SKETCHED)) continue;
    const weight = abs(form.weights[f]);
    let slope: f64 = 0;
    let curvature: f64 = 0;
    let cost: f64 = 0;
    let trace: f64 = 0;
    for (let p = slopes.starts[k], end = slopes.starts[k + 1]; p < end; p++) {
      const j = form.columns[slopes.indices[p]];
      const root = columns[j] * roots[p];
      slope = larger(slope, columns[j] * abs(slopes.values[p]));
      curvature = larger(curvature, root * root);
      trace += root * root;
      cost = larger(cost, columns[j] * abs(form.c[j]));
    }
    for (let p = H.starts[f]; p < H.starts[f + 1]; p++) {
      const i = H.indices[p];
      sizes.slopes[i] = max(sizes.slopes[i], abs(H.values[p]) * slope);
      sizes.curvatures[i] = max(sizes.curvatures[i], abs(H.values[p]) * trace);
      sizes.constants[i] -= H.values[p] * sketchValues[k];
    }
    sizes.objectiveSlope = max(sizes.objectiveSlope, weight * slope);
    sizes.objectiveCurvature = max(sizes.objectiveCurvature, weight * curvature);
    sizes.radii[f] = (slope + (weight > 0 ? cost / weight : 0)) / curvature;
  }
  return sizes;
}

/** Hoare's selection, which reorders the values. */
function median(values: Doubles, count: i32): f64 {
  const middle = count >> 1;
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[middle];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
  return values[middle];
}

/** Returns the new count. */
function append(lengths: Doubles, count: i32, length: f64): i32 {
  lengths[count] = length;
  return count + ((length > 0 && length < Infinity) as i32);
}

/**
 * The median distance over which a row's terms make up for its constant. A mean would follow a rounding error. Limits that the
 * origin meets have no say when they are far beyond what the rest call for.
 */
export function typicalLength(sizes: CoefficientSizes): f64 {
  levelCones(sizes.slopes);
  levelCones(sizes.curvatures);
  const scalars = form.groupStarts[1];
  const lengths = doubles(form.A.rows + form.H.rows + form.H.columns + 1);
  const limits = doubles(scalars);
  let count = 0;
  for (let i = 0; i < form.A.rows; i++) count = append(lengths, count, abs(form.b[i]) / sizes.equalities[i]);
  for (let i = 0; i < form.H.rows; i++) {
    const constant = abs(sizes.constants[i]);
    if (constant === 0) continue;
    const length = min(constant / sizes.slopes[i], sqrt(constant / sizes.curvatures[i]));
    if (i < scalars && sizes.constants[i] > 0) limits[i] = length;
    else count = append(lengths, count, length);
  }
  for (let f = 0; f < form.H.columns; f++) count = append(lengths, count, sizes.radii[f]);
  const most = count > 0 ? LOOSE * LOOSE * median(lengths, count) : Infinity;
  for (let i = 0; i < scalars; i++) if (limits[i] < most) count = append(lengths, count, limits[i]);
  return count > 0 ? median(lengths, count) : 1;
}

/** Gives all the rows of each cone their largest size. */
export function levelCones(sizes: Doubles): void {
  for (let g = 1; g < form.groupCount; g++) {
    const dimension = form.dimensions[g];
    for (let start = form.groupStarts[g]; start < form.groupStarts[g + 1]; start += dimension) {
      let most: f64 = 0;
      for (let i = start; i < start + dimension; i++) most = larger(most, sizes[i]);
      for (let i = start; i < start + dimension; i++) sizes[i] = most;
    }
  }
}
