import { orthant } from '@cocp/cone-orthant';
import { psd } from '@cocp/cone-psd';
import { checkConditions, createProblem, InvalidInputError, solveWith } from '@cocp/core';
import { lift, orderedForm, schurForm, split, verify } from '@cocp/duality';
import { quadratic } from '@cocp/fn-quadratic';
import { iriImai } from '@cocp/solver-irimai';
import { pathFollowing } from '@cocp/solver-pathfollow';
import { describe, expect, test } from 'vitest';
import { planted } from '../../../test/support/planted.js';
import { expectNear, infeasible, mixed, unbounded } from './support.js';

const CONES = ['orthant', 'soc', 'psd', 'lp4'];
const REWRITINGS = {
  lift,
  split,
  orderedForm: (problem) => orderedForm(problem, { quadratic }),
  schurForm: (problem) => schurForm(problem, { psd }),
};

/** The status is decided on the original problem, so `optimal` vouches for the multipliers that were mapped back. */
function expectOptimum(rewrite, { problem, optimum }, solver = pathFollowing()) {
  const result = solveWith({ solver, rewrite }, problem);
  expect(result.status, result.message).toBe('optimal');
  expect(result.x).toHaveLength(problem.variableCount);
  expectNear(result.objective, optimum);
  expectNear(solveWith(solver, rewrite(problem).problem).objective, optimum);
}

/** ½‖Fx + g‖² is (x − centre)² + 1, as two rows that disagree and no x can zero. The least x with f ≤ 5 is centre − 2. */
const offCentre = (centre) => ({
  optimum: centre - 2,
  problem: createProblem({
    variables: 1,
    objective: { c: [1] },
    functions: [quadratic({ factor: [[1], [1]], offset: [1 - centre, -1 - centre] })],
    constraints: [
      {
        cone: psd(2),
        h0: [
          [5, 0],
          [0, 9],
        ],
        terms: [
          {
            function: 0,
            h: [
              [1, 0],
              [0, 1],
            ],
          },
        ],
      },
      { cone: orthant(1), h0: [20], terms: [{ function: 0, h: [1] }] },
    ],
  }),
});

test('the Schur form multiplies no offset out', () => {
  const { h0, G } = schurForm(offCentre(1e9).problem, { psd }).problem;
  expectNear(h0[0], 4, 1e-12);
  expect([...G.indices]).not.toContain(0);
});

describe.each(Object.entries(REWRITINGS))('%s', (_, rewrite) => {
  test('keeps the optimum with an offset', () => {
    expectOptimum(rewrite, offCentre(7));
  });

  test('keeps the optimum of a maximisation with names, bounds, and shared, affine and unused functions', () => {
    expectOptimum(rewrite, mixed());
  });

  test('maps a certificate of infeasibility back', () => {
    const result = solveWith({ solver: pathFollowing(), rewrite }, infeasible());
    expect(result.status, result.message).toBe('infeasible');
    expect(verify(infeasible(), result).failures).toEqual([]);
  });
});

describe('lift', () => {
  test.each(
    CONES.flatMap((cone) => [
      [cone, 'quadratic'],
      [cone, 'exp-affine'],
    ]),
  )('keeps the optimum: %s, %s', (cone, fn) => {
    const found = planted({ cone, fn, equalities: 2, rank: 3 });
    expectOptimum(lift, found);
    expect(checkConditions(lift(found.problem).problem).some(({ curved }) => curved)).toBe(false);
  });

  test('lifts only the chosen functions', () => {
    const found = planted({ k: 5 });
    const rewrite = (problem) => lift(problem, { only: (_, j) => j % 2 === 1 });
    expect(rewrite(found.problem).problem).toMatchObject({ variableCount: 8, functions: { length: 3 } });
    expectOptimum(rewrite, found);
  });

  test('maps a ray back', () => {
    expect(solveWith({ solver: pathFollowing(), rewrite: lift }, unbounded())).toMatchObject({
      status: 'unbounded',
      ray: [-1],
    });
  });

  test('names a function that has no epigraph cone', () => {
    const { problem } = planted({ fn: 'quadratic-sine' });
    expect(() => lift(problem)).toThrow(InvalidInputError);
    expect(() => lift(problem)).toThrow(/functions\[0\]: a quadratic-sine function has no epigraph cone/);
  });
});

describe('split', () => {
  test.each(CONES)('leaves curvature on the orthant alone: %s', (cone) => {
    const found = planted({ cone, fn: 'quadratic-sine', equalities: 1 });
    const curved = checkConditions(split(found.problem).problem).filter((report) => report.curved);
    expect(curved).toMatchObject([{ cone: 'orthant', constraint: 1 }]);
    expectOptimum(split, found, iriImai());
  });

  test('maps a ray back', () => {
    const problem = createProblem({
      variables: 2,
      objective: { c: [0, -1] },
      functions: [quadratic({ factor: [[1, 0]], a: [0, -1] })],
      constraints: [{ cone: orthant(1), h0: [1], terms: [{ function: 0, h: [1] }] }],
    });
    const { status, ray } = solveWith({ solver: iriImai(), rewrite: split }, problem);
    expect(status).toBe('unbounded');
    expectNear(ray[0], 0);
    expectNear(ray[1], 1);
  });
});

test.each(CONES)('orderedForm turns linear columns into terms in the cone: %s', (cone) => {
  const { problem, optimum } = planted({ cone, k: 3, rank: 2, n: 4 });
  // The epigraphs supply linear columns that lie outside their cones.
  const linear = lift(problem).problem;
  expect(REWRITINGS.orderedForm(linear).problem.G.values).toHaveLength(0);
  expectOptimum(REWRITINGS.orderedForm, { problem: linear, optimum });
});

test('orderedForm handles indefinite matrices', () => {
  // The largest x with I − x·M ⪰ 0 is the reciprocal of M's largest eigenvalue, 3.
  const linear = [
    {
      variable: 0,
      h: [
        [1, 2],
        [2, 1],
      ],
    },
  ];
  const constraints = [
    {
      cone: psd(2),
      h0: [
        [1, 0],
        [0, 1],
      ],
      linear,
    },
  ];
  const problem = createProblem({ variables: 1, objective: { sense: 'maximize', c: [1] }, constraints });
  expect(REWRITINGS.orderedForm(problem).problem.functions).toHaveLength(2);
  expectOptimum(REWRITINGS.orderedForm, { problem, optimum: 1 / 3 });
});

describe('schurForm', () => {
  test.each([1, 2, 3])(
    'gives a linear matrix inequality of side (k·rank + 1)·l with the same optimum: seed %i',
    (seed) => {
      const found = planted({ cone: 'psd', n: 4, k: 3, size: 3, rank: 2, equalities: seed - 1, seed });
      expect(checkConditions(REWRITINGS.schurForm(found.problem).problem)).toMatchObject([{ curved: false, nu: 21 }]);
      expectOptimum(REWRITINGS.schurForm, found);
    },
  );

  test('refuses other functions', () => {
    const { problem } = planted({ cone: 'psd', fn: 'exp-affine' });
    expect(() => REWRITINGS.schurForm(problem)).toThrow(/functions\[0\]: it is not quadratic/);
  });
});
