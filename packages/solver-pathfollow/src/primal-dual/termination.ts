import type { Answer, Residuals, SolverContext } from '@cocp/core';
import { addProduct, addTransposedProduct, dot, maxAbs, setScaled, zeros } from '@cocp/core/data';
import { restoreAnswer, restoreObjective, restorePoint } from '@cocp/newton';
import { bestCandidate, better, type Candidate, type Ledger } from '@cocp/newton/internal';
import { repairCertificate, repairDuals } from './dual-repair.js';
import { type Iterate, moveAlong, type Point } from './iterate.js';

/** The run has stalled once no measure of progress has improved for this many iterations. */
const PATIENCE = 12;
/** Below this, a measure's progress is of no further use. */
const NOTHING = 1e-28;
/** Assessing is dear, so it waits until the scaled problem's estimates are within this multiple of the tolerance. */
const SOLUTION_LEEWAY = 3;
const MOST_SKIPPED = 2;
/** A vector is in the null space, and at an angle to the costs or constants, to within this share. */
const NULL = 1e-9;
/** In the estimates, the iterate counts for this share of its size, and so does an objective of 0. */
const SHARE = 1e-2;

type Parts = Pick<Point, 'x' | 'y' | 'z'>;

/** The least value that a measure has taken. */
class Low {
  value = Infinity;
  private mark = Infinity;
  /** Observations since it last fell by a third. */
  idle = 0;

  /** Returns whether this is a new low. */
  observe(value: number): boolean {
    this.idle++;
    if (value < this.mark / 1.5 && value > NOTHING) {
      this.mark = value;
      this.idle = 0;
    }
    if (!(value < this.value)) return false;
    this.value = value;
    return true;
  }
}

/** Tests the iterates for an answer or a stall, and remembers the best. */
export class Termination {
  estimates: Residuals = { primal: Infinity, dual: Infinity, gap: Infinity };
  /** The largest of those. */
  level = Infinity;
  /** The sizes of the form's constants and costs. */
  private readonly constants: number;
  private readonly costs: number;
  private readonly lows = {
    all: new Low(),
    primal: new Low(),
    assessed: new Low(),
    certificate: new Low(),
    residual: new Low(),
    violation: new Low(),
    slope: new Low(),
  };
  /** The points at the lows `all` and `primal`. The latter ignores the dual residual. */
  private readonly bestPoint: Point;
  private readonly bestPrimal: Point;
  private solution?: Candidate;
  private certificate?: Candidate;
  private probed = false;
  private dualMisses = 0;
  /** The last solution that missed, or was foreseen to, and how many iterates have gone unassessed since. */
  private miss?: { readonly level: number; readonly error: number; skipped: number };

  constructor(
    private readonly iterate: Iterate,
    private readonly context: SolverContext,
    private readonly ledger: Ledger,
  ) {
    const { vectors, b, h0, c } = iterate.loaded;
    this.constants = Math.max(1, vectors.maxAbs(b), vectors.maxAbs(h0));
    this.costs = Math.max(1, vectors.maxAbs(c));
    this.bestPoint = iterate.createPoint();
    this.bestPrimal = iterate.weights.length > 0 ? iterate.createPoint() : this.bestPoint;
  }

  get stalled(): boolean {
    return this.lows.all.idle >= PATIENCE && Object.values(this.lows).every(({ idle }) => idle >= PATIENCE);
  }

