import { createProblem, expCone, orthant, quadratic, verify } from 'cocp';
import { describe, expect, test } from 'vitest';
import { DISGUISES, disguise, inUnits } from '../support/disguise.js';
import { CONES, FAMILIES, FATES, knownProblem } from '../support/known.js';
import { farMean, farStrip, growthChain, jordanChain, jordanGramian, range } from '../support/models.js';
import { seeded } from '../support/random.js';

/** The claim is refused on its merits: a malformed one has no residuals. */
function expectRejected(problem, claim) {
  expect(verify(problem, claim)).toMatchObject({ verified: false, residuals: expect.anything() });
}

describe('verify rejects', () => {
  test('a ray along a bounded growth chain', () => {
    const ray = range(41, (t) => 2 ** (t - 40));
    expectRejected(growthChain(40).compile(), { status: 'unbounded', x: range(41, () => 0), ray });
  });

  test('a certificate against a feasible growth chain', () => {
    const duals = { constraints: [range(41, (t) => 2 ** -t)] };
    expectRejected(growthChain(40, 'atLeast').compile(), { status: 'infeasible', duals });
  });

  test('a certificate against a stable Lyapunov inequality', () => {
    const duals = { constraints: [jordanGramian(16, [0, 0, 0, 0, 0, 1])] };
    expectRejected(jordanChain(6, 16).compile(), { status: 'infeasible', duals });
  });

  test('a certificate whose constant is the rounding error of a far tangent', () => {
    // ½(x − y)² + 6(x − y) + 17.75 ≤ 0 holds where x − y = −6, and there the tangent is flat.
    const problem = createProblem({
      variables: 2,
      objective: {},
      functions: [quadratic({ factor: [[1, -1]], a: [6, -6], b: 17.75 })],
      constraints: [{ cone: orthant(1), h0: [0], terms: [{ function: 0, h: [1] }] }],
    });
    for (const far of [1e8, 1e12, 1e16].flatMap((size) => range(8, (k) => size + 2 * k)))
      expectRejected(problem, { status: 'infeasible', duals: { constraints: [[1]], tangents: [[far, far + 6]] } });
  });

  test('a tiny multiplier that hides behind a repeated equality', () => {
    // x = y twice, and x ≥ 1. The first two multipliers cancel each other, and the third proves nothing.
    const equalities = {
      A: [
        [1, -1],
        [1, -1],
      ],
      b: [0, 0],
    };
    const problem = createProblem({ variables: 2, objective: {}, equalities, bounds: { lower: [1, -Infinity] } });
    expectRejected(problem, { status: 'infeasible', duals: { equalities: [1, -1], lower: [1e-11, 0] } });
  });

  test('a ray that improves only by a trace of a forbidden direction', () => {
    // x = y is free and costs nothing. z pays, but x − y + z ≤ 1 stops it.
    const problem = createProblem({
      variables: 3,
      objective: { c: [0, 0, -1] },
      equalities: { A: [[1, -1, 0]], b: [0] },
      constraints: [{ cone: orthant(1), h0: [1], linear: [1, -1, 1].map((h, variable) => ({ variable, h: [h] })) }],
    });
    expectRejected(problem, { status: 'unbounded', x: [0, 0, 0], ray: [1, 1, 1e-9] });
  });

  test('a point so far out that rounding hides its distance from a cone', () => {
    // y·exp(x/y) ≤ z fails for every t at (x, y, z) = (t, t, e·t − 1), by less than the rounding of a large t.
    const linear = [{ variable: 0, h: [-1, -1, -Math.E] }];
    const problem = createProblem({
      variables: 1,
      objective: { c: [-1] },
      constraints: [{ cone: expCone(), h0: [0, 0, -1], linear }],
    });
    for (const t of range(200, (k) => 1e16 * (1 + k / 7)))
      expect(verify(problem, { status: 'unbounded', x: [t], ray: [1] }).residuals.primal).toBeGreaterThan(1e-8);
  });

  test('a far point that hides a contradiction, whatever witness comes with it', () => {
    const claim = { status: 'optimal', objective: 1e12, x: [1e12, 1e12], duals: { upper: [1, 0] } };
    for (const witness of [[0, 0], [0.01, 0], claim.x])
      expectRejected(farStrip(0.01, 0, 1e12).compile(), { ...claim, witness });
  });

  test.each([1e9, 1e12])('a point at %d that misses a row by 0.01', (far) => {
    const claim = { status: 'optimal', objective: far, x: [far, far], duals: { upper: [1, 0] } };
    expect(verify(farStrip(0, 0.01, far).compile(), claim).failures).toEqual([]);
    expectRejected(farStrip(0.01, 0, far).compile(), claim);
  });

  test('a wrong value or point for squares about 1e8, and accepts the right ones', () => {
    const problem = farMean().compile();
    const claim = (x, objective) => ({ status: 'optimal', objective, x: [x], duals: {} });
    expectRejected(problem, claim(1e8, 0));
    expectRejected(problem, claim(1e8 + 1, 7.625));
    expect(verify(problem, claim(1e8, 3.625)).failures).toEqual([]);
  });

  test('a point that ignores a small cost on a variable with a long way to go', () => {
    const bounds = { lower: [1, 0], upper: [2, 1e12] };
    const problem = createProblem({ variables: 2, objective: { c: [1, -1e-12] }, bounds });
    expectRejected(problem, { status: 'optimal', objective: 1, x: [1, 0], duals: { lower: [1, 0] } });
  });

  test.each(['objective', 'bound'])('a reported %s of twice a tiny optimum', (field) => {
    const problem = createProblem({ variables: 1, objective: { c: [1e-12] }, bounds: { lower: [1] } });
    const claim = { status: 'optimal', objective: 1e-12, bound: 1e-12, x: [1], duals: { lower: [1e-12] } };
    expect(verify(problem, claim).failures).toEqual([]);
    expectRejected(problem, { ...claim, [field]: 2e-12 });
  });
});

