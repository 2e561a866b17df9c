import { dot, matrix, model, norm, psd, readProblem, solve, sum, sumSquares, verify } from 'cocp';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { falseClaims } from '../support/checker.js';
import { disguise } from '../support/disguise.js';
import { seeded } from '../support/random.js';
import { SHAPES, semidefiniteProblem } from '../support/semidefinite.js';

const range = (length, make = (i) => i) => Array.from({ length }, (_, i) => make(i));

const withoutReformulations = (problem) => ({
  ...problem,
  constraints: problem.constraints.map((own) => ({ ...own, cone: { ...own.cone, reformulate: undefined } })),
});

describe.each(Object.entries(SHAPES))('%s', (shape, rewriting) => {
  const statuses = ['optimal', 'infeasible', 'unbounded'].slice(0, shape === 'norm' ? 2 : 3);
  test.each(statuses)(`is %s with "${rewriting}" and without, in any units`, (status) => {
    for (const [seed, kinds] of [[], ['variables'], ['rows', 'objective'], ['loose bounds']].entries()) {
      const { plain, problem, toPlain } = disguise(semidefiniteProblem({ shape, status, seed }), kinds, seed);
      const on = solve(problem);
      expect({ kinds, status: on.status, faults: falseClaims(plain, toPlain(on)) }).toEqual({
        kinds,
        status,
        faults: [],
      });
      expect(on.rewriting).toContain(rewriting);
      // A ray along a parabola may need the plain form.
      if (shape !== 'convex terms' || status !== 'unbounded') expect(on.details?.sparingRuns).toBeUndefined();
      if (kinds.length > 0) continue;
      const off = solve(withoutReformulations(problem));
      expect({ status: off.status, faults: falseClaims(plain, toPlain(off)) }).toEqual({ status, faults: [] });
      expect(off.rewriting ?? '').not.toContain(rewriting);
    }
  });
});

/** A model with a semidefinite matrix variable whose diagonal is 1. */
function withUnitDiagonal(side, bounds) {
  const m = model();
  const X = m.symmetric('X', side, bounds);
  m.constrain('semidefinite', matrix(X).atLeast(0));
  m.constrain(
    'unit',
    range(side, (i) => X[i][i].equals(1)),
  );
  return { m, X };
}

const cutOf = (X, edges) => sum(edges.map(([i, j]) => X[i][j].times(-0.5).plus(0.5)));
const cycle = (side) => range(side, (i) => [i, (i + 1) % side]);
const leastEigenvalue = (rows) =>
  Math.min(...new EigenvalueDecomposition(new Matrix(rows), { assumeSymmetric: true }).realEigenvalues);

test('the relaxed cut of an odd cycle has its closed form, with more than 20,000 variables', () => {
  const side = 211;
  const { m, X } = withUnitDiagonal(side);
  m.maximize(cutOf(X, cycle(side)));
  const steps = [];
  const { status, objective, values, duals, result } = m.solve({
    onStep: (step) => steps.push({ ...step, x: step.point() }),
  });
  const optimum = (side * (1 + Math.cos(Math.PI / side))) / 2;
  expect([status, result.rewriting]).toEqual(['optimal', 'dual, chordal']);
  expect(objective / optimum).toBeCloseTo(1, 7);
  expect(leastEigenvalue(values.X)).toBeGreaterThan(-1e-7);
  expect(values.X[7][8]).toBeCloseTo(-Math.cos(Math.PI / side), 5);
  expect(Math.abs(duals.unit[3])).toBeCloseTo(Math.cos(Math.PI / side) / 2, 5);
  // Steps are reported in the model's terms, not the dual's.
  expect(steps.at(-1).objective / optimum).toBeCloseTo(1, 6);
  expect(steps.at(-1).x[0]).toBeCloseTo(1, 6);
});

test.each([
  [-1, 'dual', 30],
  [-0.5, undefined, 22.5],
])('bounds from %d to 1 on the entries leave the rewriting %s', (lower, rewriting, optimum) => {
  const { m, X } = withUnitDiagonal(30, { lower, upper: 1 });
  m.maximize(cutOf(X, cycle(30)));
  const { status, objective, result } = m.solve();
  expect([status, result.rewriting]).toEqual(['optimal', rewriting]);
  expect(objective / optimum).toBeCloseTo(1, 7);
});

