import type { SolveOptions, Status } from '@cocp/core';
import type { Requirement } from '../graph/node.js';
import type { Numbers } from '../program/names.js';
import { type Outcome, solveProgram } from '../program/outcome.js';
import type { Program } from '../program/program.js';
import { followUpOptions, type Task } from '../program/run.js';
import type { WithStart } from '../program/start.js';
import { type ByStatus, SolutionBase } from '../solution.js';
import { type Posynomial, toPosynomial } from './posynomial.js';
import { describeRunaways, findRunaways, type Runaway } from './runaways.js';
import { sensitivities } from './sensitivity.js';

/** The scaling of each matrix inequality. */
export type Scales = Map<Requirement, readonly number[]>;

const exp = (log: number | undefined) => (log === undefined ? undefined : Math.exp(log));

/** A solution in the original variables. Only `result` is in logarithms. */
export class GeometricSolution extends SolutionBase {
  /** `unattained`: the cost only approaches its best value, as the `runaways` go to 0 or ∞. */
  readonly status: Status | 'unattained';
  /** The cause, for every status but `optimal`. */
  declare readonly message: string | undefined;
  /** The cost. */
  readonly objective: number | undefined;
  readonly bound: number | undefined;
  readonly values: Readonly<Record<string, Numbers>>;
  /** By constraint: d log(cost) / d log(right-hand side). For a matrix inequality, d log(cost) / d(limit). */
  readonly duals: Readonly<Record<string, Numbers>>;
  /** By constant: d log(cost) / d log(constant). */
  readonly sensitivities: Readonly<Record<string, Numbers>>;
  /** For `unbounded` and `unattained`. */
  readonly runaways: readonly Runaway[];
  readonly #outcome: Outcome;

  /** @internal */
  constructor(outcome: Outcome, runaways: readonly Runaway[], scales: Scales) {
    super(outcome);
    const { result, compiled } = outcome;
    this.#outcome = outcome;
    this.runaways = runaways;
    this.status = runaways.length > 0 && result.status !== 'unbounded' ? 'unattained' : result.status;
    const cause = this.status === 'unbounded' ? 'The cost improves without end' : 'The best cost is approached only';
    if (runaways.length > 0) this.message = `${cause} as ${describeRunaways(runaways)}.`;
    this.objective = exp(result.objective);
    this.bound = exp(result.bound);
    this.values = outcome.byVariable((x, j) => Math.exp(x[j]));
    this.duals = outcome.duals((dual, i) => {
      const D = scales.get(compiled.snapshot.statements[i].requirement);
      return D ? (dual as number[][]).map((row, r) => row.map((z, c) => D[r] * z * D[c])) : dual;
    });
    this.sensitivities = sensitivities(outcome);
  }

  /** Any posynomial of the model at the solution, or a variable by name. Throws when there is no point. */
  value(posynomial: Posynomial | number): number;
  value(list: readonly (Posynomial | number)[]): number[];
  value(name: string): Numbers;
  value(target: unknown): Numbers {
    if (typeof target === 'string') return this.lookUp(this.values, target, 'variable');
    const evaluate = (entry: unknown) => Math.exp(this.#outcome.value(toPosynomial(entry, 'value').log()));
    return Array.isArray(target) ? target.map(evaluate) : evaluate(target);
  }
}

export function* solveGeometric(
  program: Program,
  scales: Scales,
  options: WithStart<SolveOptions> = {},
): Task<ByStatus<GeometricSolution>> {
  const followUp = followUpOptions(options);
  const outcome = yield* solveProgram(program, options);
  return new GeometricSolution(outcome, yield* findRunaways(outcome, followUp), scales) as ByStatus<GeometricSolution>;
}
