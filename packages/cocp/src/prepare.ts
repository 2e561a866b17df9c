import { type Problem, type ProblemChanges, type Result, type StructureCache, updateProblem } from '@cocp/core';
import { type SolveOptions, solve, solveAsync } from './solve.js';

/** A problem whose numbers can change, with the work that depends only on its pattern kept between solves. */
export interface PreparedSolver {
  /** The problem as it now stands. */
  readonly problem: Problem;
  /** Changes the problem from here on. After an InvalidInputError it is as it was. */
  update(changes: ProblemChanges): this;
  solve(options?: SolveOptions): Result;
  solveAsync(options?: SolveOptions): Promise<Result>;
}

class Prepared implements PreparedSolver {
  private readonly cache: StructureCache = {};

  constructor(
    public problem: Problem,
    private readonly defaults: SolveOptions,
  ) {}

  update(changes: ProblemChanges): this {
    this.problem = updateProblem(this.problem, changes);
    return this;
  }

  solve(options?: SolveOptions): Result {
    return solve(this.problem, { cache: this.cache, ...this.defaults, ...options });
  }

  solveAsync(options?: SolveOptions): Promise<Result> {
    return solveAsync(this.problem, { cache: this.cache, ...this.defaults, ...options });
  }
}

/** For solving one problem many times with other numbers. `options` are the defaults for each solve. There is nothing to free. */
export const prepare = (problem: Problem, options: SolveOptions = {}): PreparedSolver =>
  new Prepared(problem, { ...options });
