// Checks answers with none of the library's code, on a plain problem whose numbers are all of order 1:
//
//     minimise c·x + Σ weights[j] f_j(x)   subject to   Ax = b,  lower ≤ x ≤ upper,  h0 − Gx − H f(x) ∈ cone
//
// A, G and H are lists of rows, and a matrix in a cone is flat. A function { F, a, b, wave } is
// ½‖Fx‖² + a·x + b + wave·sin(F₀·(x − centre)), or e^(a·x + b) if it has no F. The problem also states its `status`, its
// `optimum` (±Infinity if it has none) and a `centre`, near which its solutions or least violations lie.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

const TOLERANCE = 1e-6;

export const inner = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const combine = (a, t, b) => a.map((value, i) => value + t * b[i]);
/** start + Σ weights[i]·rows[i] */
export const addRows = (start, weights, rows) => rows.reduce((sum, row, i) => combine(sum, weights[i], row), start);
const largest = (values) => Math.max(0, ...values.map(Math.abs));

const normCone = ([t, ...y], p) => y.reduce((sum, value) => sum + Math.abs(value) ** p, 0) ** (1 / p) <= t;
const powerCone = (x, y, z) => x >= 0 && y >= 0 && x ** 0.25 * y ** 0.75 >= Math.abs(z);

const matrixCone = (side) => ({
  side,
  inside: Matrix.eye(side).to1DArray(),
  primal: (s) =>
    new EigenvalueDecomposition(Matrix.from1DArray(side, side, s), { assumeSymmetric: true }).realEigenvalues.every(
      (e) => e >= 0,
    ),
});

/** `inside` is interior to both the cone and its dual. A cone without `dual` is self-dual. */
export const cones = {
  orthant: { inside: [1, 1, 1], primal: (s) => s.every((value) => value >= 0) },
  soc: { inside: [1, 0, 0], primal: (s) => normCone(s, 2) },
  lp4: { inside: [1, ...Array(16).fill(0)], primal: (s) => normCone(s, 4), dual: (z) => normCone(z, 4 / 3) },
  psd: matrixCone(3),
  exp: {
    inside: [-1, 1, 1],
    primal: ([x, y, z]) => y > 0 && y * Math.exp(x / y) <= z,
    dual: ([u, v, w]) => u < 0 && -u * Math.exp(v / u - 1) <= w,
  },
  power: { inside: [1, 1, 0], primal: (s) => powerCone(...s), dual: ([u, v, w]) => powerCone(4 * u, v / 0.75, w) },
};

/** A name such as `psd 12` or `soc 7` gives a size too. */
export function coneNamed(name) {
  const [type, size] = name.split(' ');
  if (!size) return cones[type];
  if (type === 'psd') return matrixCone(Number(size));
  return {
    ...cones[type],
    inside: Array.from({ length: Number(size) }, (_, i) => Number(i === 0 || type === 'orthant')),
  };
}

function nearCone(name, side, point, slack) {
  const { inside, primal, [side]: contains = primal } = coneNamed(name);
  return point.every(Number.isFinite) && contains(combine(point, slack, inside));
}

export function evaluate({ F, a, b, wave = 0 }, x, centre) {
  const affine = inner(a, x) + b;
  if (!F) return { value: Math.exp(affine), gradient: a.map((entry) => entry * Math.exp(affine)) };
  const image = F.map((row) => inner(row, x));
  const angle = image[0] - inner(F[0], centre);
  return {
    value: inner(image, image) / 2 + affine + wave * Math.sin(angle),
    gradient: combine(addRows(a, image, F), wave * Math.cos(angle), F[0]),
  };
}

const valuesAt = ({ functions, centre }, x) => functions.map((f) => evaluate(f, x, centre).value);
const objectiveOf = ({ c, weights }, x, values) => inner(c, x) + inner(weights, values);
const slackOf = ({ h0, G, H }, x, values, t = 1) => h0.map((h, i) => t * h - inner(G[i], x) - inner(H[i], values));

/** Whether a point (t = 1) or a direction (t = 0) meets every constraint, given the functions' values or final slopes. */
function satisfies({ A, b, lower, upper, constraints }, x, values, t, slack) {
  return (
    A.every((row, i) => Math.abs(inner(row, x) - t * b[i]) <= slack) &&
    lower.every((l, j) => l === -Infinity || x[j] >= t * l - slack) &&
    upper.every((u, j) => u === Infinity || x[j] <= t * u + slack) &&
    constraints.every((k) => nearCone(k.cone, 'primal', slackOf(k, x, values, t), slack))
  );
}

