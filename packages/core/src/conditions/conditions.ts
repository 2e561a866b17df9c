import type { BarrierConditions, Claim, Cone, Witness } from '../contracts/cone.js';
import type { Violation } from '../contracts/errors.js';
import type { HarmonicClaim } from '../contracts/function.js';
import type { Problem } from '../contracts/problem.js';
import type { Condition, Requirements } from '../contracts/solver.js';
import { constraintLabel } from '../input/names.js';
import { forEachTerm, isAffine } from '../numeric/terms.js';
import { regionOf } from './region.js';

export interface ConditionVerdict {
  readonly status: 'holds' | 'fails' | 'unknown';
  readonly reason: string;
  readonly witness?: Witness;
}

/** The five conditions for one constraint, or for the objective's convex terms. */
export interface ConditionReport {
  readonly constraint: number | 'objective';
  readonly name?: string;
  /** The cone's `type`. The objective counts as a scalar inequality. */
  readonly cone: string;
  /** Whether some term is not affine. */
  readonly curved: boolean;
  readonly quadratic: boolean;
  readonly nu: number;
  /** Present when Condition 3.3 holds. */
  readonly kappa?: number;
  /** The largest λ among the terms, when Condition 3.4 holds. */
  readonly lambda?: number;
  readonly conditions: Readonly<Record<Condition, ConditionVerdict>>;
}

type Place = number | 'objective';

const CONDITIONS = ['3.1', '3.2', '3.3', '3.4', '3.5'] as const;
const CLAIMS = {
  '3.1': 'homogeneous',
  '3.2': 'selfConcordant',
  '3.3': 'consistent',
  '3.5': 'positiveHessian',
} as const;

const SCALAR: Claim = { status: 'holds', reason: 'the objective is a scalar inequality, with the barrier −log' };
const OBJECTIVE: BarrierConditions = {
  homogeneous: SCALAR,
  selfConcordant: SCALAR,
  consistent: SCALAR,
  positiveHessian: SCALAR,
};

/** The functions that are not affine, for each place that has any. */
function curvedTerms(problem: Problem): Map<Place, number[]> {
  const terms = new Map<Place, number[]>();
  const add = (j: number, place: Place) => {
    if (isAffine(problem.functions[j])) return;
    if (!terms.get(place)?.push(j)) terms.set(place, [j]);
  };
  forEachTerm(problem, add);
  for (let j = 0; j < problem.weights.length; j++) if (problem.weights[j] !== 0) add(j, 'objective');
  return terms;
}

/** Asks each function for its λ at most once. */
function harmonicClaims(problem: Problem): (j: number) => HarmonicClaim {
  const region = regionOf(problem);
  const claims: HarmonicClaim[] = [];
  return (j) => (claims[j] ??= problem.functions[j].harmonic(region));
}

/** One report for each constraint, in order, then one for the objective if it is curved. */
export function checkConditions(problem: Problem): ConditionReport[] {
  const terms = curvedTerms(problem);
  const harmonic = harmonicClaims(problem);
  const report = (constraint: Place, cone?: Cone, name?: string): ConditionReport => {
    const claims = cone?.barrier.conditions ?? OBJECTIVE;
    const functions = terms.get(constraint) ?? [];
    const { verdict, lambda } = harmonicVerdict(problem, functions, harmonic);
    return {
      constraint,
      name,
      cone: cone?.type ?? 'scalar',
      curved: functions.length > 0,
      quadratic: functions.every((j) => problem.functions[j].quadratic),
      nu: cone?.barrier.nu ?? 1,
      kappa: claims.consistent.status === 'holds' ? (claims.consistent.kappa ?? 1) : undefined,
      lambda,
      conditions: {
        '3.1': claims.homogeneous,
        '3.2': claims.selfConcordant,
        '3.3': claims.consistent,
        '3.4': verdict,
        '3.5': claims.positiveHessian,
      },
    };
  };
  const reports = problem.constraints.map(({ cone, name }, i) => report(i, cone, name));
  return terms.has('objective') ? [...reports, report('objective')] : reports;
}

