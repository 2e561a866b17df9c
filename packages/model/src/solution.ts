import { InvalidInputError, type Result, type Status } from '@cocp/core';
import { describeValue, isList } from '@cocp/core/data';
import { type Operand, toNode } from './expression.js';
import { MatrixExpression, unpack } from './matrix.js';
import type { Conflict } from './program/conflicts.js';
import type { Numbers } from './program/names.js';
import type { Outcome } from './program/outcome.js';

/** What `constrain` returns, for `dual` to take. `Dual` is the dual's shape. */
export interface NamedConstraint<Dual = number> {
  readonly name: string;
  readonly dualShape?: Dual;
}

/** A solution whose `status` tells the compiler whether there is an objective. */
export type ByStatus<Kind extends { readonly status: string }> = Kind &
  (
    | { readonly status: 'optimal'; readonly objective: number; readonly bound: number }
    | { readonly status: Exclude<Kind['status'], 'optimal'> }
  );

/** What convex and geometric solutions have in common. */
export abstract class SolutionBase {
  /** The solver's own result, for the compiled problem. */
  readonly result: Result;
  /** What was ignored, such as an unknown option. */
  readonly warnings: readonly string[];
  /** For `infeasible`, what cannot all hold. The search for it waits until this or `message` is read. */
  declare readonly conflicts: readonly Conflict[];
  /** By variable. Empty when there is no point. */
  abstract readonly values: Readonly<Record<string, Numbers>>;
  /** By constraint: the rate at which the optimum changes as the right-hand side rises. */
  abstract readonly duals: Readonly<Record<string, Numbers>>;
  readonly #outcome: Outcome;

  /** @internal */
  constructor(outcome: Outcome) {
    this.#outcome = outcome;
    this.result = outcome.result;
    this.warnings = [...outcome.warnings, ...(outcome.result.warnings ?? [])];
    for (const key of ['conflicts', 'message'] as const) {
      const get = () => outcome.explanation[key];
      const access = outcome.result.status === 'infeasible' ? { get } : { value: get(), writable: true };
      Object.defineProperty(this, key, { ...access, enumerable: true });
    }
  }

  dual<Dual>(constraint: NamedConstraint<Dual>): Dual;
  dual(name: string): Numbers;
  dual(constraint: NamedConstraint<unknown> | string): unknown {
    const name = typeof constraint === 'string' ? constraint : constraint?.name;
    if (typeof name !== 'string') {
      throw new InvalidInputError(
        'dual',
        `expected a name, or what constrain returned, found ${describeValue(constraint)}`,
      );
    }
    if (typeof constraint !== 'string' && 'scope' in constraint && constraint.scope !== this.#outcome.program) {
      throw new InvalidInputError('dual', 'this belongs to a different model');
    }
    return this.lookUp(this.duals, name, 'constraint');
  }

  /** @internal */
  protected lookUp(record: Readonly<Record<string, Numbers>>, name: string, kind: 'variable' | 'constraint'): Numbers {
    if (Object.hasOwn(record, name)) return record[name];
    const outcome = this.#outcome;
    if (kind === 'variable' && !outcome.evaluator) throw outcome.lacks('values');
    if (kind === 'constraint' && !outcome.multipliers) throw outcome.lacks('duals');
    throw new InvalidInputError('', `the model that was solved has no ${kind} named ${describeValue(name)}`);
  }
}

export class Solution extends SolutionBase {
  readonly status: Status;
  /** The cause, for every status but `optimal`. */
  declare readonly message: string | undefined;
  readonly objective: number | undefined;
  readonly bound: number | undefined;
  readonly values: Readonly<Record<string, Numbers>>;
  readonly duals: Readonly<Record<string, Numbers>>;
  /** By variable: the rate at which the optimum changes as the bound that it rests on rises. */
  readonly boundDuals: Readonly<Record<string, Numbers>>;
  readonly #outcome: Outcome;

  /** @internal */
  constructor(outcome: Outcome) {
    super(outcome);
    this.#outcome = outcome;
    this.status = outcome.result.status;
    this.objective = outcome.result.objective;
    this.bound = outcome.result.bound;
    this.values = outcome.byVariable((x, j) => x[j]);
    this.duals = outcome.duals();
    this.boundDuals = outcome.boundDuals();
  }

  /** Any expression of the model at the solution, or a variable by name. Throws when there is no point. */
  value(expression: Operand): number;
  value(list: readonly Operand[]): number[];
  value(matrix: MatrixExpression | readonly (readonly Operand[])[]): number[][];
  value(name: string): Numbers;
  value(target: unknown): Numbers {
    return typeof target === 'string' ? this.lookUp(this.values, target, 'variable') : this.evaluate(target);
  }

  private evaluate(target: unknown): Numbers {
    if (isList(target)) return Array.from(target, (entry) => this.evaluate(entry));
    if (!(target instanceof MatrixExpression)) return this.#outcome.value(toNode(target, 'value'));
    const packed = new Float64Array((target.side * (target.side + 1)) / 2);
    for (const { node, indices, values } of target.pieces()) {
      const weight = this.#outcome.value(node);
      for (let p = 0; p < indices.length; p++) packed[indices[p]] += weight * values[p];
    }
    return unpack(packed, target.side);
  }
}
