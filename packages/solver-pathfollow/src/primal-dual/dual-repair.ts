import type { Answer } from '@cocp/core';
import { addScaled, addTransposedProduct, copyOf, setScaled, zeros } from '@cocp/core/data';
import { type Direction, restoreAnswer, restorePoint } from '@cocp/newton';
import type { Iterate } from './iterate.js';

/** Solves P v + Aᵀdy + Jᵀdz = −slope, and returns v with the new y and z. */
function removeSlope(
  { system, form, point }: Iterate,
  weights: Float64Array,
  slope: Float64Array,
): Direction | undefined {
  if (!system.factor(weights)) return undefined;
  const [right, step] = [system.createRightSide(), system.createDirection()];
  setScaled(right.x, -1, slope);
  system.solve(right, step);
  addScaled(step.y, 1, point.y);
  addScaled(step.z, 1, point.z);
  // A multiplier on its way to 0 may overshoot by its own size, which is far less than the slope was.
  const [first] = form.groups;
  for (let i = 0; first?.cone.componentwise && i < first.cone.dimension; i++) step.z[i] = Math.max(0, step.z[i]);
  return step;
}

/** The same for a certificate of infeasibility without functions. */
export function repairCertificate(iterate: Iterate): Direction | undefined {
  const { form, point } = iterate;
  const slope = zeros(form.n);
  addTransposedProduct(form.A, point.y, slope);
  addTransposedProduct(form.G, point.z, slope);
  const step = removeSlope(iterate, zeros(form.weights.length), slope);
  step?.x.set(point.x);
  return step;
}

/**
 * The current x with multipliers that leave no dual residual, or undefined on a breakdown.
 *
 * Without a strictly feasible point the multipliers grow without end, and each step leaves a residual that is large in the user's
 * terms but tiny in the Newton system's. One solve of P v + Aᵀdy + Jᵀdz = −rx removes it exactly, if function j's tangent
 * moves to x̄ + (v/τ)·w_j/(w_j + dw_j). Whether z + dz is still in the dual cone is for the assessment to say.
 */
export function repairDuals(iterate: Iterate): Answer | undefined {
  const { form, point, weights } = iterate;
  const step = removeSlope(iterate, weights, iterate.rx);
  if (!step) return undefined;
  const repaired = copyOf(weights);
  addTransposedProduct(form.H, step.z, repaired, 1 / point.tau);
  addTransposedProduct(form.H, point.z, repaired, -1 / point.tau);

  const answer = restoreAnswer(form, 'solution', { x: point.x, y: step.y, z: step.z, tau: point.tau });
  if (answer.kind !== 'solution') return undefined;
  const shift = restorePoint(form, step.x, 0);
  const tangents: Float64Array[] = [];
  form.functions.forEach(({ support }, j) => {
    const share = repaired[j] > 0 ? weights[j] / (repaired[j] * point.tau) : 0;
    tangents[form.origin.functions[j]] = Float64Array.from(support, (i) => answer.x[i] + share * shift[i]);
  });
  return { ...answer, multipliers: { ...answer.multipliers, tangents } };
}
