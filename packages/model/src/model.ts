import {
  InvalidInputError,
  limits,
  type MatrixInput,
  type Problem,
  type SolveOptions,
  type StructureCache,
} from '@cocp/core';
import { describeValue, readCount, readNumber, triangleIndex } from '@cocp/core/data';
import { refuseSurplusArguments } from './arguments.js';
import type { Rows } from './arrays/table.js';
import { Expression, type Operand, toNode } from './expression.js';
import type { Node } from './graph/node.js';
import type { ModelKit } from './kit.js';
import { mapNested, type Nested, type Numbers, positions } from './program/names.js';
import { solveProgram } from './program/outcome.js';
import { type Dialect, Program } from './program/program.js';
import { run, runAsync } from './program/run.js';
import { label } from './program/snapshot.js';
import type { WithStart } from './program/start.js';
import { Relation } from './relation.js';
import { type ByStatus, type NamedConstraint, Solution } from './solution.js';

export interface Bounds<Bound> {
  readonly lower?: Bound;
  readonly upper?: Bound;
}

export const notARelation = (value: unknown, place: string, example: string) =>
  new InvalidInputError(place, `expected a relation such as ${example}, found ${describeValue(value)}`);

const CONVEX: Dialect = {
  parameter: 'parameter',
  readParameter: readNumber,
  readBound: (value, side, place) =>
    value === (side === 'lower' ? -Infinity : Infinity) ? undefined : toNode(value, place),
  readRelation(relation, place) {
    if (relation instanceof Relation) return relation.requirement;
    throw notARelation(relation, place, 'x.atMost(1)');
  },
};

const wrap = (node: Node) => new Expression(node);

/** What convex and geometric models have in common. */
export abstract class ModelBase {
  /** @internal */
  protected readonly program: Program;

  static {
    refuseSurplusArguments(ModelBase);
  }

  /** @internal */
  constructor(program: Program) {
    this.program = program;
  }

  /** The ordering and symbolic factorisation, kept between solves. `cache.hits` counts the solves that reused them. */
  get cache(): StructureCache {
    return this.program.cache;
  }

  /** Gives parameters new values, by name. If the model would not be convex with them, it throws and keeps the old ones. */
  set(values: Readonly<Record<string, number | ArrayLike<number> | MatrixInput>>): void {
    this.program.set(values);
  }

  /** The problem that `solve` hands to the solver. The model's variables come first, in the order declared. */
  compile(): Problem {
    return this.program.compile().problem;
  }

  /** @internal */
  protected add(name: string, relations: unknown): NamedConstraint<never> {
    this.program.constrain(name, relations);
    return Object.defineProperty({ name }, 'scope', { value: this.program });
  }
}

/** A convex program, written with named variables. */
export class Model<Options extends SolveOptions = SolveOptions> extends ModelBase {
  static {
    refuseSurplusArguments(Model);
  }

  variable(name: string, bounds?: Bounds<Operand>): Expression {
    return wrap(this.program.addScalar(name, bounds));
  }

  /** A plain array of variables. A bound is one for all of them, or a list. */
  vector(name: string, size: number, bounds?: Bounds<Operand | ArrayLike<Operand>>): Expression[] {
    return this.program.addVector(name, size, bounds).map(wrap);
  }

  /** Rows of variables. A bound is one for all of them, or a matrix. */
  matrix(name: string, rows: number, columns: number, bounds?: Bounds<Operand | Rows>): Expression[][] {
    return this.program.addMatrix(name, rows, columns, bounds).map((row) => row.map(wrap));
  }

  /** Rows of variables, in which [i][j] and [j][i] are the same one. */
  symmetric(name: string, side: number, bounds?: Bounds<Operand>): Expression[][] {
    const range = positions(0, readCount(side, `${label('variable', name)}: side`, 1, limits.side));
    const place = (i: number, j: number) => triangleIndex(Math.max(i, j), Math.min(i, j));
    const grid = <T>(at: (position: number) => T) => range.map((i) => range.map((j) => at(place(i, j))));
    readCount(place(side, 0), `${label('variable', name)}: entries`, 1, limits.variables);
    const names = range.flatMap((i) => positions(0, i + 1).map((j) => `${name}[${i}][${j}]`));
    const entries = this.program.addVariables(name, names, bounds, (first) => grid((p) => first + p)).map(wrap);
    return grid((p) => entries[p]);
  }

  /** A number, a list or a matrix that `set` can change between solves. */
  parameter(name: string, value: number): Expression;
  parameter(name: string, values: ArrayLike<number>): Expression[];
  parameter(name: string, values: MatrixInput): Expression[][];
  parameter(name: string, value: unknown): unknown {
    return mapNested(this.program.addParameter(name, value), wrap);
  }

  constrain<Dual>(name: string, relation: Relation<Dual>): NamedConstraint<Dual>;
  constrain<Dual>(name: string, relations: readonly Relation<Dual>[]): NamedConstraint<Dual[]>;
  constrain<Dual>(name: string, rows: readonly (readonly Relation<Dual>[])[]): NamedConstraint<Dual[][]>;
  constrain(name: string, relations: readonly Nested<Relation<unknown>>[]): NamedConstraint<Numbers[]>;
  constrain(name: string, relations: unknown): NamedConstraint<unknown> {
    return this.add(name, relations);
  }

  /** Replaces any earlier objective. With none, `solve` looks for a feasible point. */
  minimize(objective: Operand): void {
    this.program.optimize('minimize', toNode(objective, 'minimize'));
  }

  maximize(objective: Operand): void {
    this.program.optimize('maximize', toNode(objective, 'maximize'));
  }

  solve(options?: Options | WithStart<Options>): ByStatus<Solution> {
    return new Solution(run(this.program.kit, solveProgram(this.program, options))) as ByStatus<Solution>;
  }

  async solveAsync(options?: Options | WithStart<Options>): Promise<ByStatus<Solution>> {
    return new Solution(await runAsync(this.program.kit, solveProgram(this.program, options))) as ByStatus<Solution>;
  }
}

/** An empty model that may use what the kit holds. */
export function createModel<Options extends SolveOptions = SolveOptions>(kit: ModelKit<Options>): Model<Options> {
  return new Model(new Program(kit, CONVEX));
}
