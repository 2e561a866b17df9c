import type { Answer, SolverContext } from '@cocp/core';
import { addProduct, addTransposedProduct, dot, isAffine, isUsed, type Membership } from '@cocp/core/data';
import { bestCandidate, type Candidate } from '../form/candidates.js';
import { restoreAnswer, restorePoint } from '../form/restore.js';
import type { StandardForm } from '../form/standard-form.js';
import type { CompositeBarrier } from './composite.js';
import { shortfalls } from './curvature.js';
import { minimise } from './minimise.js';

/** A feasible point of Section 4's dual problem. Function j's tangent touches at x + ratios[j]·step. */
export interface DualPoint {
  readonly bound: number;
  /** Set when the bound rests on the functions' curvature near x. It may steer a method, and is not to be reported. */
  readonly local: boolean;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly x: Float64Array;
  readonly step: Float64Array;
  readonly ratios: Float64Array;
}

/** Near the path the gap is about νμ. */
const USELESS = 10;

const combine = (u: Float64Array, scale: number, v: Float64Array) => u.map((value, i) => value + scale * v[i]);

/**
 * For every μ the Newton step d of c·x/μ + f gives z = μ(−∇F − ∇²F dp) with
 *
 *     c + Aᵀy + Gᵀz + Σ w_j (∇f_j + ρ_j ∇²f_j μd) = 0,    w_j = h_j·z,    ρ_j = −h_j·∇F / w_j.
 *
 * That is dual feasibility as soon as z ∈ K*. Returns the point with the best bound among all μ, if there is one.
 * When the most central μ already closes the gap to `enough`, it is preferred, as its tangents are the most accurate.
 */
export function bestDualPoint(
  barrier: CompositeBarrier,
  mu: number,
  enough: number,
  membership: Membership,
  local = false,
): DualPoint | undefined {
  const { form, descent, centring, slack, weights, products } = barrier;
  const central = combine(barrier.dual, 1, centring.z);
  const [wDescent, wCentral] = [descent.z, central].map((z) => {
    const w = new Float64Array(weights.length);
    addTransposedProduct(form.H, z, w);
    return w;
  });
  const ratio = (j: number, at: number) => weights[j] / (wDescent[j] + at * wCentral[j]);
  const curved = shortfalls(barrier, local);
  const z = new Float64Array(slack.length);

  // c·x less the bound, which is convex in μ.
  const gap = (at: number) => {
    for (let i = 0; i < z.length; i++) z[i] = descent.z[i] + at * central[i];
    if (!inDualCone(form, z, membership)) return Infinity;
    let sum = dot(z, slack);
    for (let j = 0; j < curved.length; j++) {
      const shortfall = curved[j];
      if (!shortfall || weights[j] === 0) continue;
      const rho = ratio(j, at);
      sum += rho > 0 ? (weights[j] / rho) * shortfall(rho, at) : Infinity;
    }
    return sum;
  };
  // Beyond 10√cc the objective has no say in the step, and a larger μ only magnifies rounding.
  const most = 10 * Math.sqrt(products.cc);
  const nearest = products.cg < 0 ? Math.min(most, -products.cc / products.cg) : most;
  const guess = [nearest, mu, 2 * nearest, nearest / 2].find((at) => at > 0 && gap(at) < Infinity);
  if (guess === undefined) return undefined;
  const first = { at: guess, value: gap(guess) };
  const nearby = (at: number) => (at > 4 * guess ? Infinity : gap(at));
  const { at, value } = first.value <= enough ? first : minimise(nearby, guess, (best) => 0.01 * best);
  // A huge λ gives bounds that are true but useless.
  if (!(value <= USELESS * barrier.nu * Math.max(at, guess))) return undefined;

  const y = combine(descent.y, at, centring.y);
  const excess = form.b.slice();
  addProduct(form.A, barrier.x, excess, -1);
  return {
    bound: barrier.objective - value - dot(y, excess),
    local,
    y,
    z: combine(descent.z, at, central),
    x: barrier.x.slice(),
    step: combine(descent.x, at, centring.x),
    ratios: weights.map((weight, j) => (curved[j] && weight !== 0 ? ratio(j, at) : 0)),
  };
}

function inDualCone({ groups }: StandardForm, z: Float64Array, membership: Membership): boolean {
  return groups.every(({ cone, copies, offset }) => {
    const d = cone.dimension;
    for (let k = 0, o = offset; k < copies; k++, o += d) {
      const inside = cone.containsDual?.(z.subarray(o, o + d)) ?? membership.dualViolation(cone, z, o) === 0;
      if (!inside) return false;
    }
    return true;
  });
}

/** The problem's answer for a point and a dual point of `form`, or of an auxiliary form that extends it. */
export function answerFrom(
  form: StandardForm,
  kind: 'solution' | 'infeasible',
  x: Float64Array,
  dual?: DualPoint,
): Answer {
  const { n, b, h0, problem } = form;
  const y = dual?.y ?? new Float64Array(b.length);
  const z = dual?.z.subarray(0, h0.length) ?? new Float64Array(h0.length);
  const answer = restoreAnswer(form, kind, { x: x.subarray(0, n), y, z });
  if (!dual || answer.kind === 'unbounded') return answer;

  const base = restorePoint(form, dual.x.subarray(0, n));
  const step = restorePoint(form, dual.step.subarray(0, n), 0);
  // The form lists the functions in use, in the problem's order.
  let used = 0;
  const { H } = problem;
  const tangents = problem.functions.map((f, j) => {
    if (!isUsed(problem, j)) return undefined;
    const ratio = dual.ratios[used++];
    // Where a function's weight cancels to its last digits, another evaluation would multiply them by a far tangent's slope.
    let weight = Math.abs(problem.weights[j]);
    for (let p = H.starts[j]; p < H.starts[j + 1]; p++) {
      const term = H.values[p] * answer.multipliers.z[H.indices[p]];
      weight += term - 1e-14 * Math.abs(term);
    }
    return isAffine(f) || weight < 0 ? undefined : Float64Array.from(f.support, (i) => base[i] + ratio * step[i]);
  });
  return { ...answer, multipliers: { ...answer.multipliers, tangents } };
}

/** The best answer for a point and a dual point, with or without their vanishing entries. `level` is the gap between them. */
export function candidateFrom(
  form: StandardForm,
  context: SolverContext,
  kind: 'solution' | 'infeasible',
  x: Float64Array,
  dual: DualPoint | undefined,
  level: number,
): Candidate {
  const point = { x, y: dual?.y ?? new Float64Array(0), z: dual?.z ?? new Float64Array(0) };
  return bestCandidate(form, context, point, level, ({ x, y, z }) =>
    answerFrom(form, kind, x, dual && { ...dual, y, z }),
  );
}
