import { type ConvexFunction, InvalidInputError } from '@cocp/core';
import { readNumber, readObject } from '@cocp/core/data';
import { type QuadraticInput, quadratic } from '@cocp/fn-quadratic';
import { addParts, type Part, UNIT_ROUNDOFF } from './part.js';
import { ORACLE_FIELDS, type SmoothOracles, userPart } from './user-part.js';

export interface DominatedInput extends Omit<QuadraticInput, 'precision'> {
  /** The function g, which need not be convex. */
  readonly perturbation: SmoothOracles;
  /** Your promise that −θQ ⪯ ∇²g(x) ⪯ θQ everywhere, with 0 ≤ θ < 1. */
  readonly theta: number;
}

const FIELDS = ['Q', 'factor', 'offset', 'a', 'b', 'perturbation', 'theta'];

/** f(x) = ½ xᵀQx + a·x + b + g(x), where the quadratic's curvature outweighs g's. */
export function dominated(input: DominatedInput): ConvexFunction {
  const { perturbation, theta, ...rest } = readObject(input, '', FIELDS);
  if (!(readNumber(theta, 'theta') >= 0 && theta < 1)) {
    throw new InvalidInputError('theta', `expected at least 0 and less than 1, found ${theta}`);
  }
  const base = quadratic(rest);
  const g = userPart(readObject(perturbation, 'perturbation', ORACLE_FIELDS), 'perturbation.');
  return {
    type: 'dominated',
    ...perturb(base, { ...g, rounding: (x, out) => guessRounding(g, x, out) }, theta),
    variableCount: base.variableCount,
    // Where Qd = 0 also ∇²g·d = 0, so g has one slope along d, the same at every point.
    recession(d) {
      const { slope, defect, error } = base.recession(d);
      const gradient = new Float64Array(g.support.length);
      g.gradient(new Float64Array(d.length), gradient);
      return { slope: gradient.reduce((sum, value, p) => sum + value * d[g.support[p]], slope), defect, error };
    },
  };
}

/**
 * g's terms are hidden, so this is the effect of rounding its result and its arguments. The arguments' effect on the gradient
 * is left to the quadratic's own estimate, since Q outweighs ∇²g.
 */
function guessRounding(g: Part, x: Float64Array, out: Float64Array): number {
  g.gradient(x, out);
  let error = UNIT_ROUNDOFF * Math.abs(g.value(x));
  g.support.forEach((variable, p) => {
    out[p] = UNIT_ROUNDOFF * Math.abs(out[p]);
    error += out[p] * Math.abs(x[variable]);
  });
  return error;
}

/** The sum's Hessian lies between (1 − θ)Q and (1 + θ)Q, so λ = (1 + θ)/(1 − θ) on all of ℝⁿ. */
export function perturb(base: Part, g: Part, theta: number): Part & Pick<ConvexFunction, 'harmonic'> {
  const reason = `its Hessian stays between (1 − θ)Q and (1 + θ)Q, with θ = ${Number(theta.toPrecision(6))}`;
  return { ...addParts(base, g), harmonic: () => ({ status: 'holds', lambda: (1 + theta) / (1 - theta), reason }) };
}
