import { type Cone, type ConvexFunction, InvalidInputError, type Problem, stackedProblem } from '@cocp/core';
import { MatrixBuilder } from '@cocp/core/data';
import { describe } from '../graph/describe.js';
import { flatten, isFiniteFlat } from '../graph/flatten.js';
import {
  type AtomNode,
  type Column,
  type Emitter,
  type Flat,
  type Leaf,
  leaf,
  type Node,
  type Piece,
  type Requirement,
} from '../graph/node.js';
import { type ModelKit, need } from '../kit.js';
import { checkConvex } from '../relation.js';
import { checkObjective, label, type Snapshot, type Statement } from './snapshot.js';

/** A statement's position, or this for rows that define the objective's atoms. */
export const OBJECTIVE = -1;

export interface Compiled {
  readonly snapshot: Snapshot;
  /** The model's variables come first, and then the auxiliary ones. */
  readonly problem: Problem;
  /** Each statement's first row, among the equalities or the cones' rows. */
  readonly rows: readonly number[];
  /** The statement that each row came from. */
  readonly owners: { readonly equalities: readonly number[]; readonly cones: readonly number[] };
  /** For each function that is an exponential. */
  readonly exponents: readonly (Flat | undefined)[];
}

/** A run of scalar inequalities, or one cone. */
type Block = { readonly name: string } & ({ readonly rowNames: string[] } | { readonly cone: Cone });

export const compile = (snapshot: Snapshot): Compiled => new Compiler(snapshot).run();

class Compiler implements Emitter {
  readonly kit: ModelKit;
  private readonly names: string[];
  private readonly functions: ConvexFunction[] = [];
  private readonly exponents: (Flat | undefined)[] = [];
  private readonly columns = new Map<AtomNode, Column>();
  private readonly blocks: Block[] = [];
  private readonly G = new MatrixBuilder();
  private readonly H = new MatrixBuilder();
  private readonly A = new MatrixBuilder();
  private readonly h0: number[] = [];
  private readonly b: number[] = [];
  private readonly equalityNames: string[] = [];
  private readonly owners = { equalities: [] as number[], cones: [] as number[] };
  /** What atoms require waits here, so that nested atoms need no recursion. */
  private readonly pending: { requirement: Requirement; owner: number }[] = [];
  private owner = OBJECTIVE;

  constructor(private readonly snapshot: Snapshot) {
    this.kit = snapshot.kit;
    this.names = snapshot.variables.map(({ name }) => name);
  }

  run(): Compiled {
    const { snapshot, functions, h0, b, owners, exponents } = this;
    const rows = snapshot.statements.map((statement, i) => {
      this.owner = i;
      return this.emit(statement);
    });
    this.owner = OBJECTIVE;
    const { objective, sense, evaluator } = snapshot;
    if (objective.fragile) checkObjective(objective, sense, evaluator);
    const cost = this.affine(objective);
    const terms = Array.from(cost.atoms, ([term, weight]) => ({ column: this.columnOf(term), weight }));
    this.emitPending();

    const n = this.names.length;
    const c = new Float64Array(n);
    const weights = new Float64Array(functions.length);
    for (const [j, value] of cost.variables) c[j] = value;
    for (const { column, weight } of terms) {
      if (column.kind === 'function') weights[column.index] += weight * column.scale;
      else c[column.index] += weight;
    }
    const problem = stackedProblem({
      variableCount: n,
      variableNames: this.names,
      sense,
      c,
      constant: cost.constant,
      weights,
      A: this.A.build(b.length, n),
      b: Float64Array.from(b),
      equalityNames: this.equalityNames,
      lower: this.bounds('lower', -Infinity),
      upper: this.bounds('upper', Infinity),
      functions,
      constraints: this.constraints(),
      h0: Float64Array.from(h0),
      G: this.G.build(h0.length, n),
      H: this.H.build(h0.length, functions.length),
    });
    return { snapshot, problem, rows, owners, exponents };
  }

  auxiliary(purpose: string): Leaf {
    let name = `${purpose}#${this.names.length}`;
    while (this.snapshot.isTaken(name)) name += '#';
    return leaf('variable', this.names.push(name) - 1, name);
  }