function harmonicVerdict(
  problem: Problem,
  functions: readonly number[],
  harmonic: (j: number) => HarmonicClaim,
): { verdict: ConditionVerdict; lambda?: number } {
  let lambda = 0;
  let reason = 'every term is affine';
  for (const j of functions) {
    const claim = harmonic(j);
    if (claim.status === 'holds' && claim.lambda <= lambda) continue;
    reason = `function ${j} (${problem.functions[j].type}): ${claim.reason}`;
    if (claim.status !== 'holds') return { verdict: { status: claim.status, reason } };
    lambda = claim.lambda;
  }
  return { verdict: { status: 'holds', reason }, lambda };
}

/** Every way in which a problem falls short of a solver's requirements. */
export function findViolations(problem: Problem, requirements: Requirements): Violation[] {
  return violationsOf(problem, requirements, harmonicClaims(problem));
}

/** A solver that takes only quadratics needs no `harmonic`. */
export function violationsOf(
  problem: Problem,
  requirements: Requirements,
  harmonic?: (j: number) => HarmonicClaim,
): Violation[] {
  const terms = curvedTerms(problem);
  const whenCurved = CONDITIONS.filter(
    (one) => requirements.everyCone.includes(one) || requirements.curved.includes(one),
  );
  const violations: Violation[] = [];
  const checkFunctions = (place: Place) => {
    for (const j of terms.get(place) ?? []) {
      if (requirements.quadraticOnly) {
        if (!problem.functions[j].quadratic)
          violations.push(functionViolation(problem, place, j, notQuadratic(problem, j)));
      } else if (harmonic && whenCurved.includes('3.4')) {
        const claim = harmonic(j);
        if (claim.status !== 'holds') violations.push(functionViolation(problem, place, j, claim));
      }
    }
  };
  problem.constraints.forEach(({ cone }, i) => {
    for (const condition of terms.has(i) ? whenCurved : requirements.everyCone) {
      const claim = condition === '3.4' ? undefined : cone.barrier.conditions?.[CLAIMS[condition]];
      if (condition === '3.4' || claim?.status === 'holds') continue;
      violations.push(barrierViolation(problem, i, condition, claim, !requirements.everyCone.includes(condition)));
    }
    checkFunctions(i);
  });
  checkFunctions('objective');
  return violations;
}

const verb = (status: string) => (status === 'fails' ? 'fails' : 'is not known to hold');
const sentence = (text: string) => text.replace(/\.?$/, '.');

function notQuadratic(problem: Problem, j: number): Exclude<HarmonicClaim, { status: 'holds' }> {
  const { epigraph, extendedEpigraph } = problem.functions[j];
  const lift =
    epigraph || extendedEpigraph ? ", or let the solver auto lift the problem to the function's epigraph cone" : '';
  return {
    status: 'fails',
    reason: 'it is not quadratic, and this solver needs quadratic functions (λ = 1)',
    remedy: `Use the solver irimai${lift}.`,
  };
}

function functionViolation(
  problem: Problem,
  constraint: Place,
  j: number,
  claim: Exclude<HarmonicClaim, { status: 'holds' }>,
): Violation {
  const plugin = problem.functions[j].type;
  const { reason, remedy: own = "Bound the function's variables, or give it a λ that holds on the feasible set." } =
    claim;
  const remedy = `${own} Or set nativeFunctions (--native-functions), for pathfollow with no iteration bound.`;
  const place = constraint === 'objective' ? 'the objective' : constraintLabel(problem, constraint);
  const message = `Condition 3.4 ${verb(claim.status)} for function ${j} (${plugin}) in ${place}: ${sentence(reason)} ${remedy}`;
  return { condition: '3.4', constraint, plugin, function: j, reason, remedy, message };
}

function barrierViolation(
  problem: Problem,
  constraint: number,
  condition: Condition,
  claim: Claim | undefined,
  onlyCurved: boolean,
): Violation {
  const { type: plugin, barrier } = problem.constraints[constraint].cone;
  const { status, reason } = claim ?? { status: 'unknown', reason: 'the barrier makes no claim' };
  const remedy = onlyCurved
    ? 'Let the solver auto split the problem, which moves the curved terms to scalar inequalities.'
    : `Give the cone a barrier for which Condition ${condition} holds.`;
  const culprit = `the barrier ${JSON.stringify(barrier.name)} of the ${plugin} cone in ${constraintLabel(problem, constraint)}`;
  const message = `Condition ${condition} ${verb(status)} for ${culprit}: ${sentence(reason)} ${remedy}`;
  return {
    condition,
    constraint,
    plugin,
    reason,
    witness: claim?.status === 'fails' ? claim.witness : undefined,
    remedy,
    message,
  };
}
