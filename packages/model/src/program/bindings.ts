import {
  type ConvexFunction,
  InvalidInputError,
  type Problem,
  type ProblemChanges,
  type SparseMatrix,
  updateProblem,
} from '@cocp/core';
import type { Coefficient, Read } from '../graph/coefficient.js';
import type { Evaluator } from '../graph/evaluate.js';
import type { Node } from '../graph/node.js';
import { Tape } from '../graph/tape.js';
import type { CoefficientMatrix } from './coefficient-matrix.js';

type VectorField = 'c' | 'weights' | 'b' | 'h0' | 'lower' | 'upper';
type MatrixField = 'A' | 'G' | 'H';

/** Slots of the tape. */
type Inputs = readonly number[];

/** A problem, and the values on the tape that it holds. */
export interface Instance {
  readonly problem: Problem;
  readonly values: readonly number[];
}

const numbersOf = (field: Float64Array | SparseMatrix) => ('starts' in field ? field.values : field);

/** Where a compiled problem depends on parameters. The compiler gets its numbers here, and `update` gives them again. */
export class Bindings {
  private readonly tape: Tape;
  private constantSlot: number | undefined;
  private readonly arrays: { field: VectorField | MatrixField; positions: readonly number[]; inputs: Inputs }[] = [];
  private readonly functions: { index: number; inputs: Inputs; build(read: Read): ConvexFunction }[] = [];
  private readonly checks: { inputs: Inputs; check(evaluator: Evaluator): void }[] = [];
  /** With the parameters as they were compiled. */
  readonly read: Read;

  constructor(private readonly evaluator: Evaluator) {
    this.tape = new Tape(evaluator.parameters);
    this.read = this.reader(this.values);
  }

  get values(): readonly number[] {
    return this.tape.values;
  }

  constant(coefficient: Coefficient): number {
    if (typeof coefficient !== 'number') this.constantSlot = this.tape.slotOf(coefficient);
    return this.read(coefficient);
  }

  vector(field: VectorField, coefficients: readonly Coefficient[]): Float64Array {
    const vector = new Float64Array(coefficients.length);
    const formulas = new Map<number, Node>();
    coefficients.forEach((coefficient, position) => {
      if (typeof coefficient === 'number') vector[position] = coefficient;
      else formulas.set(position, coefficient);
    });
    this.bind(field, vector, formulas);
    return vector;
  }

  matrix(field: MatrixField, entries: CoefficientMatrix, rows: number, columns: number): SparseMatrix {
    const { matrix, formulas } = entries.build(rows, columns);
    this.bind(field, matrix.values, formulas);
    return matrix;
  }

  /** The problem's function at `index`. It is built again whenever a coefficient that it read changes. */
  function(index: number, build: (read: Read) => ConvexFunction): ConvexFunction {
    const inputs: number[] = [];
    const f = build((coefficient) => {
      if (typeof coefficient !== 'number') inputs.push(this.tape.slotOf(coefficient));
      return this.read(coefficient);
    });
    if (inputs.length > 0) this.functions.push({ index, inputs, build });
    return f;
  }

  /** Runs a check that throws InvalidInputError: now, and whenever one of the formulas changes. */
  require(formulas: readonly Node[], check: (evaluator: Evaluator) => void): void {
    check(this.evaluator);
    this.checks.push({ inputs: formulas.map((formula) => this.tape.slotOf(formula)), check });
  }

  /** The instance for other parameters. Undefined when only compiling can give it, or say what is wrong with them. */
  update(earlier: Instance, evaluator: Evaluator): Instance | undefined {
    const { values, changed } = this.tape.replay(earlier.values, evaluator.parameters);
    for (const slot of changed) if (!Number.isFinite(values[slot])) return undefined;
    const isStale = ({ inputs }: { inputs: Inputs }) => inputs.some((slot) => changed.has(slot));
    const changes: {
      -readonly [Field in keyof ProblemChanges]: Field extends VectorField ? Float64Array : ProblemChanges[Field];
    } = {};
    if (this.constantSlot !== undefined) changes.constant = values[this.constantSlot];
    for (const { field, positions, inputs } of this.arrays.filter(isStale)) {
      const numbers = numbersOf(earlier.problem[field]).slice();
      for (let e = 0; e < positions.length; e++) numbers[positions[e]] = values[inputs[e]];
      changes[field] = numbers;
    }
    try {
      for (const { check } of this.checks.filter(isStale)) check(evaluator);
      const stale = this.functions.filter(isStale);
      if (stale.length > 0) {
        const functions = earlier.problem.functions.slice();
        const read = this.reader(values);
        for (const { index, build } of stale) functions[index] = build(read);
        changes.functions = functions;
      }
      const problem = updateProblem(earlier.problem, changes);
      // updateProblem takes a huge bound for none, where a model keeps it.
      const isKept = (side: 'lower' | 'upper') =>
        changes[side]?.every((bound, j) => bound === problem[side][j]) ?? true;
      return isKept('lower') && isKept('upper') ? { problem, values } : undefined;
    } catch (error) {
      if (error instanceof InvalidInputError) return undefined;
      throw error;
    }
  }

  private reader(values: readonly number[]): Read {
    return (coefficient) => (typeof coefficient === 'number' ? coefficient : values[this.tape.slotOf(coefficient)]);
  }

  private bind(field: VectorField | MatrixField, numbers: Float64Array, formulas: ReadonlyMap<number, Node>): void {
    const positions = [...formulas.keys()];
    const inputs = Array.from(formulas.values(), (formula) => this.tape.slotOf(formula));
    for (let e = 0; e < positions.length; e++) numbers[positions[e]] = this.values[inputs[e]];
    this.arrays.push({ field, positions, inputs });
  }
}
