import { operate } from './evaluate.js';
import { type Node, postOrder } from './node.js';

/** A node, and the slots of its arguments. */
interface Step {
  readonly node: Node;
  readonly args: readonly number[];
}

const compute = ({ node, args }: Step, values: readonly number[], parameters: readonly number[]) =>
  'index' in node ? parameters[node.index] : operate(node, (i) => values[args[i]]);

/** Formulas in the parameters, as a straight-line program. Each node has a slot, after those of its arguments. */
export class Tape {
  /** By slot, for the parameters that the tape was made with. */
  readonly values: number[] = [];
  private readonly steps: Step[] = [];
  private readonly slots = new Map<Node, number>();

  constructor(private readonly parameters: readonly number[]) {}

  /** Records the formula if it is new. It must be free of variables. */
  slotOf(formula: Node): number {
    const known = this.slots.get(formula);
    if (known !== undefined) return known;
    for (const node of postOrder(formula, (next) => !this.slots.has(next))) {
      const step = { node, args: node.args.map((arg) => this.slotOf(arg)) };
      this.values.push(compute(step, this.values, this.parameters));
      this.slots.set(node, this.steps.push(step) - 1);
    }
    return this.steps.length - 1;
  }

  /** The values for other parameters, and the slots that differ from `earlier`. Only what a change reaches is computed. */
  replay(earlier: readonly number[], parameters: readonly number[]): { values: number[]; changed: Set<number> } {
    const values = earlier.slice();
    const changed = new Set<number>();
    const differs = (slot: number) => !Object.is(values[slot], earlier[slot]);
    this.steps.forEach((step, slot) => {
      if (step.node.kind !== 'parameter' && !step.args.some(differs)) return;
      values[slot] = compute(step, values, parameters);
      if (differs(slot)) changed.add(slot);
    });
    return { values, changed };
  }
}
