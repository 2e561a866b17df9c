// Everything that a solve may do when the plain method falls short, cheapest first. Each name is that of its count in `details`.
import type { Problem, SolverContext, Step } from '@cocp/core';
import type { Findings } from './findings.js';

/** What the remedies ask of the runs of a solve. */
interface Runs {
  readonly findings: Findings;
  readonly improving: boolean;
  readonly context: SolverContext;
  readonly ledger: {
    readonly counts: Readonly<Record<string, number | undefined>>;
    readonly reformulation?: { readonly sparingFlops?: number };
    affords(flops?: number): boolean;
  };
  readonly relaxed: boolean;
  readonly boundsMatter: boolean;
  readonly problem: Problem;
  /** Where the last run on the objective ended, if there is a point to recentre at. */
  readonly end?: Float64Array;
  readonly searches: number;
  optimise(recentred: boolean): Iterable<Step>;
  propagateBounds(): Iterable<Step>;
  restoreBounds(): Iterable<Step>;
  seekPoint(): Iterable<Step>;
  seekConflict(): Iterable<Step>;
  seekRay(): Iterable<Step>;
}

/** What a method has measured in the step at hand. */
export interface Symptoms {
  /** The error of a linear solve, over the most that would do. */
  readonly solveError?: number;
  /** The longest step along the direction, where 1 is the whole Newton step. */
  readonly stepLength?: number;
  /** Whether the iterates have stopped improving. */
  readonly stalled?: boolean;
  /** How many points in a row have missed the tolerance by their dual residual alone. */
  readonly dualMisses?: number;
  /** Whether the Newton system has a null space. */
  readonly singular?: boolean;
  /** Whether the factors have twice the usual digits. */
  readonly precise?: boolean;
  /** The largest relative residual after a step, over that before it. */
  readonly progress?: number;
}

/** A remedy within a run. The method carries it out, once `Recovery` permits. */
export interface StepRemedy {
  applies(symptoms: Symptoms): boolean;
  /** Its cost may be this many times that of the solve so far. */
  readonly budget: number;
  /** Whether it factors again. Near a solution a step is first tried without it, since a poor direction often serves. */
  readonly dear?: boolean;
}

/** A corrected step shorter than this is of no use. */
export const SHORT_STEP = 0.02;

export const STEP_REMEDIES = {
  /** Factor with other amounts of regularisation. Too little makes the factors unstable, and too much defeats refinement. */
  regularisationSearches: {
    applies: ({ solveError = 0, precise }) => !(solveError <= (precise ? 100 : 1)),
    budget: 4,
    dear: true,
  },
  /** Look for a certificate in the null space. Contradictory equalities, and free lines that improve, leave no Newton step. */
  nullSpaceProbes: { applies: ({ solveError = 0, singular = false }) => singular && !(solveError <= 0.1), budget: 1 },
  /** Aim mostly at the central path, since second-order terms mislead far from it. */
  centringSteps: { applies: ({ stepLength = 1 }) => !(stepLength > SHORT_STEP), budget: 1 },
  /** Take the second-order terms from the corrected direction. It pays when factoring is dear. */
  extraCorrections: { applies: ({ stepLength = 1, precise = false }) => precise && stepLength < 0.9, budget: 1 },
  /** Remove what is left of the dual residual with one solve. */
  dualRepairs: { applies: ({ stalled = false, dualMisses = 0 }) => stalled || dualMisses % 3 === 2, budget: 1 },
  /** Go on with twice the digits: LDLᵀ in double-doubles or a dense QR, whichever is cheaper. */
  precisionRaises: {
    applies: ({ solveError = 0, stalled, precise }) => !precise && (stalled || !(solveError <= 1)),
    budget: 10,
    dear: true,
  },
  /** Take back a step that went without the dear remedies, and take it again with them. None is put off after that. */
  retakenSteps: { applies: ({ progress = 0 }) => !(progress < 0.5), budget: 1 },
} satisfies Record<string, StepRemedy>;