  /** Returns the answer that ends the run, if the current iterate is one. Of a ray, only the direction is judged. */
  test(): Answer | undefined {
    const { iterate, lows } = this;
    const { point, primalResidual, dualResidual } = iterate;
    const { vectors } = iterate;
    const { tolerance } = this.context;
    const worst = this.estimate();
    const { primal, gap } = this.estimates;
    if (lows.all.observe(worst)) moveAlong(vectors, this.bestPoint, point);
    if (lows.primal.observe(Math.max(primal, gap)) && this.bestPrimal !== this.bestPoint)
      moveAlong(vectors, this.bestPrimal, point);
    lows.residual.observe(Math.max(primalResidual, dualResidual) / Math.max(point.tau, point.kappa));
    // On a long way down an exponential, or out along a logarithm, one residual falls while the other waits.
    const perTau = iterate.safeguards ? 1 / point.tau : Infinity;
    lows.violation.observe(primalResidual * perTau);
    lows.slope.observe(dualResidual * perTau);

    const solution = gap <= tolerance && this.#isWorthAssessing(worst) ? this.#asSolution(point, worst) : undefined;
    if (solution) this.miss = { level: worst, error: solution.error, skipped: 0 };
    lows.assessed.observe(solution?.error ?? Infinity);
    this.solution = better(this.solution, solution);
    if (solution && solution.error <= tolerance) return solution.answer;
    if (solution) this.dualMisses = solution.onlyDual ? this.dualMisses + 1 : 0;
    if (solution && this.ledger.permits('dualRepairs', { dualMisses: this.dualMisses })) {
      const repaired = this.#offerRepair();
      if (repaired) return repaired;
    }

    const { improvement } = iterate;
    const infeasible = iterate.conflict > 0 ? iterate.conflictSlope / iterate.conflict : Infinity;
    const unbounded = improvement > 0 ? (primalResidual + point.tau * this.constants) / improvement : Infinity;
    lows.certificate.observe(point.kappa > point.tau ? Math.min(infeasible, unbounded) : Infinity);
    const leeway = point.kappa > point.tau ? tolerance : -1;
    const certificate = better(
      infeasible <= leeway ? this.#asInfeasibility(point, infeasible) : undefined,
      unbounded <= leeway ? this.#asRay(point, unbounded) : undefined,
    );
    if (this.#keep(certificate)) return this.certificate?.answer;
    const repairable = certificate?.answer.kind === 'infeasible' && iterate.form.H.values.length === 0;
    const repaired =
      repairable && this.ledger.permits('dualRepairs', { dualMisses: ++this.dualMisses }) && repairCertificate(iterate);
    return repaired && this.#keep(this.#asInfeasibility(repaired, infeasible)) ? this.certificate?.answer : undefined;
  }

  /** After a miss, the error is expected to fall as the estimates do. */
  #isWorthAssessing(level: number): boolean {
    const { tolerance } = this.context;
    if (!(level <= SOLUTION_LEEWAY * tolerance)) return false;
    if (!this.miss) {
      this.miss = { level, error: this.#dualByColumn(), skipped: 0 };
      if (this.miss.error > SOLUTION_LEEWAY * tolerance) this.dualMisses++;
    }
    const { miss } = this;
    return (
      miss.error * (level / miss.level) <= SOLUTION_LEEWAY * tolerance ||
      level < miss.level / 300 ||
      miss.skipped++ >= MOST_SKIPPED
    );
  }

  /** The dual residual with each column against its own cost, as the assessment has it. This foresees most first misses. */
  #dualByColumn(): number {
    const { form, point, rx, largestMultiplier } = this.iterate;
    if (form.weights.some((weight) => weight !== 0)) return 0;
    const least = SHARE * largestMultiplier;
    let worst = 0;
    for (let j = 0; j < rx.length; j++) {
      const cost = point.tau * Math.abs(form.c[j]);
      if (cost > 0) worst = Math.max(worst, Math.abs(rx[j]) / Math.max(cost, least));
    }
    return worst;
  }

