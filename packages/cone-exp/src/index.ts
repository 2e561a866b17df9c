import type { Cone, Plugin, SparseMatrix } from '@cocp/core';
import { barrier } from './barrier.js';
import { dualMargin } from './conjugate.js';

/** The point with −∇F(s) = s. */
const CENTRE = [-0.8278383990656786, 0.8051020015847954, 1.290927709856958];

/** The closure of {(x, y, z) : y·e^(x/y) ≤ z, y > 0}. */
export function expCone(): Cone {
  return { type: 'exp', key: 'exp', parameters: {}, dimension: 3, barrier, interiorPoint, containsDual, balance };
}

const interiorPoint = (out: Float64Array) => out.set(CENTRE);
const containsDual = (z: Float64Array) => dualMargin(z) > 0;

/** (x, y, z) ↦ (x + y log t, y, tz) keeps the cone for every t > 0. */
function balance([, y, z]: Float64Array): SparseMatrix | undefined {
  const t = 2 ** Math.round(Math.log2(y / z));
  if (!(t > 0 && t < Infinity)) return undefined;
  const [starts, indices] = [Int32Array.of(0, 1, 3, 4), Int32Array.of(0, 0, 1, 2)];
  return { rows: 3, columns: 3, starts, indices, values: Float64Array.of(1, Math.log(t), 1, t) };
}

export const plugin: Plugin = {
  cones: { exp: { fields: [], decode: expCone } },
  examples: () => [expCone()],
};
