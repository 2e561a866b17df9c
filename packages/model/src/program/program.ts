import { InvalidInputError, limits, type Problem, type StructureCache } from '@cocp/core';
import { describeValue, readCount, readObject } from '@cocp/core/data';
import { readItems } from '../expression.js';
import { describe } from '../graph/describe.js';
import { Evaluator } from '../graph/evaluate.js';
import { constant, leaf, type Node, type Requirement, type Scope } from '../graph/node.js';
import { type ModelKit, need } from '../kit.js';
import { checkConvex } from '../relation.js';
import { type Compiled, compile, withParameters } from './compile.js';
import { entryNames, Names, positions } from './names.js';
import { checkObjective, type Layout, label, type Statement, type VariableRecord } from './snapshot.js';

/** How a kind of model reads what its user gives. A geometric model takes logarithms here. */
export interface Dialect {
  /** What it calls a parameter. */
  readonly parameter: string;
  readParameter(value: unknown, place: string): number;
  /** Undefined for no bound. */
  readBound(value: unknown, side: 'lower' | 'upper', place: string): Node | undefined;
  readRelation(relation: unknown, place: string): Requirement;
}

const isList = (value: unknown) => Array.isArray(value) || ArrayBuffer.isView(value);

/** The state behind a model, convex or geometric. A call that throws changes nothing. */
export class Program implements Scope {
  readonly cache: StructureCache = {};
  readonly variableNames = new Names('variable');
  readonly parameterNames: Names;
  readonly constraintNames = new Names('constraint');
  private readonly variables: VariableRecord[] = [];
  private readonly parameters: number[] = [];
  private readonly statements: Statement[] = [];
  private sense: Problem['sense'] = 'minimize';
  private objective = constant(0);
  /** Whether some parameter's value bears on convexity. */
  private fragile = false;
  private compiled: Compiled | undefined;
  /** Whether `set` has been called since `compiled` was made. */
  private stale = false;
  evaluator = new Evaluator(this.parameters);

  constructor(
    readonly kit: ModelKit,
    private readonly dialect: Dialect,
  ) {
    if (typeof kit !== 'object' || kit === null) {
      throw new InvalidInputError(
        'kit',
        `expected an object with a solver, cones and functions, found ${describeValue(kit)}`,
      );
    }
    this.parameterNames = new Names(dialect.parameter, this.variableNames.taken);
  }

  addScalar(name: string, bounds: unknown): Node {
    return this.addVariables(name, [name], bounds, (first) => first)[0];
  }

  addVector(name: string, size: number, bounds: unknown): Node[] {
    readCount(size, `${label('variable', name)}: size`, 0, limits.variables - this.variables.length);
    return this.addVariables(name, entryNames(name, size), bounds, (first) => positions(first, size));
  }

  addVariables(name: string, names: readonly string[], bounds: unknown, layout: (first: number) => Layout): Node[] {
    const place = label('variable', name);
    const given: { lower?: unknown; upper?: unknown } = readObject(bounds ?? {}, place, ['lower', 'upper']);
    const lower = this.readBounds(given.lower, 'lower', names.length, place);
    const upper = this.readBounds(given.upper, 'upper', names.length, place);
    const first = this.variables.length;
    this.variableNames.declare(name, layout(first), names);
    this.compiled = undefined;
    return names.map((entry, i) => {
      this.variables.push({ name: entry, lower: lower[i], upper: upper[i] });
      return leaf('variable', first + i, entry, this);
    });
  }

  addParameter(name: string, value: unknown): Node | Node[] {
    const values = this.readParameters(name, value);
    const first = this.parameters.length;
    const names = isList(value) ? entryNames(name, values.length) : [name];
    this.parameterNames.declare(name, isList(value) ? positions(first, values.length) : first, names);
    this.compiled = undefined;
    const nodes = values.map((entry, i) => leaf('parameter', this.parameters.push(entry) - 1, names[i], this));
    return isList(value) ? nodes : nodes[0];
  }

