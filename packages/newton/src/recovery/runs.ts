import type { Answer, Assessment, Outcome, Problem, SolverContext, Step } from '@cocp/core';
import { assess } from '@cocp/core';
import { maxAbs, zeros } from '@cocp/core/data';
import { hasObjective, nearestWithinBounds } from '@cocp/core/internal';
import { asCertificate, asRay, leastViolation, scalarPart, steepestRay, withoutObjective } from './auxiliary.js';
import { withoutDrift } from './drift.js';
import { Findings, withError } from './findings.js';
import { frameAt, ownFrame } from './frame.js';
import type { Ledger } from './ledger.js';
import { crossesBound } from './loose-bounds.js';
import { propagateBounds } from './propagate-bounds.js';

export interface Run {
  readonly ledger: Ledger;
  /** Only the first run of a solve is on the given problem's own objective and origin. */
  readonly first: boolean;
  /** The variables' sizes, as far as earlier runs have shown them. */
  readonly sizes?: Float64Array;
  /** For handing back memory, once the run's last step will not be read again. */
  atEnd(release: () => void): void;
}

/** One run of a method on one problem. */
export type Method = (problem: Problem, context: SolverContext, run: Run) => Generator<Step, Outcome, void>;

/** A problem for the method, and what its answers and steps mean for the solve. */
interface Task {
  readonly problem: Problem;
  readonly sizes?: Float64Array;
  judge(answer: Answer): Assessment;
  report(step: Step): Omit<Step, 'outcome'>;
  /** Ends the run early. */
  finished?(step: Step): boolean;
}

/** For an answer that an auxiliary problem cannot have. */
const REFUSED: Assessment = {
  error: Infinity,
  residuals: { primal: Infinity, dual: Infinity, gap: Infinity },
  objective: Number.NaN,
  bound: Number.NaN,
};
/** A search for a ray that has converged this far without one has found that there is none. */
const CONVERGED = 1e-13;

/** The runs that make up one solve. */
export class Runs {
  readonly findings: Findings;
  /** Whether the last run on the objective cut the error tenfold. */
  improving = true;
  /** Whether a search has found a point that only the loose bounds rule out. */
  boundsMatter = false;
  /** Where the last run on the objective ended, and the last search for a feasible point. */
  end?: Float64Array;
  private searchEnd?: Float64Array;
  private last: Outcome = {};
  private first = true;
  private release?: () => void;

  constructor(
    private readonly method: Method,
    readonly problem: Problem,
    /** The problem, without the loose bounds while they are set aside. */
    private working: Problem,
    readonly context: SolverContext,
    readonly ledger: Ledger,
  ) {
    this.findings = new Findings(problem, context);
  }

  /** Whether loose bounds are set aside. */
  get relaxed(): boolean {
    return this.working !== this.problem;
  }

  get searches(): number {
    return this.ledger.counts.feasibilitySolves ?? 0;
  }

