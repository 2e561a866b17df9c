// What the data of an unscaled form say about the sizes of its rows and its variables.
import { copyOf, zeros } from '@cocp/core/data';
import { raiseRows, type Sketch } from '@cocp/core/internal';
import type { StandardForm } from './types.js';

export type Unscaled = Omit<StandardForm, 'scales'>;
export type Sketches = readonly (Sketch | undefined)[];

/** A scalar row whose constant leaves this much more room than is typical is scaled by that constant. */
export const LOOSE = 2 ** 10;

export const usable = (size: number) => size > 1e-150 && size < 1e150;

/**
 * With the columns scaled: each row's constant, largest slope and curvature, and the same for the objective's functions. A row's
 * curvature is a Hessian's trace, since all its variables move at once.
 */
export function coefficientSizes(form: Unscaled, sketches: Sketches, columns: Float64Array) {
  const { A, G, H, h0, weights, functions, origin } = form;
  const equalities = raiseRows(A, columns, zeros(A.rows));
  const [slopes, curvatures, constants] = [raiseRows(G, columns, zeros(G.rows)), zeros(G.rows), copyOf(h0)];
  /** For each function, the length over which its curvature matches its slope. */
  const radii: number[] = [];
  let [objectiveSlope, objectiveCurvature] = [0, 0];
  for (let k = 0; k < sketches.length; k++) {
    const sketch = sketches[k];
    if (!sketch) continue;
    const { support } = functions[k];
    const weight = Math.abs(weights[k]);
    let slope = 0;
    let curvature = 0;
    let cost = 0;
    let trace = 0;
    for (let p = 0; p < support.length; p++) {
      const j = origin.columns[support[p]];
      const along = columns[j] * Math.abs(sketch.slopes[p]);
      const root = columns[j] * sketch.roots[p];
      if (along > slope) slope = along;
      if (root * root > curvature) curvature = root * root;
      trace += root * root;
      if (weight > 0) cost = Math.max(cost, columns[j] * Math.abs(form.c[j]));
    }
    for (let p = H.starts[k]; p < H.starts[k + 1]; p++) {
      const i = H.indices[p];
      slopes[i] = Math.max(slopes[i], Math.abs(H.values[p]) * slope);
      curvatures[i] = Math.max(curvatures[i], Math.abs(H.values[p]) * trace);
      constants[i] -= H.values[p] * sketch.value;
    }
    objectiveSlope = Math.max(objectiveSlope, weight * slope);
    objectiveCurvature = Math.max(objectiveCurvature, weight * curvature);
    radii.push((slope + (weight > 0 ? cost / weight : 0)) / curvature);
  }
  return { equalities, slopes, curvatures, constants, radii, objectiveSlope, objectiveCurvature };
}

/**
 * The median distance over which a row's terms make up for its constant. A mean would follow a rounding error. Limits that the
 * origin meets have no say when they are far beyond what the rest call for.
 */
export function typicalLength(form: Unscaled, sizes: ReturnType<typeof coefficientSizes>): number {
  const { b, h0 } = form;
  levelCones(form, sizes.slopes);
  levelCones(form, sizes.curvatures);
  const scalars = scalarRows(form);
  const lengths = zeros(b.length + h0.length + sizes.radii.length);
  const limits = zeros(scalars);
  let [count, limitCount] = [0, 0];
  const add = (length: number) => {
    if (length > 0 && length < Infinity) lengths[count++] = length;
  };
  for (let i = 0; i < b.length; i++) add(Math.abs(b[i]) / sizes.equalities[i]);
  for (let i = 0; i < h0.length; i++) {
    const constant = Math.abs(sizes.constants[i]);
    if (constant === 0) continue;
    const length = Math.min(constant / sizes.slopes[i], Math.sqrt(constant / sizes.curvatures[i]));
    if (i < scalars && sizes.constants[i] > 0) limits[limitCount++] = length;
    else add(length);
  }
  for (const radius of sizes.radii) add(radius);
  const median = () => lengths.subarray(0, count).sort()[count >> 1];
  const most = count > 0 ? LOOSE ** 2 * median() : Infinity;
  for (let i = 0; i < limitCount; i++) if (limits[i] < most) add(limits[i]);
  return count > 0 ? median() : 1;
}

export const scalarRows = ({ groups }: Unscaled) => (groups[0]?.cone.componentwise ? groups[0].cone.dimension : 0);

/** Gives all the rows of each cone their largest size. */
export function levelCones({ groups }: Unscaled, sizes: Float64Array): void {
  for (const { cone, copies, offset } of groups) {
    if (cone.componentwise) continue;
    for (let k = 0, start = offset; k < copies; k++, start += cone.dimension) {
      const end = start + cone.dimension;
      let most = 0;
      for (let i = start; i < end; i++) if (sizes[i] > most) most = sizes[i];
      for (let i = start; i < end; i++) sizes[i] = most;
    }
  }
}
