import type { Answer, Assessment, Problem, SolverContext } from '@cocp/core';
import { zeros } from '@cocp/core/data';
import { hasObjective, nearestWithinBounds } from '@cocp/core/internal';
import { better, type Candidate } from '../form/candidates.js';

type Solution = Extract<Answer, { kind: 'solution' }>;

/**
 * With no objective to price it, a violation that is within the tolerance of large constants could be a true contradiction. So a
 * point counts as feasible at this share of the tolerance.
 */
const STRICT = 1e-5;
/** A solution that passes is improved further, until this many in a row fail to halve its aim. */
const TRIES = 10;
/** One that fails the conventional test is dropped once a bound is proved this many tolerances beyond its objective. */
const REFUTING = 100;

/** A solution within the tolerance. */
interface Accepted extends Candidate {
  /** Its error with the strict and the conventional tests included. */
  readonly aim: number;
  /** Its objective as in a minimisation, if it fails the conventional test. */
  readonly suspect?: number;
}

/** An assessment with this error in place of its own. */
export const withError = (assessment: Assessment, error: number): Assessment => ({
  ...assessment,
  error,
  residuals: { primal: error, dual: error, gap: error },
});

export const withoutMultipliers = ({ b, h0, c }: Problem, x: Float64Array): Answer => ({
  kind: 'solution',
  x,
  multipliers: { y: zeros(b.length), z: zeros(h0.length), lower: zeros(c.length), upper: zeros(c.length) },
});

/** The best of each kind of answer that a solve has met, over all its runs. Each is in the problem's own variables. */
export class Findings {
  /** The best solution that does not pass. */
  private nearest?: Candidate;
  /** Its error includes the conventional test. */
  certificate?: Candidate;
  /** Only the direction is judged. */
  ray?: Candidate;
  /** A feasible point, or the nearest to one. */
  point?: { readonly x: Float64Array; readonly error: number };
  /** The best solution that passes. */
  private accepted?: Accepted;
  /** Its aim when that last halved, and the offers since. */
  private mark = 0;
  private tries = 0;
  /** The best bound proved, as in a minimisation. */
  private floor = -Infinity;
  /** A suspect solution settles nothing until a run has been recentred. */
  private recentred = false;

  constructor(
    private readonly problem: Problem,
    private readonly context: SolverContext,
  ) {}

  passes(candidate: { readonly error: number } | undefined): boolean {
    return candidate !== undefined && candidate.error <= this.context.tolerance;
  }

  get solution(): Candidate | undefined {
    return this.accepted ?? this.nearest;
  }

  /** Whether there are functions in the constraints. */
  get curved(): boolean {
    return this.problem.H.values.length > 0;
  }

  get feasible(): boolean {
    return this.point !== undefined && this.point.error <= STRICT * this.context.tolerance;
  }

  get settled(): boolean {
    if (this.passes(this.certificate)) return true;
    if (this.accepted) return this.recentred || this.accepted.suspect === undefined;
    return this.feasible && (this.passes(this.ray) || !hasObjective(this.problem));
  }

  noteRecentring(): void {
    this.recentred = true;
    this.tries = 0;
  }

  /** Assesses an answer, and keeps it if it is the best of its kind. A run should go on until the result meets the tolerance. */
  offer(answer: Answer): Assessment {
    if (answer.kind === 'solution') return this.#offerSolution(answer);
    const assessment = this.context.assess(answer);
    if (answer.kind === 'unbounded') {
      this.ray = better(this.ray, { answer, error: assessment.residuals.dual });
      this.#keepPoint(answer.x, assessment);
      return assessment;
    }
    const error = Math.max(assessment.error, assessment.conventional ?? 0);
    this.certificate = better(this.certificate, { answer, error });
    return withError(assessment, error);
  }

  #offerSolution({ x, multipliers }: Solution): Assessment {
    const { tolerance } = this.context;
    const witness = this.feasible ? this.point?.x : undefined;
    const answer: Answer = { kind: 'solution', x: nearestWithinBounds(this.problem, x), multipliers, witness };
    const assessment = this.context.assess(answer);
    const { error, residuals, objective, safeBound = Number.NaN, conventional = 0, strict = 0 } = assessment;
    const sense = this.problem.sense === 'minimize' ? 1 : -1;
    if (residuals.dual <= tolerance && sense * safeBound > this.floor) this.floor = sense * safeBound;
    if (this.#isRefuted(this.accepted?.suspect)) this.accepted = undefined;
    if (!(error <= tolerance)) {
      this.nearest = better(this.nearest, { answer, error });
      return assessment;
    }
    const aim = Math.max(error, conventional, strict);
    const suspect = conventional > tolerance ? sense * objective : undefined;
    if (this.#isRefuted(suspect)) return withError(assessment, aim);
    if (this.#accept({ answer, error, aim, suspect })) return assessment;
    return { ...assessment, error: aim, residuals: { ...residuals, dual: aim } };
  }

  #isRefuted(objective = Infinity): boolean {
    return objective < this.floor - REFUTING * this.context.tolerance * Math.abs(this.floor);
  }

  /** Returns whether a run should stop trying for a better one. */
  #accept(solution: Accepted): boolean {
    const { accepted } = this;
    const { aim } = solution;
    if (!accepted || aim < this.mark / 2) [this.mark, this.tries] = [aim, 0];
    else this.tries++;
    if (!(accepted && accepted.aim < aim)) this.accepted = solution;
    return aim <= this.context.tolerance || this.tries >= TRIES;
  }

  /** Assesses a point for feasibility alone. The result meets the tolerance when the point counts as feasible. */
  offerPoint(given: Float64Array): Assessment {
    const x = nearestWithinBounds(this.problem, given);
    const assessment = this.context.assess({ kind: 'unbounded', x, ray: zeros(x.length) });
    return withError(assessment, this.#keepPoint(x, assessment) / STRICT);
  }

  /** Returns the point's error. */
  #keepPoint(x: Float64Array, { residuals: { primal }, strict = 0 }: Assessment): number {
    const error = primal <= this.context.tolerance ? strict : primal;
    if (!(this.point && this.point.error <= error)) this.point = { x, error };
    return error;
  }

  /** What to put forward now. Short of a proof that is the best point, unless the solve is `over` and a certificate is nearer. */
  best(over: boolean): Answer | undefined {
    const { problem, certificate, ray, point } = this;
    if (this.passes(certificate)) return certificate?.answer;
    if (ray && point && this.feasible && this.passes(ray)) return { ...ray.answer, x: point.x };
    let { solution } = this;
    // A point that is feasible only to the tolerance is no answer while there is nearly a proof that none is.
    const doubted = !this.feasible && certificate !== undefined && certificate.error < 1;
    if (point && !hasObjective(problem) && !doubted)
      solution = { answer: withoutMultipliers(problem, point.x), error: point.error };
    if (this.passes(solution) || !over) return solution?.answer;
    const suspect = this.feasible ? ray && point && { ...ray, answer: { ...ray.answer, x: point.x } } : certificate;
    const nearest = better(solution, suspect);
    // One that fails only the conventional test is held back.
    const withheld = nearest && nearest === certificate && this.passes(this.context.assess(nearest.answer));
    return withheld ? undefined : nearest?.answer;
  }
}
