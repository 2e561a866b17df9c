import { TOLERANCE } from '../types.js';
import type { Engine } from './engine.js';

/** A coefficient of Xᵢⱼ, with i ≥ j. */
export type Term = readonly [i: number, j: number, coefficient: number];

/** Minimise the constant plus Σ terms, or plus ‖X − target‖², over X ⪰ 0, subject to the equalities. */
export interface MatrixProgram {
  readonly side: number;
  readonly terms: readonly Term[];
  readonly constant: number;
  readonly target?: readonly Float64Array[];
  readonly equalities: readonly { readonly terms: readonly Term[]; readonly value: number }[];
}

/** Writing and compiling the model is part of each solve. */
export const engine: Engine<MatrixProgram> = {
  async load(timeLimit) {
    const { matrix, model, sum, sumSquares } = await import('cocp');
    return ({ side, terms, constant, target, equalities }) => {
      const m = model();
      const X = m.symmetric('X', side);
      const total = (own: readonly Term[]) => sum(own.map(([i, j, coefficient]) => X[i][j].times(coefficient)));
      m.constrain('semidefinite', matrix(X).atLeast(0));
      m.constrain(
        'given',
        equalities.map((equality) => total(equality.terms).equals(equality.value)),
      );
      const cost = target ? sumSquares(X.flatMap((row, i) => row.map((x, j) => x.minus(target[i][j])))) : total(terms);
      m.minimize(cost.plus(constant));
      const { status, objective, message, result } = m.solve({ tolerance: TOLERANCE, timeLimit });
      return { status, objective, iterations: result.iterations, message };
    };
  },
};
