import { dot, MatrixBuilder } from '@cocp/core/data';
import { type Problem, quadratic, stackedProblem, updateProblem } from 'cocp';
import { Matrix } from 'ml-matrix';
import { loadClarabel } from '../engines/clarabel.js';
import type { ControlInput } from '../engines/cocp-control.js';
import { peerForm } from '../forms/peer.js';
import { seeded, times } from './random.js';
import type { Series } from './series.js';

type Controller = Omit<ControlInput, 'states' | 'warm'>;

const MASSES = 6;
const STATES = 2 * MASSES;
/** Each input pushes the first of two masses and pulls the second. */
const ACTUATORS = [
  [0, 1],
  [2, 4],
  [3, 5],
];
const SAMPLE_TIME = 0.5;
const TAYLOR_TERMS = 20;
const STATE_BOUND = 1.2;
const INPUT_BOUND = 0.5;
const DISTURBANCE = 0.35;
const SECONDS_PER_STEP = 60;

/** Unit masses in a row, joined to each other and to two walls by unit springs. A state is positions, then velocities. */
function massesAndSprings(): Pick<Controller, 'A' | 'B'> {
  const size = STATES + ACTUATORS.length;
  const rates = Matrix.zeros(size, size);
  for (let i = 0; i < MASSES; i++) {
    rates.set(i, MASSES + i, 1).set(MASSES + i, i, -2);
    if (i > 0) rates.set(MASSES + i, i - 1, 1).set(MASSES + i - 1, i, 1);
  }
  for (const [k, [i, j]] of ACTUATORS.entries()) rates.set(MASSES + i, STATES + k, 1).set(MASSES + j, STATES + k, -1);
  // With the inputs held over a sample, [A B] is the top of the exponential of SAMPLE_TIME·rates.
  const exponential = Matrix.eye(size);
  for (let k = 1, term = Matrix.eye(size); k <= TAYLOR_TERMS; k++) {
    term = term.mmul(rates).mul(SAMPLE_TIME / k);
    exponential.add(term);
  }
  const rows = times(STATES, (i) => Float64Array.from(exponential.getRow(i)));
  return { A: rows.map((row) => row.slice(0, STATES)), B: rows.map((row) => row.slice(STATES)) };
}

/** The variables are x₀, …, x_N and then u₀, …, u_{N−1}. The first rows of b are the present state. */
function sparseForm({ A, B, horizon, stateBound, inputBound }: Controller): Problem {
  const [firstInput, inputs] = [(horizon + 1) * STATES, ACTUATORS.length];
  const n = firstInput + horizon * inputs;
  const dynamics = new MatrixBuilder();
  for (let row = 0; row < firstInput; row++) {
    const [t, i] = [Math.floor(row / STATES) - 1, row % STATES];
    dynamics.add(row, row, 1);
    if (t < 0) continue;
    for (const [j, value] of A[i].entries()) dynamics.add(row, t * STATES + j, -value);
    for (const [j, value] of B[i].entries()) dynamics.add(row, firstInput + t * inputs + j, -value);
  }
  const upper = new Float64Array(n).fill(Infinity).fill(stateBound, STATES).fill(inputBound, firstInput);
  return stackedProblem({
    variableCount: n,
    functions: [quadratic({ Q: { entries: times(n, (j) => [j, j, 2]) } })],
    weights: Float64Array.of(1),
    A: dynamics.build(firstInput, n),
    lower: upper.map((bound) => -bound),
    upper,
  });
}

/**
 * Model predictive control in closed loop, with a random push on each velocity at each step. Clarabel's inputs drive
 * the loop, and its optima are the reference.
 */
export function closedLoop(horizon: number, count: number, { warm = false, seed = 1 } = {}): Series {
  const random = seeded(seed);
  const controller = { ...massesAndSprings(), horizon, stateBound: STATE_BOUND, inputBound: INPUT_BOUND };
  const atRest = sparseForm(controller);
  const clarabel = loadClarabel(SECONDS_PER_STEP);
  const states: Float64Array[] = [];
  let state = random.point(STATES);
  const steps = times(count, (step) => {
    states.push(state);
    const problem = updateProblem(atRest, { b: { entries: Array.from(state, (value, i) => [i, value]) } });
    const { status, obj_val: optimum, x } = clarabel(peerForm(problem, false).data);
    if (status !== 'optimal' || optimum === undefined || !x) throw new Error(`Step ${step} of the loop is ${status}`);
    const input = Float64Array.from(x).subarray(atRest.b.length, atRest.b.length + ACTUATORS.length);
    const push = (i: number) => (i < MASSES ? 0 : random.between(-DISTURBANCE, DISTURBANCE));
    state = state.map((_, i, now) => dot(controller.A[i], now) + dot(controller.B[i], input) + push(i));
    return { problem, optimum };
  });
  return { steps, control: { ...controller, states, warm } };
}
