import { orthant } from '@cocp/cone-orthant';
import type { ConvexFunction, SparseMatrix } from '@cocp/core';
import { MatrixBuilder } from '@cocp/core/data';
import type { StandardForm } from '../form/standard-form.js';

// Auxiliary forms. What they add comes last, so that a vector cut back to its old length belongs to the old form.

export function appended(values: Float64Array, last: number): Float64Array {
  const longer = new Float64Array(values.length + 1).fill(last);
  longer.set(values);
  return longer;
}

/** M with a dense vector as a further column, or a further row. */
export function bordered(M: SparseMatrix, side: 'column' | 'row', entries?: Float64Array): SparseMatrix {
  const builder = new MatrixBuilder(M.values.length + (entries?.length ?? 0));
  builder.addBlock(0, 0, M);
  entries?.forEach((value, i) => {
    if (value !== 0) builder.add(side === 'row' ? M.rows : i, side === 'row' ? i : M.columns, value);
  });
  return side === 'row' ? builder.build(M.rows + 1, M.columns) : builder.build(M.rows, M.columns + 1);
}

/** The form with one more variable, which has these columns. `c` is the whole new objective. */
export function withVariable(form: StandardForm, c: Float64Array, columns: { A?: Float64Array; G?: Float64Array }) {
  const { n, origin, scales } = form;
  const extended: StandardForm = {
    ...form,
    n: n + 1,
    c,
    weights: new Float64Array(form.weights.length),
    A: bordered(form.A, 'column', columns.A),
    G: bordered(form.G, 'column', columns.G),
    // `fixed` keeps its length, so the new variable falls off the end of the points that the functions see.
    origin: {
      ...origin,
      variables: Int32Array.from([...origin.variables, origin.columns.length]),
      columns: Int32Array.from([...origin.columns, n]),
    },
    scales: { ...scales, columns: appended(scales.columns, 1) },
  };
  return extended;
}

/** The form with the further scalar row h0 − G·x − H·f(x) ≥ 0. */
function withRow(form: StandardForm, h0: number, G: Float64Array | undefined, H: Float64Array): StandardForm {
  return {
    ...form,
    h0: appended(form.h0, h0),
    G: bordered(form.G, 'row', G),
    H: bordered(form.H, 'row', H),
    groups: [...form.groups, { cone: orthant(1), copies: 1, offset: form.h0.length }],
  };
}

/** Minimises c·x + t subject to weights·f(x) ≤ t, which has the paper's linear objective. */
export function withLinearObjective(form: StandardForm): StandardForm {
  const row = appended(new Float64Array(form.n), -1);
  return withRow(withVariable(form, appended(form.c, 1), {}), 0, row, form.weights);
}

/** The form within the ball ‖x‖ ≤ radius, where the norm runs over the given variables. */
export function withBall(form: StandardForm, variables: Int32Array, radius: number): StandardForm {
  const k = form.functions.length;
  const curvatures = Float64Array.from(variables, (j) => 2 / (radius * form.scales.columns[j] ** 2));
  const squaredNorm = diagonalQuadratic(
    variables.map((j) => form.origin.variables[j]),
    curvatures,
  );
  const wider = {
    ...form,
    functions: [...form.functions, squaredNorm],
    weights: new Float64Array(k + 1),
    H: bordered(form.H, 'column'),
  };
  return withRow(wider, radius, undefined, appended(new Float64Array(k), 1));
}

function diagonalMatrix(values: Float64Array): SparseMatrix {
  const size = values.length;
  const starts = new Int32Array(size + 1).map((_, p) => p);
  return { rows: size, columns: size, starts, indices: starts.slice(0, size), values };
}

function diagonalQuadratic(support: Int32Array, diagonal: Float64Array): ConvexFunction {
  const multiply = (v: Float64Array, out: Float64Array) => out.set(diagonal.map((entry, p) => entry * v[support[p]]));
  return {
    type: 'ball',
    support,
    quadratic: { Q: diagonalMatrix(diagonal), a: new Float64Array(support.length), b: 0 },
    value: (x) => diagonal.reduce((sum, entry, p) => sum + (entry * x[support[p]] ** 2) / 2, 0),
    gradient: multiply,
    hessianProduct: (_, v, out) => multiply(v, out),
    harmonic: () => ({ status: 'holds', lambda: 1, reason: 'its Hessian is constant' }),
  };
}

/** The form without the functions that are not quadratic. The cones that they enter are `dropped`: held at an interior point. */
export function quadraticPart(form: StandardForm): { form: StandardForm; dropped: Uint8Array } {
  const { G, H, functions } = form;
  const dropped = new Uint8Array(form.h0.length);
  functions.forEach(({ quadratic }, j) => {
    for (let p = H.starts[j]; !quadratic && p < H.starts[j + 1]; p++) dropped[H.indices[p]] = 1;
  });
  const h0 = form.h0.slice();
  for (const { cone, copies, offset } of form.groups) {
    const d = cone.componentwise ? 1 : cone.dimension;
    for (let o = offset; o < offset + copies * cone.dimension; o += d) {
      if (!dropped.subarray(o, o + d).includes(1)) continue;
      dropped.fill(1, o, o + d);
      if (cone.componentwise) h0[o] = 1;
      else cone.interiorPoint(h0.subarray(o, o + d));
    }
  }
  const kept = (M: SparseMatrix) => ({ ...M, values: M.values.map((value, p) => (dropped[M.indices[p]] ? 0 : value)) });
  const zero = diagonalQuadratic(new Int32Array(0), new Float64Array(0));
  return {
    form: { ...form, h0, G: kept(G), H: kept(H), functions: functions.map((f) => (f.quadratic ? f : zero)) },
    dropped,
  };
}
