// Plain problems (see checker.js) with matrices large enough to be reformulated, fitted to a chosen answer as in known.js.
// In each matrix, one of the slack and the multiplier is wwᵀ, and the other a weighted Laplacian whose null vector is w.
import { addRows, combine, evaluate, inner } from './checker.js';
import { seeded } from './random.js';

const outer = (u, v = u) => u.flatMap((a) => v.map((b) => a * b));
const zeros = (length) => Array(length).fill(0);
const axis = (length, j, value = 1) => zeros(length).with(j, value);

/** Each shape, and the rewriting that it calls for. */
export const SHAPES = {
  'matrix variables': 'dual',
  'convex terms': 'dual',
  'matrix variable on a face': 'dual, face',
  Frobenius: 'dual, Frobenius',
  norm: 'squared norm, dual, Frobenius',
  face: 'face',
  sparse: 'chordal',
};

function drawMatrices(side, { list, uniform }) {
  const pick = (count) => Math.floor(count * uniform());
  const w = list(side, () => [-1, -0.5, 0.5, 1][pick(4)]);
  const edges = list(side - 1, (i) => [i + 1, Math.max(0, i - pick(3))]).concat(list(side - 3, (i) => [i + 3, i]));
  const across = ([i, j]) => axis(side, i, w[j]).with(j, -w[i]);
  const laplacian = zeros(side * side);
  for (const [i, j] of edges) {
    for (const [a, b, value] of [
      [i, i, w[j] ** 2],
      [j, j, w[i] ** 2],
      [i, j, -w[i] * w[j]],
      [j, i, -w[i] * w[j]],
    ])
      laplacian[a * side + b] += value;
  }
  // u is at right angles to w, and 0 in its first two entries.
  const u = addRows(
    zeros(side),
    [1, 0.5, -1],
    [
      [2, 5],
      [3, 7],
      [5, 8],
    ].map(across),
  );
  return { w, u, edges, laplacian, pick };
}

/** The variables from `first` on are a matrix's lower triangle. */
function matrixVariable(side, first, n, random) {
  const { w, u, laplacian } = drawMatrices(side, random);
  const place = (p) => {
    const [i, j] = [Math.floor(p / side), p % side].sort((a, b) => b - a);
    return first + (i * (i + 1)) / 2 + j;
  };
  const G = laplacian.map((_, p) => axis(n, place(p), -1));
  const valuesOf = (flat) => flat.reduce((x, value, p) => x.with(place(p), value), zeros(n));
  const ray = valuesOf(laplacian.map((_, p) => Number(p % (side + 1) === 0 && u[p % side] === 0)));
  const balance = addRows(zeros(n), outer(u), G);
  return { cone: `psd ${side}`, G, s: outer(w), z: laplacian, centre: valuesOf(outer(w)), ray, balance };
}

function withMatrixVariables(shape, random, draw) {
  const n = 136 + 45 + 3;
  const blocks = [matrixVariable(16, 0, n, random), matrixVariable(9, 136, n, random)];
  const centre = combine(blocks[0].centre, 1, blocks[1].centre).map((x, j) => (j < 181 ? x : draw(1)[0]));
  const squared = shape === 'Frobenius' || shape === 'norm';
  // A Frobenius term leaves a ray only in the second matrix.
  const ray = squared ? blocks[1].ray : combine(blocks[0].ray, 1, blocks[1].ray);
  const sparse = (count) =>
    random.list(count, () => Math.floor(n * random.uniform())).reduce((row, j) => row.with(j, draw(1)[0]), zeros(n));
  const level = (row, slope = 0) => row.with(136, row[136] + slope - inner(row, ray));
  const A = random.list(8, (i) => level(sparse(12).with(181 + (i % 3), 1 + (i % 2))));
  if (shape.endsWith('face')) A.push(blocks[0].balance);
  const scalars = { cone: 'orthant', G: random.list(3, () => level(sparse(2), -1)), s: [0, 1, 0], z: [1, 0, 0.5] };
  const constraints = [...blocks, scalars];
  const problem = {
    centre,
    ray,
    A,
    constraints,
    functions: [],
    weights: [],
    lower: { 1: centre[1], 183: centre[183] - 1 },
  };
  if (squared) {
    const F = blocks[0].G.map((row) => row.map((value) => -value));
    const target = F.map((row) => -inner(row, centre) - draw(1)[0]);
    return {
      ...problem,
      functions: [{ F, a: addRows(zeros(n), target, F), b: inner(target, target) / 2, target }],
      weights: [1],
    };
  }
  if (shape !== 'convex terms') return problem;
  const a = level(sparse(3), -0.5);
  const functions = [
    { a, b: -inner(a, centre) },
    ...random.list(2, () => ({ F: random.list(2, () => level(sparse(3))), a: zeros(n), b: 0 })),
  ];
  scalars.H = [
    [0.5, 0, 0],
    [0, 0, 0],
    [0, 1, 0],
  ];
  return { ...problem, functions, weights: [0, 0, 1] };
}

