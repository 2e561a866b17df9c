import type { Answer } from '@cocp/core';
import { addScaled, addTransposedProduct, copyOf, setScaled } from '@cocp/core/data';
import { restoreAnswer, restorePoint } from '@cocp/newton';
import type { Iterate } from './iterate.js';

/**
 * The current x with multipliers that leave no dual residual, or undefined on a breakdown.
 *
 * Without a strictly feasible point the multipliers grow without end, and each step leaves a residual that is large in the user's
 * terms but tiny in the Newton system's. One solve of P v + Aᵀdy + Jᵀdz = −rx removes it exactly, if function j's tangent
 * moves to x̄ + (v/τ)·w_j/(w_j + dw_j). Whether z + dz is still in the dual cone is for the assessment to say.
 */
export function repairDuals(iterate: Iterate): Answer | undefined {
  const { system, form, point, weights } = iterate;
  if (!system.factor(weights)) return undefined;
  const [right, step] = [system.createRightSide(), system.createDirection()];
  setScaled(right.x, -1, iterate.rx);
  system.solve(right, step);
  const repaired = copyOf(weights);
  addTransposedProduct(form.H, step.z, repaired, 1 / point.tau);
  addScaled(step.y, 1, point.y);
  addScaled(step.z, 1, point.z);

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