test('the least bisection of a cycle, which has no interior, is bounded by its second eigenvalue', () => {
  const side = 60;
  const { m, X } = withUnitDiagonal(side);
  m.constrain('halves', sum(X.flat()).equals(0));
  m.minimize(cutOf(X, cycle(side)));
  const { status, objective, result } = m.solve();
  expect([status, result.rewriting]).toEqual(['optimal', 'dual, face']);
  expect(objective / (side * Math.sin(Math.PI / side) ** 2)).toBeCloseTo(1, 6);
});

describe('the nearest correlation matrix to one with all its entries −1', () => {
  // By symmetry every entry becomes −1/(side − 1).
  const side = 40;
  const distance = Math.sqrt(side * (side - 1)) * (1 - 1 / (side - 1));
  const differences = (X, keep) =>
    X.flatMap((row, i) => row.flatMap((x, j) => (keep(i, j) ? x.minus(i === j ? 1 : -1) : [])));
  test.each([
    ['the sum of squares', (X) => sumSquares(differences(X, () => true)), distance ** 2],
    ['the lower triangle', (X) => sumSquares(differences(X, (i, j) => j <= i)), distance ** 2 / 2],
    ['the entries below the diagonal', (X) => sumSquares(differences(X, (i, j) => j < i)), distance ** 2 / 2],
    [
      'the norm, in other units',
      (X) =>
        norm(differences(X, () => true))
          .times(1e6)
          .plus(5),
      1e6 * distance + 5,
    ],
  ])('by %s', (_, objectiveOf, optimum) => {
    const { m, X } = withUnitDiagonal(side);
    m.minimize(objectiveOf(X));
    const { status, objective, values, result } = m.solve();
    expect(status).toBe('optimal');
    expect(result.rewriting).toContain('dual, Frobenius');
    expect(objective / optimum).toBeCloseTo(1, 7);
    expect(values.X[5][2]).toBeCloseTo(-1 / (side - 1), 6);
  });
});

describe.each([1e-9, 1, 1e9])('projecting a covariance with entries near %d', (unit) => {
  const side = 30;
  const { list } = seeded(3);
  const half = new Matrix(list(side, () => list(side)));
  const project = (C, measure) => {
    const m = model();
    const X = m.symmetric('X', side);
    m.constrain('semidefinite', matrix(X).atLeast(0));
    m.minimize(measure(X.flatMap((row, i) => row.map((x, j) => x.minus(C.get(i, j))))));
    return m.solve();
  };

  test.each([
    ['squares', sumSquares, 2],
    ['norm', norm, 1],
  ])('removes its negative eigenvalues, by %s', (_, measure, power) => {
    const C = Matrix.add(half, half.transpose()).mul(unit);
    const negative = new EigenvalueDecomposition(C).realEigenvalues.filter((value) => value < 0);
    const { status, objective } = project(C, measure);
    expect(status).toBe('optimal');
    expect(objective / Math.hypot(...negative) ** power).toBeCloseTo(1, 7);
  });

  test.each([
    ['squares', sumSquares],
    ['norm', norm],
  ])('leaves a definite one as it is, by %s', (_, measure) => {
    const C = half.mmul(half.transpose()).add(Matrix.eye(side)).mul(unit);
    const { status, values } = project(C, measure);
    expect(status).toBe('optimal');
    expect(Matrix.sub(values.X, C).abs().max() / unit).toBeLessThan(1e-7);
  });
});

test('absolute errors on entries add one variable each to the dual', () => {
  // No correlation matrix has its three first entries −1, and the nearest in the sum of errors has them −½.
  const { m, X } = withUnitDiagonal(40);
  m.minimize(
    norm(
      [X[1][0], X[2][0], X[2][1]].map((x) => x.plus(1)),
      1,
    ),
  );
  const problem = m.compile();
  expect(psd(9).reformulate(problem, false).problem).toMatchObject({ variableCount: 43, b: { length: 0 } });
  expect(m.solve()).toMatchObject({ status: 'optimal', objective: expect.closeTo(1.5, 7) });
});