function withInequality(shape, random, draw) {
  const [side, n] = shape === 'sparse' ? [110, 24] : [12, 8];
  const { w, u, edges, laplacian, pick } = drawMatrices(side, random);
  const coefficient = (j) => {
    if (j === 0) return laplacian.map((_, p) => Number(p % (side + 1) === 0));
    if (j === 1 && shape === 'face') return outer(u);
    const [flat, first] = [zeros(side * side), pick(side - 4)];
    for (const [a, b] of [...edges.slice(first, first + 4), [first, first]])
      flat[a * side + b] = flat[b * side + a] = draw(1)[0];
    return flat;
  };
  const columns = random.list(n, coefficient);
  const G = laplacian.map((_, p) => columns.map((column) => -column[p]));
  // This term keeps the optimum, which the variable of uuᵀ then reaches only in the limit.
  const s = shape === 'face' ? addRows(laplacian, [0.125, 0.125], [outer(u, w), outer(w, u)]) : laplacian;
  const centre = draw(n);
  const box = { cone: `orthant ${2 * (n - 2)}`, G: random.list(2 * (n - 2), (i) => axis(n, 2 + (i >> 1), (-1) ** i)) };
  const constraints = [
    { cone: `psd ${side}`, G, s, z: outer(w) },
    { ...box, s: box.G.map(() => 2), z: box.G.map(() => 0) },
  ];
  return { centre, ray: axis(n, 0), A: [], constraints, functions: [], weights: [], lower: {} };
}

/** Minimising t ≥ ‖Fx + g‖ in place of the square. The other terms of the objective move into an inequality that binds. */
function asNorm(plain, pull) {
  const [{ F, target }] = plain.functions;
  const n = plain.c.length;
  const length = Math.sqrt(2 * evaluate(plain.functions[0], plain.centre, plain.centre).value);
  const widened = (rows) => rows.map((row) => [...row, 0]);
  const constraints = [
    ...plain.constraints.map((own) => ({ ...own, G: widened(own.G) })),
    { cone: 'orthant 1', h0: [inner(pull, plain.centre)], G: widened([pull]) },
    {
      cone: `soc ${F.length + 1}`,
      h0: [0, ...target],
      G: [axis(n + 1, n, -1), ...widened(F.map((row) => row.map((value) => -value)))],
    },
  ];
  return {
    ...plain,
    c: axis(n + 1, n),
    A: widened(plain.A),
    lower: [...plain.lower, -Infinity],
    upper: [...plain.upper, Infinity],
    functions: [],
    weights: [],
    constraints: constraints.map((own) => ({ ...own, H: own.G.map(() => []) })),
    centre: [...plain.centre, length],
    optimum: plain.status === 'optimal' ? length : plain.optimum,
  };
}

/** `status` is optimal, infeasible or unbounded. A norm is never unbounded. */
export function semidefiniteProblem({ shape, status, seed }) {
  const random = seeded(seed);
  const draw = (length) => random.list(length, () => [-1, -0.5, 0.5, 1][Math.floor(4 * random.uniform())]);
  const made = (shape === 'face' || shape === 'sparse' ? withInequality : withMatrixVariables)(shape, random, draw);
  const { centre, ray, A, functions, weights } = made;
  const n = centre.length;
  const [values, gradients] = ['value', 'gradient'].map((key) =>
    functions.map((f) => evaluate(f, centre, centre)[key]),
  );
  const lower = centre.map((_, j) => made.lower[j] ?? -Infinity);
  // The gradient at the centre of the constraints' part of the Lagrangian.
  let pull = addRows(
    lower.map((bound, j) => (bound === centre[j] ? -0.5 : 0)),
    draw(A.length),
    A,
  );
  const constraints = made.constraints.map(({ cone, G, s, z, H = G.map(() => zeros(functions.length)) }) => {
    pull = addRows(addRows(pull, z, G), addRows(zeros(functions.length), z, H), gradients);
    return { cone, G, H, h0: s.map((slack, i) => slack + inner(G[i], centre) + inner(H[i], values)) };
  });
  const stationary = addRows(pull, weights, gradients).map((entry) => -entry);
  const steepest = ray.findIndex((entry) => entry > 0);
  const c =
    status === 'unbounded' ? stationary.with(steepest, stationary[steepest] - 1 - inner(stationary, ray)) : stationary;
  if (status === 'infeasible') {
    const cut = pull.map((entry) => -entry);
    constraints.push({ cone: 'orthant 1', h0: [inner(cut, centre) - 1], G: [cut], H: [zeros(functions.length)] });
  }
  const optimum = { infeasible: Infinity, unbounded: -Infinity }[status] ?? inner(c, centre) + inner(weights, values);
  const [b, upper] = [A.map((row) => inner(row, centre)), Array(n).fill(Infinity)];
  const plain = { c, weights, A, b, lower, upper, functions, constraints, status, optimum, centre, answer: { ray } };
  return shape === 'norm' ? asNorm(plain, c) : plain;
}
