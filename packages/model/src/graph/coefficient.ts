export type Operator = '+' | '*' | '/';

/** A number that depends on parameters: its slot on the tape that computes it. */
export interface Formula {
  readonly tape: { record(operator: Operator, args: readonly Coefficient[]): Formula };
  readonly slot: number;
}

export type Coefficient = number | Formula;

/** Gives a coefficient's value for some values of the parameters. */
export type Read = (coefficient: Coefficient) => number;

/** `values` are by slot. */
export const reader =
  (values: readonly number[]): Read =>
  (coefficient) =>
    typeof coefficient === 'number' ? coefficient : values[coefficient.slot];

export function plus(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a !== 'number') return b === 0 ? a : a.tape.record('+', [a, b]);
  return typeof b === 'number' ? a + b : plus(b, a);
}

export function times(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a !== 'number') return b === 1 ? a : a.tape.record('*', [a, b]);
  return typeof b === 'number' ? a * b : times(b, a);
}

export function over(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a !== 'number') return a.tape.record('/', [a, b]);
  return typeof b === 'number' ? a / b : b.tape.record('/', [a, b]);
}