test.each([2, 4, 8])(
  'a quartic is bounded by squares of degree %i, though the extra degrees leave no interior',
  (degree) => {
    // x⁴ + y⁴ − 4xy is least at (1, 1).
    const basis = range(degree + 1).flatMap((a) => range(degree + 1 - a, (b) => [a, b]));
    const m = model();
    const [Q, bound] = [m.symmetric('Q', basis.length), m.variable('bound')];
    const terms = new Map([['0,0', [bound]]]);
    for (const [i, [a, b]] of basis.entries())
      for (const [j, [c, d]] of basis.entries())
        terms.set(`${a + c},${b + d}`, [...(terms.get(`${a + c},${b + d}`) ?? []), Q[i][j]]);
    const coefficients = { '4,0': 1, '0,4': 1, '1,1': -4 };
    m.constrain('semidefinite', matrix(Q).atLeast(0));
    m.constrain(
      'same',
      Array.from(terms, ([powers, own]) => sum(own).equals(coefficients[powers] ?? 0)),
    );
    m.maximize(bound);
    expect(m.solve()).toMatchObject({ status: 'optimal', objective: expect.closeTo(-2, 6) });
  },
);

test('a run that stalls on the cliques is repeated on the whole matrix', () => {
  const plain = semidefiniteProblem({ shape: 'sparse', status: 'optimal', seed: 1 });
  const { problem, toPlain } = disguise(plain, [], 1);
  const [{ cone, ...first }, ...others] = problem.constraints;
  const reformulate = (given, sparingly) => {
    const found = cone.reformulate(given, sparingly);
    return found && { ...found, restore: (answer) => ({ ...found.restore(answer), x: given.c.map(() => 0) }) };
  };
  const result = solve({ ...problem, constraints: [{ ...first, cone: { ...cone, reformulate } }, ...others] });
  expect([result.status, result.details.sparingRuns]).toEqual(['optimal', 1]);
  expect(falseClaims(plain, toPlain(result))).toEqual([]);
});

test('one square may be both a cost and a limit that does not bind', () => {
  const { m, X } = withUnitDiagonal(30);
  const risk = sumSquares([X[1][0].minus(0.25), X[2][0].plus(0.5)]);
  m.constrain('limit', risk.atMost(9));
  m.minimize(risk.plus(X[1][0]).plus(1));
  const { status, objective, result } = m.solve();
  expect([status, result.rewriting, result.details?.sparingRuns]).toEqual(['optimal', 'dual', undefined]);
  expect(objective).toBeCloseTo(1, 7);
});

test('a variance limit in dollars on a few entries of a large matrix variable', () => {
  // The best X is diagonal, and its first three entries are equal.
  const [side, limit] = [70, 3e10];
  const m = model();
  const X = m.symmetric('X', side);
  const diagonal = range(side, (i) => X[i][i]);
  m.constrain('semidefinite', matrix(X).atLeast(0));
  m.constrain('risk', sumSquares(diagonal.slice(0, 3)).atMost(limit));
  m.maximize(
    dot(
      range(side, (i) => (i < 3 ? 1 : -1)),
      diagonal,
    ),
  );
  const { status, objective, duals, result } = m.solve();
  expect([status, result.rewriting]).toEqual(['optimal', 'dual']);
  expect(objective / 3e5).toBeCloseTo(1, 7);
  expect(duals.risk * 2e5).toBeCloseTo(1, 4);
});

test("CBF's PSDVAR: the least eigenvalue of a path's Laplacian with fixed ends", () => {
  const side = 205;
  const costs = range(side, (i) => [`0 ${i} ${i} 2`, ...(i > 0 ? [`0 ${i} ${i - 1} -1`] : [])]).flat();
  const text = `VER\n1\nOBJSENSE\nMIN\nPSDVAR\n1\n${side}\nCON\n1 1\nL= 1\nOBJFCOORD\n${costs.length}\n${costs.join('\n')}
FCOORD\n${side}\n${range(side, (i) => `0 0 ${i} ${i} 1`).join('\n')}\nBCOORD\n1\n0 -1\n`;
  const problem = readProblem(text, { format: 'cbf' });
  const result = solve(problem);
  expect(result.status).toBe('optimal');
  expect(result.rewriting).toContain('dual');
  expect(result.objective / (2 - 2 * Math.cos(Math.PI / (side + 1)))).toBeCloseTo(1, 7);
  expect(verify(problem, JSON.parse(JSON.stringify(result))).verified).toBe(true);
});
