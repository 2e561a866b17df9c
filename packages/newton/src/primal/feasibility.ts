import type { Outcome, Step } from '@cocp/core';
import { addScaled, maxAbs } from '@cocp/core/data';
import { restoreObjective, restorePoint } from '../form/restore.js';
import type { StandardForm } from '../form/standard-form.js';
import { descend, type Task } from './descend.js';
import { answerFrom, candidateFrom } from './dual-point.js';
import { appended, quadraticPart, withVariable } from './extend.js';
import { BestAnswer, Patience, type Setting } from './setting.js';
import { deficitAt, functionValues, objectiveAt, withinBounds } from './start.js';

/** A feasible set without interior is widened by this share of the tolerance. */
const WIDENING = 0.02;
/** A function this large at the first guess is a sign that the guess is far outside the linear constraints. */
const HUGE = 1e6;

/** x is strictly feasible for `form`, which is the setting's own unless that had to be widened. */
export interface Start {
  readonly x: Float64Array;
  readonly form: StandardForm;
}

type Search = Generator<Step, Start | { readonly outcome: Outcome }, void>;

/** Phase 1: finds a strictly feasible point, or ends the solve. */
export function* findStart(setting: Setting): Search {
  const { form } = setting;
  let x = withinBounds(form);
  const values = functionValues(form, x);
  if (form.functions.some((f, j) => !f.quadratic && !(Math.abs(values[j]) < HUGE))) {
    // Condition 3.4 tames the other functions only where the linear rows hold, so meet those first.
    const part = quadraticPart(form);
    const found = yield* shrinkDeficit(setting, part.form, x, part.dropped);
    if ('outcome' in found) return found;
    x = found.x;
  }
  return yield* shrinkDeficit(setting, form, x);
}

/**
 * Minimises τ subject to Ax + τr = b and p(x) + τe ∈ K, which x meets for a large τ, and stops where τ crosses 0.
 * A positive lower bound on τ proves infeasibility. A certificate leaves out the `dropped` rows.
 */
function* shrinkDeficit(setting: Setting, form: StandardForm, start: Float64Array, dropped?: Uint8Array): Search {
  const { context } = setting;
  const { n } = form;
  const deficit = deficitAt(form, start);
  const size = Math.max(maxAbs(deficit.equalities), maxAbs(deficit.cones));
  if (size === 0) return { x: start, form };
  if (!(size < Infinity)) return { outcome: { message: 'A function is not finite at the first point tried.' } };

  const [r, e] = [deficit.equalities, deficit.cones].map((part) => part.map((value) => value / size));
  const thin = WIDENING * context.tolerance;
  const task: Task = {
    ...setting,
    form: withVariable(form, appended(new Float64Array(n), 1), { A: r, G: e.map((value) => -value) }),
    given: -Infinity,
    target: (tau) => thin * Math.max(tau, thin),
    mu: (nu) => size / (2 * nu),

    trim: stopAtZero,
  };
  const certificate = new BestAnswer(context);
  const nearlyFeasible = (x: Float64Array) =>
    x[n] <= thin && (dropped || context.assess(answerFrom(form, 'solution', x)).residuals.primal <= 5 * thin);

  const patience = new Patience();
  let x = appended(start, size);
  for (const iterate of descend(task, x)) {
    const { dual } = iterate;
    x = iterate.x;
    if (dual && dual.bound > 0) {
      const z = dropped ? dual.z.map((value, i) => (dropped[i] ? 0 : value)) : dual.z;
      certificate.offer(candidateFrom(form, context, 'infeasible', x, { ...dual, z }, (x[n] - dual.bound) / x[n]));
    }
    yield feasibilityStep(setting.form, x, certificate);
    if (x[n] === 0) return { x: x.slice(0, n), form };
    patience.observe(x[n] - Math.max(0, dual?.bound ?? 0));
    if (certificate.accepted || certificate.stalled || patience.exhausted || nearlyFeasible(x)) break;
  }
  if (certificate.accepted || x[n] > Math.sqrt(thin)) {
    return { outcome: { answer: certificate.answer, message: 'No strictly feasible point was found.' } };
  }
  const [b, h0] = [form.b.slice(), form.h0.slice()];
  addScaled(b, -x[n], r);
  addScaled(h0, x[n], e);
  return { x: x.slice(0, n), form: { ...form, b, h0 } };
}

/** Ends a step where its last coordinate, τ, is 0. */
function stopAtZero(from: Float64Array, to: Float64Array): void {
  const n = from.length - 1;
  if (to[n] > 0) return;
  const share = from[n] / (from[n] - to[n]);
  for (let j = 0; j < n; j++) to[j] = from[j] + share * (to[j] - from[j]);
  to[n] = 0;
}

function feasibilityStep(form: StandardForm, x: Float64Array, certificate: BestAnswer): Step {
  const point = x.subarray(0, form.n);
  return {
    phase: 'feasibility',
    objective: restoreObjective(form, objectiveAt(form, point)),
    bound: restoreObjective(form, -Infinity),
    certified: false,
    residuals: { primal: x[form.n], dual: Infinity, gap: Infinity },
    point: () => restorePoint(form, point),
    outcome: () => ({ answer: certificate.accepted ? certificate.answer : undefined }),
  };
}
