import { type AtomNode, type Flat, type Node, postOrder, type Valuation } from './node.js';

const isLinearStep = (node: Node) => node.varies && node.kind !== 'variable' && node.kind !== 'atom';

function addTo<Key>(map: Map<Key, number>, key: Key, amount: number): void {
  map.set(key, (map.get(key) ?? 0) + amount);
}

/** Multiplies out sums and products, down to the atoms. A part that is used many times is visited once. */
export function flatten(root: Node, evaluator: Valuation): Flat {
  const flat = { constant: 0, variables: new Map<number, number>(), atoms: new Map<AtomNode, number>() };
  const weights = new Map<Node, number>();
  const add = (node: Node, weight: number) => {
    if (!node.varies) flat.constant += weight * evaluator.value(node);
    else if (node.kind === 'variable') addTo(flat.variables, node.index, weight);
    else if (node.kind === 'atom') addTo(flat.atoms, node, weight);
    else addTo(weights, node, weight);
  };
  add(root, 1);
  for (const node of postOrder(root, isLinearStep).reverse()) {
    const weight = weights.get(node) ?? 0;
    if (node.kind === 'sum') {
      flat.constant += weight * node.constant;
      for (let i = 0; i < node.args.length; i++) add(node.args[i], weight * node.weights[i]);
    } else {
      const factor = evaluator.value(node.args[0]);
      add(node.args[1], node.kind === 'product' ? weight * factor : weight / factor);
    }
  }
  return flat;
}

export function isFiniteFlat({ constant, variables, atoms }: Flat): boolean {
  for (const value of variables.values()) if (!Number.isFinite(value)) return false;
  for (const value of atoms.values()) if (!Number.isFinite(value)) return false;
  return Number.isFinite(constant);
}
