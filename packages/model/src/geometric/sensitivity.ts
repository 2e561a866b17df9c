import type { Multipliers } from '@cocp/core';
import type { Evaluator } from '../graph/evaluate.js';
import { combine, type Node, type Piece, postOrder } from '../graph/node.js';
import { byName, type Numbers } from '../program/names.js';
import type { Outcome } from '../program/outcome.js';

/**
 * d log(cost) / d log(constant), by name. The objective and the parameters are those logarithms, and the derivative of an
 * optimum is that of the Lagrangian with the solution and the multipliers held still.
 */
export function sensitivities(outcome: Outcome): Record<string, Numbers> {
  const { evaluator, multipliers, program } = outcome;
  if (!evaluator || !multipliers) return {};
  const slopes = parameterSlopes(lagrangian(outcome, multipliers), evaluator);
  return byName(program.parameterNames, slopes.length, (j) => slopes[j]);
}

/** Without the terms that no parameter enters. */
function lagrangian({ compiled: { snapshot, rows }, sign }: Outcome, { y, z, lower, upper }: Multipliers): Node {
  const nodes = [snapshot.objective];
  const weights = [1];
  const subtract = (slack: Node | undefined, multiplier: number) => {
    if (!slack?.parametric) return;
    nodes.push(slack);
    weights.push(-sign * multiplier);
  };
  snapshot.statements.forEach(({ requirement: { kind, slack } }, i) => {
    if (kind === 'cone') for (const piece of slack) subtract(piece.node, innerProduct(piece, z, rows[i]));
    else subtract(slack, (kind === 'equality' ? y : z)[rows[i]]);
  });
  snapshot.variables.forEach((variable, j) => {
    subtract(variable.lower, -lower[j]);
    subtract(variable.upper, upper[j]);
  });
  return combine(nodes, weights);
}

const innerProduct = ({ indices, values }: Piece, z: Float64Array, offset: number) =>
  values.reduce((sum, value, p) => sum + value * z[offset + indices[p]], 0);

/** The chain rule, from the root down. */
function parameterSlopes(root: Node, evaluator: Evaluator): Float64Array {
  const slopes = new Float64Array(evaluator.parameters.length);
  const adjoints = new Map([[root, 1]]);
  for (const node of postOrder(root, (next) => next.parametric).reverse()) {
    const adjoint = adjoints.get(node) ?? 0;
    if (node.kind === 'parameter') slopes[node.index] += adjoint;
    partials(node, evaluator).forEach((partial, i) => {
      adjoints.set(node.args[i], (adjoints.get(node.args[i]) ?? 0) + adjoint * partial);
    });
  }
  return slopes;
}

/** A geometric model has no quotients, and each of its atoms has `slopes`. */
function partials(node: Node, evaluator: Evaluator): readonly number[] {
  if (node.kind === 'sum') return node.weights;
  const values = node.args.map((arg) => evaluator.value(arg));
  return node.kind === 'atom' ? (node.atom.slopes?.(values) ?? values.fill(NaN)) : values.reverse();
}
