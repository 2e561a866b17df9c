import { InvalidInputError } from '@cocp/core';
import { type Node, postOrder, type Valuation } from './node.js';

/** The values of nodes for given parameters and variables. Each node is computed once. */
export class Evaluator {
  private readonly known = new WeakMap<Node, number>();

  constructor(
    readonly parameters: readonly number[] = [],
    private readonly x: readonly number[] = [],
  ) {}

  value(node: Node): number {
    if (node.args.length === 0) return this.compute(node);
    for (const part of postOrder(node, (next) => next.args.length > 0 && !this.known.has(next))) {
      this.known.set(part, this.compute(part));
    }
    return this.recall(node);
  }

  private recall(node: Node): number {
    return this.known.get(node) ?? this.compute(node);
  }

  private compute(node: Node): number {
    switch (node.kind) {
      case 'sum':
        return node.args.reduce((sum, arg, i) => sum + node.weights[i] * this.recall(arg), node.constant);
      case 'product':
        return this.recall(node.args[0]) * this.recall(node.args[1]);
      case 'quotient':
        return this.recall(node.args[1]) / this.recall(node.args[0]);
      case 'atom':
        return node.atom.value(node.args.map((arg) => this.recall(arg)));
      default: {
        const values = node.kind === 'variable' ? this.x : this.parameters;
        if (node.index < values.length) return values[node.index];
        throw new InvalidInputError(`${node.kind} ${JSON.stringify(node.name)}`, 'it was declared after this solve');
      }
    }
  }
}

/** Evaluates with the present parameters of the node's model. */
export const evaluatorOf = ({ scope }: Pick<Node, 'scope'>): Valuation => scope?.evaluator ?? new Evaluator();
