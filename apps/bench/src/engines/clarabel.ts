import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Conic } from '../forms/conic.js';
import { type Answer, TOLERANCE } from '../types.js';
import type { Engine } from './engine.js';

interface Clarabel {
  solve(...data: (Int32Array | Float64Array | number | string)[]): {
    status: string;
    obj_val?: number;
    x?: ArrayLike<number>;
    iterations: number;
  };
}

/** The wrapper calls every other ending unknown. Such an answer counts when its objective is right. */
const STATUS: Record<string, Answer['status']> = {
  optimal: 'optimal',
  infeasible: 'infeasible',
  unbounded: 'unbounded',
  unknown: 'inaccurate',
};

/** The vectors that change within a series. */
type Vectors = Pick<Conic, 'q' | 'b'>;

/** P is an upper triangle here. */
export function loadClarabel(timeLimit: number) {
  const require = createRequire(import.meta.url);
  const clarabel: Clarabel = require(join(dirname(require.resolve('cvxjs')), '../wasm/pkg/nodejs/clarabel_wasm.js'));
  const gaps = { tol_gap_abs: TOLERANCE, tol_gap_rel: TOLERANCE };
  const settings = JSON.stringify({ verbose: false, max_iter: 200, time_limit: timeLimit, ...gaps });
  return (form: Conic, { q, b }: Vectors = form) => {
    const { P, A } = form;
    const { zero, orthant, soc, exp, power } = form.cones;
    const cones = JSON.stringify({ zero, nonneg: orthant, soc, exp, power });
    const data = [P.starts, P.indices, P.values, q, A.starts, A.indices, A.values, b];
    return clarabel.solve(...data, A.columns, A.rows, cones, settings);
  };
}

export const engine: Engine<Conic & { readonly steps?: readonly Vectors[] }> = {
  async load(timeLimit) {
    const solve = loadClarabel(timeLimit);
    return (input, step = 0) => {
      const { status, obj_val, iterations } = solve(input, input.steps?.[step]);
      return { status: STATUS[status] ?? 'failed', objective: obj_val, iterations, message: status };
    };
  },
};