  /** Returns whether there is a certificate that ends the run. */
  #keep(certificate: Candidate | undefined): boolean {
    this.certificate = better(this.certificate, certificate);
    return this.certificate !== undefined && this.certificate.error <= this.context.tolerance;
  }

  /** Returns whether a Newton system that could not be solved holds a certificate. Its null space does not change, so this looks once. */
  probeNullSpace(solveError: number): boolean {
    const { form, system, point, cBar, xBar } = this.iterate;
    if (this.probed || !this.ledger.permits('nullSpaceProbes', { solveError, singular: system.isSingular }))
      return false;
    this.probed = true;
    const { x, y } = system.nullVectors(cBar, form.b);
    setScaled(x, -Math.sign(dot(cBar, x)), x);
    setScaled(y, -Math.sign(dot(form.b, y)), y);
    const z = zeros(point.z.length);
    const [slope, excess, slack] = [zeros(x.length), zeros(y.length), zeros(z.length)];
    addTransposedProduct(form.A, y, slope);
    addProduct(form.A, x, excess);
    addProduct(system.J, x, slack);
    const conflicts = maxAbs(slope) < NULL && dot(form.b, y) < -NULL;
    const improves = Math.max(maxAbs(excess), maxAbs(slack)) < NULL && dot(cBar, x) < -NULL;
    return (
      (conflicts && this.#keep(this.#asInfeasibility({ x: xBar, y, z }, 0))) ||
      (improves && this.#keep(this.#asRay({ x, y, z }, 0)))
    );
  }

  /** What the gap is measured against. */
  get objectiveSize(): number {
    const { form, objective } = this.iterate;
    return Math.max(SHARE, Math.abs(form.scales.objective * restoreObjective(form, objective)));
  }

  /** Brings `estimates` up to date, and returns the new `level`. */
  estimate(): number {
    const { point, objective, bound, primalResidual, dualResidual, largestVariable, largestMultiplier } = this.iterate;
    const primal = primalResidual / Math.max(point.tau * this.constants, SHARE * largestVariable);
    const dual = dualResidual / Math.max(point.tau * this.costs, SHARE * largestMultiplier);
    const gap = Math.abs(objective - bound) / this.objectiveSize;
    this.estimates = { primal, dual, gap };
    this.level = Math.max(primal, dual, gap);
    return this.level;
  }

  #asSolution(point: Point, level: number): Candidate {
    const { form } = this.iterate;
    return bestCandidate(form, this.context, point, level, (trial) => restoreAnswer(form, 'solution', trial));
  }

  #asInfeasibility(point: Parts, level: number): Candidate {
    const { form } = this.iterate;
    return bestCandidate(form, this.context, point, level, (trial) => restoreAnswer(form, 'infeasible', trial));
  }

  #asRay(point: Parts, level: number): Candidate {
    const { form } = this.iterate;
    const x = zeros(form.problem.variableCount);
    return bestCandidate(form, this.context, point, level, (trial) => ({
      kind: 'unbounded',
      x,
      ray: restorePoint(form, trial.x, 0),
    }));
  }

  /** Returns the best point with repaired multipliers, if that ends the run. The iterate stays where it is. */
  repairBest(): Answer | undefined {
    const { iterate } = this;
    if (this.lows.primal.value === Infinity || !this.ledger.permits('dualRepairs', { stalled: true })) return undefined;
    const current = iterate.createPoint();
    moveAlong(iterate.vectors, current, iterate.point);
    const answer = iterate.moveTo(this.bestPrimal) ? this.#offerRepair() : undefined;
    iterate.moveTo(current);
    return answer;
  }

  #offerRepair(): Answer | undefined {
    const { iterate, context } = this;
    const answer = repairDuals(iterate);
    const repaired = answer && { answer, error: context.assess(answer).error };
    this.solution = better(this.solution, repaired);
    return repaired && repaired.error <= context.tolerance ? answer : undefined;
  }

  /** Takes the iterate back to the best point, for a fresh try. Returns false if the cones cannot be scaled there. */
  rewind(): boolean {
    const { iterate, lows } = this;
    for (const low of Object.values(lows)) low.idle = 0;
    const towardsSolution = lows.all.value < Infinity && !(lows.certificate.value < lows.all.value);
    return iterate.moveTo(towardsSolution ? this.bestPoint : iterate.point);
  }

  /** The best answer so far. */
  best(): Answer | undefined {
    const { value } = this.lows.all;
    if (value < Infinity) this.solution = better(this.solution, this.#asSolution(this.bestPoint, value));
    return better(this.solution, this.certificate)?.answer;
  }
}
