// Plain problems (see checker.js) fitted to a chosen answer. Their numbers are short binary fractions, so that the
// answer is exact, and stays so in other units: a rounded coefficient could close a ray.
import { addRows, combine, cones, evaluate, inner } from './checker.js';
import { seeded } from './random.js';

const outer = (v) => v.flatMap((a) => v.map((b) => a * b));

/** A slack and a multiplier that are complementary. */
const pairs = {
  orthant: { s: [0, 1, 0], z: [1, 0, 0.5] },
  soc: { s: [1.25, 0.75, 1], z: [1.25, -0.75, -1] },
  lp4: { s: [1, ...Array(16).fill(0.5)], z: [1, ...Array(16).fill(-0.125)] },
  psd: { s: combine(outer([1, 1, 0]), 1, outer([0, 0.5, 1])), z: outer([1, -1, 0.5]) },
  exp: { s: [0, 1, 1], z: [-1, -1, 1] },
  power: { s: [1, 1, 1], z: [0.25, 0.75, -1] },
};

export const CONES = Object.keys(pairs);
export const FAMILIES = ['linear', 'quadratic', 'low-rank', 'sine', 'bounded exp', 'free exp'];
/** Each fate's least violation. A negative one leaves the centre strictly feasible. */
const MARGINS = { optimal: 0, infeasible: 1, 'barely infeasible': 2 ** -13, unbounded: -1 };
export const FATES = Object.keys(MARGINS);

/** Five variables, of which the last two are boxed; an equality; one constraint in `cone`, and three linear rows. */
export function knownProblem({ fate, cone, family, seed }) {
  const { list, uniform } = seeded(seed);
  const draw = (length = 5) => list(length, () => Math.floor(5 * uniform()) / 2 - 1);
  const [centre, zero] = [draw(), Array(5).fill(0)];
  // Every slack grows along the ray: from the centre if there is an optimum, and without end if there is none.
  const ray = [1, ...draw(2), 0, 0];
  const withSlope = (row, slope) => row.with(0, row[0] + slope - inner(row, ray));
  const unbounded = fate === 'unbounded';

  const functions = list(family === 'linear' ? 0 : 2, (j) => {
    if (family.endsWith('exp')) {
      const a = family === 'free exp' ? withSlope(draw(), -0.5) : [0, 0, 0, ...draw(2)].with(3 + j, 0.5);
      return { a, b: -inner(a, centre) };
    }
    const rows = list(family === 'low-rank' ? 1 : 5, () => draw().with(3 + j, 0.5));
    const F = rows.map((row) => (unbounded ? withSlope(row, 0) : row));
    const image = F.map((row) => -inner(row, centre));
    return { F, a: addRows(draw(), image, F), b: inner(image, image) / 2, wave: family === 'sine' ? 0.25 : 0 };
  });
  const values = functions.map((f) => evaluate(f, centre, centre).value);
  const gradients = functions.map((f) => evaluate(f, centre, centre).gradient);
  const slopes = functions.map(({ F }, j) => (unbounded && !F ? 0 : inner(gradients[j], ray)));
  const weights = functions.map((_, j) => (j === 1 && uniform() < 0.5 ? 1 : 0));

  const constraints = [cone, 'orthant'].map((name, k) => {
    const { inside } = cones[name];
    const H = inside.map((e, i) => functions.map((_, j) => (k === 0 ? (e + j * pairs[name].s[i]) / 2 : 0)));
    const drawn = inside.map((e, i) => withSlope(draw(), -e - inner(H[i], slopes)));
    const G = name === 'psd' ? drawn.map((_, i) => drawn[Math.min(i, 3 * (i % 3) + Math.floor(i / 3))]) : drawn;
    return { cone: name, G, H };
  });
  const A = [withSlope(draw().with(4, 1), 0)];
  const duals = {
    equalities: draw(1),
    lower: zero.with(0, 0.5),
    upper: zero,
    constraints: constraints.map(({ cone }) => pairs[cone].z),
    tangents: functions.map(() => centre),
  };
  // The gradient at the centre of the constraints' part of the Lagrangian.
  const pull = constraints.reduce(
    (sum, { cone, G, H }) => {
      const jacobian = G.map((row, i) => addRows(row, H[i], gradients));
      return addRows(sum, pairs[cone].z, jacobian);
    },
    combine(combine(zero, -1, duals.lower), -duals.equalities[0], A[0]),
  );
  const status = fate.replace('barely ', '');
  if (status === 'infeasible') constraints[1].G[0] = combine(constraints[1].G[0], -1, pull);
  for (const k of constraints) {
    const slack = combine(pairs[k.cone].s, -MARGINS[fate], cones[k.cone].inside);
    k.h0 = slack.map((s, i) => s + inner(k.G[i], centre) + inner(k.H[i], values));
  }
  const stationary = addRows(pull, weights, gradients).map((entry) => -entry);
  const c = status === 'optimal' ? stationary : withSlope(draw(), -1 - inner(weights, slopes));
  const optimum = { infeasible: Infinity, unbounded: -Infinity }[status] ?? inner(c, centre) + inner(weights, values);
  const answer = {
    optimal: { status, objective: optimum, bound: optimum, x: centre, duals },
    infeasible: { status, duals },
    unbounded: { status, x: centre, ray },
  }[status];
  const lower = centre.map((x, j) => x - [0, Infinity, Infinity, 1, 1][j]);
  const upper = centre.map((x, j) => x + (j < 3 ? Infinity : 1));
  const b = [inner(A[0], centre)];
  return { c, weights, A, b, lower, upper, functions, constraints, status, optimum, centre, answer };
}