  require(requirement: Requirement): void {
    this.pending.push({ requirement, owner: this.owner });
  }

  affine(node: Node): Flat {
    const flat = flatten(node, this.snapshot.evaluator);
    if (isFiniteFlat(flat)) return flat;
    throw new InvalidInputError(this.place(), `a coefficient of ${describe(node)} is not a finite number`);
  }

  native(f: ConvexFunction, scale: number, exponent?: Flat): Column {
    this.exponents.push(exponent);
    return { kind: 'function', index: this.functions.push(f) - 1, scale };
  }

  private place(): string {
    return this.owner === OBJECTIVE ? 'objective' : label('constraint', this.snapshot.statements[this.owner].name);
  }

  private columnOf(term: AtomNode): Column {
    const column = this.columns.get(term) ?? term.atom.define(this, term.args);
    this.columns.set(term, column);
    return column;
  }

  private emitPending(): void {
    for (const { requirement, owner } of this.pending) {
      this.owner = owner;
      const name = `inside ${owner === OBJECTIVE ? 'the objective' : this.snapshot.statements[owner].group}`;
      this.emit({ name, group: name, requirement });
    }
  }

  /** Returns the first row. */
  private emit({ name, group, requirement }: Statement): number {
    if (requirement.fragile) checkConvex(requirement, this.place(), this.snapshot.evaluator);
    if (requirement.kind === 'cone') {
      const cone = requirement.cone(this.kit);
      this.blocks.push({ name, cone });
      return this.addRows(cone.dimension, requirement.slack);
    }
    if (requirement.kind === 'equality') return this.addEquality(name, requirement.slack);
    const last = this.blocks.at(-1);
    if (last && 'rowNames' in last && last.name === group) last.rowNames.push(name);
    else this.blocks.push({ name: group, rowNames: [name] });
    return this.addRows(1, [{ node: requirement.slack, indices: [0], values: [1] }]);
  }

  private addEquality(name: string, slack: Node): number {
    const { variables, constant } = this.affine(slack);
    for (const [j, value] of variables) this.A.add(this.b.length, j, value);
    this.equalityNames.push(name);
    this.owners.equalities.push(this.owner);
    return this.b.push(-constant) - 1;
  }

  private addRows(count: number, pieces: readonly Piece[]): number {
    const { G, H, h0 } = this;
    const first = h0.length;
    for (let i = 0; i < count; i++) {
      h0.push(0);
      this.owners.cones.push(this.owner);
    }
    for (const { node, indices, values } of pieces) {
      const subtract = (M: MatrixBuilder, j: number, weight: number) => {
        for (let p = 0; p < indices.length; p++) M.add(first + indices[p], j, -weight * values[p]);
      };
      const { constant, variables, atoms } = this.affine(node);
      for (let p = 0; p < indices.length; p++) h0[first + indices[p]] += constant * values[p];
      for (const [j, weight] of variables) subtract(G, j, weight);
      for (const [term, weight] of atoms) {
        const column = this.columnOf(term);
        if (column.kind === 'function') subtract(H, column.index, weight * column.scale);
        else subtract(G, column.index, weight);
      }
    }
    return first;
  }

  private bounds(side: 'lower' | 'upper', none: number): Float64Array {
    const bounds = new Float64Array(this.names.length).fill(none);
    this.snapshot.variables.forEach(({ name, [side]: bound }, j) => {
      if (!bound) return;
      bounds[j] = this.snapshot.evaluator.value(bound);
      if (!Number.isFinite(bounds[j]))
        throw new InvalidInputError(label('variable', name), `its ${side} bound is ${bounds[j]}`);
    });
    return bounds;
  }

  private constraints() {
    const orthants: Cone[] = [];
    return this.blocks.map((block) => {
      if ('cone' in block) return block;
      const { name, rowNames } = block;
      orthants[rowNames.length] ??= need(this.kit, 'orthant', label('constraint', name))(rowNames.length);
      return { name, cone: orthants[rowNames.length], rowNames: rowNames[0] === name ? undefined : rowNames };
    });
  }
}
