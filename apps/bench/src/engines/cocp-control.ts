import type { Result } from 'cocp';
import { TOLERANCE } from '../types.js';
import type { Engine } from './engine.js';

/** Minimise Σ ‖xₜ‖² + ‖uₜ‖² with xₜ₊₁ = Axₜ + Buₜ, from each of the `states` in turn. x₀ has no bounds. */
export interface ControlInput {
  readonly A: readonly Float64Array[];
  readonly B: readonly Float64Array[];
  readonly horizon: number;
  readonly stateBound: number;
  readonly inputBound: number;
  readonly states: readonly Float64Array[];
  /** Whether each solve starts from the result before it. */
  readonly warm: boolean;
}

function writeModel({ model, dot, sumSquares }: typeof import('cocp'), input: ControlInput) {
  const { A, B, horizon, stateBound, inputBound, states } = input;
  const m = model();
  const state = m.parameter('state', states[0]);
  const x = [m.vector('x0', A.length)];
  const u = [];
  m.constrain(
    'now',
    x[0].map((entry, i) => entry.equals(state[i])),
  );
  for (let t = 0; t < horizon; t++) {
    const force = m.vector(`u${t}`, B[0].length, { lower: -inputBound, upper: inputBound });
    const next = m.vector(`x${t + 1}`, A.length, { lower: -stateBound, upper: stateBound });
    m.constrain(
      `dynamics${t}`,
      next.map((entry, i) => entry.equals(dot(A[i], x[t]).plus(dot(B[i], force)))),
    );
    u.push(force);
    x.push(next);
  }
  m.minimize(sumSquares([...x, ...u].flat()));
  return m;
}

export const engine: Engine<ControlInput> = {
  async load(timeLimit) {
    const cocp = await import('cocp');
    let m: ReturnType<typeof writeModel> | undefined;
    let start: Result | undefined;
    return (input, step = 0) => {
      m ??= writeModel(cocp, input);
      m.set({ state: input.states[step] });
      const { status, objective, message, values, result } = m.solve({ tolerance: TOLERANCE, timeLimit, start });
      if (input.warm) start = result;
      return { status, objective, iterations: result.iterations, message, firstInput: values.u0 };
    };
  },
};
