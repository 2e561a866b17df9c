import { type Coefficient, type Formula, type Operator, type Read, reader } from './coefficient.js';
import { type Evaluator, operate } from './evaluate.js';
import { type Node, postOrder } from './node.js';

interface Step extends Formula {
  /** A node of the model, or arithmetic that compiling added. */
  readonly operation: Node | Operator;
  readonly args: readonly Coefficient[];
}

function compute({ operation, args }: Step, read: Read, parameters: readonly number[]): number {
  if (typeof operation !== 'string')
    return 'index' in operation ? parameters[operation.index] : operate(operation, (i) => read(args[i]));
  const [a, b] = [read(args[0]), read(args[1])];
  return operation === '+' ? a + b : operation === '*' ? a * b : a / b;
}

/** The arithmetic that was done on parameters, as a straight-line program that can be run again. */
export class Tape {
  /** By slot, for the parameters that the tape was made with. */
  readonly values: number[] = [];
  readonly read = reader(this.values);
  private readonly steps: Step[] = [];
  private readonly formulas = new Map<Node, Formula>();

  constructor(private readonly evaluator: Evaluator) {}

  record(operation: Node | Operator, args: readonly Coefficient[]): Formula {
    const step = { tape: this, slot: this.steps.length, operation, args };
    this.values.push(compute(step, this.read, this.evaluator.parameters));
    this.steps.push(step);
    return step;
  }

  /** The node must be free of variables. */
  coefficientOf(root: Node): Coefficient {
    if (!root.parametric) return this.evaluator.value(root);
    const isNew = (node: Node) => node.parametric && !this.formulas.has(node);
    for (const node of postOrder(root, isNew)) {
      const args = node.args.map((arg) => this.coefficientOf(arg));
      this.formulas.set(node, this.record(node, args));
    }
    return this.formulas.get(root) as Formula;
  }

  /**
   * The values for other parameters, with a 1 in `changed` for each slot that differs from `earlier`. Only what a
   * change reaches is computed. Undefined if that is not all finite.
   */
  replay(earlier: readonly number[], parameters: readonly number[]) {
    const values = earlier.slice();
    const changed = new Uint8Array(values.length);
    const read = reader(values);
    const hasChanged = (arg: Coefficient) => typeof arg !== 'number' && changed[arg.slot] === 1;
    for (const step of this.steps) {
      const isParameter = step.args.length === 0;
      if (!isParameter && !step.args.some(hasChanged)) continue;
      const value = compute(step, read, parameters);
      if (Object.is(value, earlier[step.slot])) continue;
      if (!Number.isFinite(value)) return undefined;
      values[step.slot] = value;
      changed[step.slot] = 1;
    }
    return { values, changed };
  }
}