  /** Runs the method on the objective: in the problem's own coordinates, or `recentred` where the last such run ended. */
  *optimise(recentred = false): Generator<Step, void, void> {
    const { findings, working, problem, relaxed, end } = this;
    const frame = recentred && end ? this.#frameNear(end) : ownFrame(working);
    if (recentred) findings.noteRecentring();
    const strays = (x: Float64Array, isRay = false) => relaxed && crossesBound(problem, working, x, isRay);
    const before = findings.solution?.error ?? Infinity;
    let latest: Step | undefined;
    this.last = yield* this.#run({
      problem: frame.problem,
      sizes: frame.sizes,
      judge: (given) => {
        const answer = frame.restore(given);
        // The run ends on an answer that only the loose bounds rule out, and the remedies take it from there.
        if (answer.kind === 'unbounded' ? strays(answer.ray, true) : answer.kind === 'solution' && strays(answer.x))
          return assess(working, answer);
        return answer.kind === 'solution' && !hasObjective(working)
          ? findings.offerPoint(answer.x)
          : findings.offer(answer);
      },
      report: (step) => {
        latest = step;
        if (frame.problem === problem) return step;
        const point = () => frame.place(step.point());
        return { ...step, point, certified: step.certified && !strays(point()) };
      },
      finished: (step) => relaxed && strays(frame.place(step.point())),
    });
    if (findings.settled) return;
    const { answer } = this.last;
    const reached = latest?.point();
    // The last point shows the sizes better than an answer with no right digit, or than vanishing entries that were set to 0.
    const error = findings.solution?.error ?? Infinity;
    const x =
      answer?.kind === 'solution' && error < 1 ? answer.x.map((value, j) => value || (reached?.[j] ?? 0)) : reached;
    this.end = x && maxAbs(x) < Infinity ? frame.place(x) : undefined;
    this.improving = error < before / 10;
  }

  #frameNear(x: Float64Array) {
    return frameAt(this.working, nearestWithinBounds(this.problem, withoutDrift(this.working, x)));
  }

  restoreBounds(): Generator<Step, void, void> {
    this.working = this.problem;
    this.boundsMatter = false;
    return this.optimise();
  }

  /** It takes no steps. */
  propagateBounds(): Step[] {
    const certificate = propagateBounds(this.problem);
    if (certificate) this.findings.offer(certificate);
    return [];
  }

  /** Looks for a feasible point or a proof that there is none, from where the last such search ended. */
  *seekPoint(): Generator<Step, void, void> {
    const { findings, working } = this;
    const n = working.variableCount;
    findings.offerPoint(zeros(n));
    if (!findings.feasible) {
      const frame = this.searchEnd ? this.#frameNear(this.searchEnd) : frameAt(working, zeros(n));
      // Without an objective, the methods follow a huge point well, and curvature badly. The least violation is the other way round.
      const plain = this.searches === (findings.curved ? 3 : 1);
      const { answer } = yield* this.#run({
        problem: (plain ? withoutObjective : leastViolation)(frame.problem),
        sizes: frame.sizes,
        judge: (given) => {
          if (given.kind === 'unbounded') return REFUSED;
          const certificate = findings.offer(frame.restore(asCertificate(given, n)));
          if (given.kind === 'infeasible') return certificate;
          if (this.#meetsAllButBounds(frame.place(given.x))) return withError(certificate, 0);
          return withError(certificate, Math.min(certificate.error, findings.offerPoint(frame.place(given.x)).error));
        },
        report: (step) => this.#searching(step, () => frame.place(step.point())),
        finished: (step) => {
          const u = step.point();
          if (!(plain || u[n] < 0)) return findings.feasible;
          findings.offerPoint(frame.place(u));
          return findings.feasible || this.#meetsAllButBounds(frame.place(u));
        },
      });
      if (answer && maxAbs(answer.x) < Infinity) this.searchEnd = frame.place(answer.x);
    }
    // A far solution may only have lacked this witness.
    if (findings.feasible && findings.solution) findings.offer(findings.solution.answer);
  }

  /** Looks for a contradiction among the scalar inequalities. */
  seekConflict(): Iterable<Step> {
    return this.#run({
      problem: scalarPart(this.working),
      judge: (answer) => (answer.kind === 'infeasible' ? this.findings.offer(answer) : withError(REFUSED, 0)),
      report: (step) => this.#searching(step, step.point),
    });
  }

  #meetsAllButBounds(x: Float64Array): boolean {
    const { problem, working } = this;
    this.boundsMatter ||=
      this.relaxed &&
      crossesBound(problem, working, x, false) &&
      assess(working, { kind: 'unbounded', x, ray: zeros(x.length) }).residuals.primal <= this.context.tolerance;
    return this.boundsMatter;
  }

  /** Looks for an improving ray from the feasible point. */
  *seekRay(): Generator<Step, void, void> {
    const { findings } = this;
    const x = findings.point?.x ?? zeros(this.problem.variableCount);
    const { ray } = findings;
    const guess = ray && ray.error < Infinity && ray.answer.kind === 'unbounded' ? ray.answer.ray : this.end;
    const sizes = guess?.map(Math.abs);
    const problem = steepestRay(this.problem, x, sizes);
    const offer = (d: Float64Array) => findings.offer({ kind: 'unbounded', x, ray: asRay(problem, d) });
    yield* this.#run({
      problem,
      sizes,
      judge: (answer) => {
        if (answer.kind !== 'solution') return REFUSED;
        const assessment = offer(answer.x);
        return withError(assessment, assessment.residuals.dual);
      },
      report: (step) => this.#searching(step, () => x.slice()),
      finished: (step) => {
        offer(step.point());
        return findings.settled || Math.max(...Object.values(step.residuals)) < CONVERGED;
      },
    });
  }

  /** A step of an auxiliary problem, which says nothing about the objective. */
  #searching({ residuals }: Step, point: () => Float64Array): Omit<Step, 'outcome'> {
    const { constant, sense } = this.problem;
    const bound = sense === 'minimize' ? -Infinity : Infinity;
    return { phase: 'feasibility', objective: constant, bound, certified: false, residuals, point };
  }

  *#run({ problem, sizes, judge, report, finished }: Task): Generator<Step, Outcome, void> {
    const { ledger, first } = this;
    const { tolerance, cache } = this.context;
    this.first = false;
    this.endRun();
    const atEnd = (release: () => void) => {
      this.release = release;
    };
    let paused: Step | undefined;
    const pause = this.context.pause && (() => (paused = this.context.pause?.()));
    const start = first ? this.context.start : undefined;
    const steps = this.method(
      problem,
      { tolerance, cache, start, pause, assess: judge },
      { ledger, first, sizes, atEnd },
    );
    // Every answer reaches the findings by being judged.
    const note = (outcome: Outcome) => {
      if (outcome.answer && !this.findings.settled) judge(outcome.answer);
      return outcome;
    };
    try {
      for (;;) {
        const next = steps.next();
        if (next.done) return note(next.value);
        const step = next.value;
        if (step === paused) {
          yield step;
          continue;
        }
        const { phase, objective, bound, certified, residuals, potential, point } = report(step);
        const outcome = () => {
          const own = note(step.outcome());
          return this.outcome(false, phase === 'optimize' ? own : this.last);
        };
        yield { phase, objective, bound, certified, residuals, potential, point, outcome };
        if (finished?.(step)) return {};
      }
    } finally {
      steps.return({});
    }
  }

  endRun(): void {
    this.release?.();
    this.release = undefined;
  }

  /** The solve's outcome, when it is `over` or is stopped from outside. */
  outcome(over: boolean, { message, bound, details }: Outcome = this.last): Outcome {
    const { findings, ledger } = this;
    const figures = Object.keys(ledger.counts).length > 0 ? { ...details, ...ledger.counts } : details;
    const answer = findings.best(over);
    const cause = findings.settled ? message : known(findings, answer, message);
    return { answer, message: cause, bound, rewriting: ledger.reformulation?.name, details: figures };
  }
}

/** The cause of a stall, and what is known that the answer will not show. */
function known(findings: Findings, answer: Answer | undefined, cause = 'The solver made no further progress.'): string {
  if (findings.passes(findings.ray))
    return `${cause} There is an improving ray, so the problem is unbounded if it has any feasible point.`;
  if (findings.feasible) return `${cause} The problem is feasible.`;
  if (answer || !findings.certificate) return cause;
  return `${cause} The problem looks infeasible, but the certificate rests on the last digits of a gradient.`;
}