/** A far point is excused its rounding errors, and no more. */
function isFeasible(plain, x) {
  const steepest = largest(plain.functions.flatMap((f) => evaluate(f, x, plain.centre).gradient));
  return satisfies(plain, x, valuesAt(plain, x), 1, TOLERANCE + 1e-14 * largest(x) * (1 + steepest));
}

function isRay(plain, ray) {
  const d = ray.map((value) => value / largest(ray));
  const slopes = plain.functions.map(({ F, a }) => (F ? inner(a, d) : 0));
  const slack = Math.min(TOLERANCE, -1e-3 * objectiveOf(plain, d, slopes));
  const straight = ({ F, a }) => (F ? largest(F.map((row) => inner(row, d))) : inner(a, d)) <= slack;
  return slack > 0 && plain.functions.every(straight) && satisfies(plain, d, slopes, 0, slack);
}

/** The Lagrangian with tangents for functions, and the objective times `share`: its value at the centre, and its slope. */
function lagrangian(plain, duals, share) {
  const { centre, constraints } = plain;
  const tangents = plain.functions.map((f, j) => {
    const { value, gradient } = evaluate(f, duals.tangents[j], centre);
    return { value: value + inner(gradient, combine(centre, -1, duals.tangents[j])), gradient };
  });
  const values = tangents.map(({ value }) => value);
  let value = share * objectiveOf(plain, centre, values);
  let slope = plain.c.map((cost, j) => share * cost - duals.lower[j] + duals.upper[j]);
  let weights = plain.weights.map((weight) => share * weight);
  centre.forEach((x, j) => {
    if (duals.lower[j] !== 0) value -= duals.lower[j] * (x - plain.lower[j]);
    if (duals.upper[j] !== 0) value -= duals.upper[j] * (plain.upper[j] - x);
  });
  duals.equalities.forEach((y, i) => {
    value -= y * (inner(plain.A[i], centre) - plain.b[i]);
    slope = combine(slope, -y, plain.A[i]);
  });
  duals.constraints.forEach((z, i) => {
    value -= inner(z, slackOf(constraints[i], centre, values));
    slope = addRows(slope, z, constraints[i].G);
    weights = addRows(weights, z, constraints[i].H);
  });
  for (const [j, { gradient }] of tangents.entries()) slope = combine(slope, weights[j], gradient);

  const slack = TOLERANCE * largest([share, duals.equalities, duals.lower, duals.upper, duals.constraints].flat(2));
  const dualFeasible =
    largest(slope) <= slack &&
    [...duals.lower, ...duals.upper].every((multiplier) => multiplier >= -slack) &&
    duals.constraints.every((z, i) => nearCone(constraints[i].cone, 'dual', z, slack));
  return { value, slope, dualFeasible };
}

/** The false claims in a result, or in a step with `certified` set, in the plain problem's units. */
export function falseClaims(plain, { status, certified, objective, bound, x, ray, duals }) {
  const faults = [];
  const demand = (holds, fault) => holds || faults.push(fault);
  const near = (value, truth) => Math.abs(value - truth) <= TOLERANCE * Math.max(1, Math.abs(truth));
  const { optimum } = plain;
  if (['optimal', 'infeasible', 'unbounded'].includes(status) && status !== plain.status) return [`false ${status}`];
  if (bound !== undefined || certified)
    demand(bound <= optimum || (Number.isFinite(optimum) && near(bound, optimum)), `bound ${bound} past ${optimum}`);
  if (certified || status === 'optimal' || status === 'unbounded') demand(isFeasible(plain, x), 'infeasible point');
  if (certified || status === 'optimal') {
    // After a rewriting, a step's objective may hold an upper bound in place of a function.
    const reached = objectiveOf(plain, x, valuesAt(plain, x));
    demand(near(objective, reached) || (certified && reached < objective), 'objective is not that of the point');
  }
  if (status === 'unbounded') demand(isRay(plain, ray), 'bad ray');
  if (status === 'optimal') {
    const { value, dualFeasible } = lagrangian(plain, duals, 1);
    demand(near(objective, optimum), `objective ${objective} for ${optimum}`);
    demand(dualFeasible && near(value, optimum), 'bad multipliers');
  }
  if (status === 'infeasible') {
    const { value, slope, dualFeasible } = lagrangian(plain, duals, 0);
    // What slope is left must not undo the proof anywhere near the centre.
    demand(dualFeasible && value > 10 * largest(slope), 'bad certificate');
  }
  return faults;
}