  set(values: Readonly<Record<string, unknown>>): void {
    if (typeof values !== 'object' || values === null || isList(values)) {
      throw new InvalidInputError('set', `expected an object of values by name, found ${describeValue(values)}`);
    }
    const changes = Object.entries(values).flatMap(([name, value]) => {
      const places = [this.parameterNames.find(name)].flat() as number[];
      const given = this.readParameters(name, value);
      if (given.length === places.length)
        return places.map((j, i) => ({ j, before: this.parameters[j], after: given[i] }));
      throw new InvalidInputError(
        label(this.dialect.parameter, name),
        `expected ${places.length} numbers, found ${given.length}`,
      );
    });
    const assign = (when: 'before' | 'after') => {
      for (const change of changes) this.parameters[change.j] = change[when];
      this.evaluator = new Evaluator(this.parameters);
      this.stale = true;
    };
    assign('after');
    try {
      if (this.fragile) this.compile();
    } catch (error) {
      assign('before');
      const place = `setting ${Object.keys(values)
        .map((name) => JSON.stringify(name))
        .join(', ')}`;
      throw error instanceof InvalidInputError ? new InvalidInputError(place, error.message) : error;
    }
  }

  constrain(name: string, relations: unknown): void {
    const place = label('constraint', name);
    if (typeof name !== 'string')
      throw new InvalidInputError('constrain', `expected a name first, found ${describeValue(name)}`);
    const many = Array.isArray(relations);
    const list: readonly unknown[] = many ? relations : [relations];
    const names = many ? entryNames(name, list.length) : [name];
    const requirements = Array.from(list, (relation, i) => {
      const requirement = this.dialect.readRelation(relation, many ? `${place}[${i}]` : place);
      this.checkOwn(requirement, place);
      if (requirement.kind === 'cone') requirement.cone(this.kit);
      else if (requirement.kind === 'inequality') need(this.kit, 'orthant', place);
      if (requirement.fragile) checkConvex(requirement, place);
      return requirement;
    });
    const first = this.statements.length;
    this.constraintNames.declare(name, many ? positions(first, list.length) : first, names);
    requirements.forEach((requirement, i) => {
      this.statements.push({ name: names[i], group: name, requirement });
      this.fragile ||= requirement.fragile;
    });
    this.compiled = undefined;
  }

  optimize(sense: Problem['sense'], objective: Node): void {
    this.checkOwn(objective, sense);
    checkObjective(objective, sense, this.evaluator);
    this.sense = sense;
    this.objective = objective;
    this.fragile ||= objective.fragile;
    this.compiled = undefined;
  }

  compile(): Compiled {
    if (this.compiled && !this.stale) return this.compiled;
    const evaluator = new Evaluator(this.parameters.slice());
    this.compiled = this.compiled
      ? withParameters(this.compiled, evaluator)
      : compile({
          kit: this.kit,
          variables: this.variables.slice(),
          statements: this.statements.slice(),
          sense: this.sense,
          objective: this.objective,
          evaluator,
          isTaken: (name) => this.variableNames.taken.has(name),
        });
    this.stale = false;
    return this.compiled;
  }

  checkOwn({ scope }: Pick<Node, 'scope'>, place: string): void {
    if (scope && scope !== this) throw new InvalidInputError(place, 'this belongs to a different model');
  }

  private readParameters(name: string, value: unknown): number[] {
    const place = label(this.dialect.parameter, name);
    if (!isList(value)) return [this.dialect.readParameter(value, place)];
    return readItems(value, place).map((entry, i) => this.dialect.readParameter(entry, `${place}[${i}]`));
  }

  private readBounds(given: unknown, side: 'lower' | 'upper', count: number, variable: string): (Node | undefined)[] {
    const place = `${variable}: ${side}`;
    const read = (value: unknown) => {
      const bound = value === undefined || value === null ? undefined : this.dialect.readBound(value, side, place);
      if (bound?.varies) throw new InvalidInputError(place, `${describe(bound)} depends on a variable: use constrain`);
      if (bound) this.checkOwn(bound, place);
      return bound;
    };
    if (!isList(given)) return new Array(count).fill(read(given));
    const list = readItems(given, place);
    if (list.length !== count) throw new InvalidInputError(place, `expected ${count} bounds, found ${list.length}`);
    return list.map(read);
  }
}
