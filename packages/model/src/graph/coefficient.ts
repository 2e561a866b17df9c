import { combine, constant, type Node, product, scaled, total } from './node.js';

/** A number, or a formula in the parameters. */
export type Coefficient = number | Node;

/** Gives a coefficient's value for some values of the parameters. */
export type Read = (coefficient: Coefficient) => number;

const asNode = (a: Coefficient) => (typeof a === 'number' ? constant(a) : a);

export function plus(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a !== 'number') return typeof b === 'number' ? plus(b, a) : total([a, b]);
  if (typeof b === 'number') return a + b;
  return a === 0 ? b : combine([b], [1], a);
}

export function times(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a !== 'number') return typeof b === 'number' ? times(b, a) : product(a, b);
  if (typeof b === 'number') return a * b;
  return a === 1 ? b : scaled(b, a);
}

export const over = (a: Coefficient, b: Coefficient): Coefficient =>
  typeof a === 'number' && typeof b === 'number' ? a / b : product(asNode(b), asNode(a), 'quotient');