test('a far solution that misses a row by its last digits is accepted beside a witness', () => {
  const problem = farStrip(0.01, 0.01, 1e9).compile();
  const claim = { status: 'optimal', objective: 1e9, x: [1e9, 1e9 - 0.01], duals: { upper: [1, 0] } };
  expectRejected(problem, claim);
  expect(verify(problem, { ...claim, witness: [0.01, 0] }).failures).toEqual([]);
});

describe.each(FATES)('when a problem is %s, verify', (fate) => {
  const problems = CONES.flatMap((cone, i) =>
    FAMILIES.map((family, j) => knownProblem({ fate, cone, family, seed: 6 * i + j })),
  );

  test.each(DISGUISES.slice(0, 4))('accepts the exact answer after a change of %s', (kind) => {
    for (const [seed, plain] of problems.entries()) {
      const { problem, fromPlain } = disguise(plain, [kind], seed);
      expect(verify(problem, fromPlain(plain.answer)).failures, `problem ${seed}`).toEqual([]);
    }
  });

  test.each(['a variable', 'a row', 'the objective'])('gives the same residuals when %s is rescaled', (part) => {
    for (const [seed, plain] of problems.entries()) {
      // An answer that is off in its fifth digit, so that the residuals are more than rounding.
      const { normal } = seeded(seed);
      const blur = (list) => list?.map((value) => value * (1 + 1e-5 * normal()) + 1e-5 * normal());
      const { x, ray, duals } = plain.answer;
      const blurred = duals && { ...duals, equalities: blur(duals.equalities) };
      const answer = { ...plain.answer, x: blur(x), ray: blur(ray), duals: blurred };
      const residualsAt = (factor) => {
        const at = (name, chosen = true) => (part === name && chosen ? factor : 1);
        const { problem, fromPlain } = inUnits(plain, {
          columns: range(5, (j) => at('a variable', j === seed % 5)),
          shift: range(5, () => 0),
          // The equality, the whole of the first cone, or one of the linear rows.
          equalities: [at('a row', seed % 5 === 4)],
          rows: plain.constraints.map(({ h0 }, k) => h0.map((_, i) => at('a row', seed % 5 === (k === 0 ? 3 : i)))),
          objective: at('the objective'),
        });
        return verify(problem, fromPlain(answer)).residuals;
      };
      const expected = residualsAt(1);
      for (const factor of [2 ** -20, 2 ** 20]) {
        for (const [name, value] of Object.entries(residualsAt(factor))) {
          const same = value === expected[name] || Math.abs(value - expected[name]) <= 1e-3 * value + 1e-14;
          expect(same, `problem ${seed}, times ${factor}: ${name} ${value}, was ${expected[name]}`).toBe(true);
        }
      }
    }
  });
});