/** Another run of the method, on another problem or in other coordinates. */
export interface RunRemedy {
  readonly name:
    | 'coldStarts'
    | 'sparingRuns'
    | 'boundPropagations'
    | 'recentrings'
    | 'feasibilitySolves'
    | 'scalarSolves'
    | 'raySolves'
    | 'boundRestorations';
  /** How often the remedies of this name may be used. */
  readonly most: number;
  applies(runs: Runs): boolean;
  run(runs: Runs): Iterable<Step>;
}

/** All of a solve's further runs may together cost this many times the first. */
export const RUNS_BUDGET = 4;

/** A solution with no more than this error leaves little doubt that there is an optimum. */
const NEAR = 1e-2;
const isNear = ({ findings }: Runs) => findings.solution !== undefined && findings.solution.error <= NEAR;

/** Rescale, and move the origin to where the last run on the objective ended. */
const recentrings = { name: 'recentrings', most: 3, run: (runs: Runs) => runs.optimise(true) } as const;
/** Look for an improving ray from the feasible point. */
const raySolves = { name: 'raySolves', most: 2, run: (runs: Runs) => runs.seekRay() } as const;
/** Put back the loose bounds that were set aside. */
const boundRestorations = { name: 'boundRestorations', most: 1, run: (runs: Runs) => runs.restoreBounds() } as const;
/** A second search only sharpens what the first has found. */
const lacksRay = ({ findings, ledger }: Runs) =>
  findings.feasible &&
  !findings.passes(findings.ray) &&
  (!ledger.counts.raySolves || Number.isFinite(findings.ray?.error));

/** After each run, the first of these that applies is used. */
export const RUN_REMEDIES: readonly RunRemedy[] = [
  // A warm start may be far worse than none.
  {
    name: 'coldStarts',
    most: 1,
    applies: (runs) => runs.context.start !== undefined,
    run: (runs) => runs.optimise(false),
  },
  { ...boundRestorations, applies: (runs) => runs.boundsMatter },
  { ...recentrings, applies: (runs) => isNear(runs) && runs.improving && runs.end !== undefined },
  {
    // A reformulation may be more degenerate than the problem, or its answer may not extend. All further runs have as little as they can.
    name: 'sparingRuns',
    most: 1,
    applies: ({ ledger, findings, searches, relaxed }) =>
      ledger.affords(ledger.reformulation?.sparingFlops) &&
      !relaxed &&
      (searches > 0 || !findings.passes(findings.ray)),
    run: (runs) => runs.optimise(false),
  },
  {
    // Look for a contradiction among the linear rows, one row at a time.
    name: 'boundPropagations',
    most: 1,
    applies: (runs) => !runs.findings.feasible && !isNear(runs),
    run: (runs) => runs.propagateBounds(),
  },
  {
    // Look for a feasible point, or a proof that there is none, without the objective.
    name: 'feasibilitySolves',
    most: 3,
    applies: (runs) => !runs.findings.feasible && (runs.searches === 0 || !isNear(runs)),
    run: (runs) => runs.seekPoint(),
  },
  {
    // A cone that takes no part in a contradiction may be slow to lose its multiplier, as the epigraph of an exponential is.
    name: 'scalarSolves',
    most: 1,
    applies: ({ findings, problem }) =>
      !findings.feasible &&
      findings.certificate !== undefined &&
      problem.constraints.some(({ cone }) => !cone.componentwise),
    run: (runs) => runs.seekConflict(),
  },
  { ...raySolves, applies: (runs) => lacksRay(runs) && !isNear(runs) },
  { ...boundRestorations, applies: (runs) => runs.relaxed },
  {
    ...recentrings,
    applies: ({ findings, end, improving, ledger }) =>
      end !== undefined && !findings.passes(findings.ray) && (improving || (ledger.counts.recentrings ?? 0) < 2),
  },
  { ...raySolves, applies: lacksRay },
];
