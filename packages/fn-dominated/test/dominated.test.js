import { orthant } from '@cocp/cone-orthant';
import { createProblem, solveWith } from '@cocp/core';
import { dominated, plugin, quadraticSine, smooth } from '@cocp/fn-dominated';
import { iriImai } from '@cocp/solver-irimai';
import { assertAudit } from '@cocp/testkit';
import { describe, expect, test } from 'vitest';

const sine = {
  variables: [1],
  value: ([x]) => Math.sin(x),
  gradient: ([x]) => [Math.cos(x)],
  hessian: ([x]) => [[-Math.sin(x)]],
};
const quick = { samples: 60 };

describe("the paper's −x₁ + x₂² + sin x₂", () => {
  const base = {
    Q: [
      [0, 0],
      [0, 2],
    ],
    a: [-1, 0],
  };
  test.each([
    ['quadraticSine', quadraticSine({ ...base, waves: [{ amplitude: 1, a: [0, 1] }] })],
    ['dominated', dominated({ ...base, perturbation: sine, theta: 0.5 })],
  ])('as %s', (_, f) => {
    expect(f.harmonic().lambda).toBeCloseTo(3, 12);
    expect(f.value(Float64Array.of(5, 2))).toBeCloseTo(Math.sin(2) - 1, 14);
    assertAudit(f, quick);
    const constraints = [{ cone: orthant(1), terms: [{ function: 0, h: [1] }] }];
    const result = solveWith(
      iriImai(),
      createProblem({ variables: 2, objective: { c: [1, 0] }, functions: [f], constraints }),
    );
    // The minimiser is the fixed point of x = −cos(x)/2.
    let x = 0;
    for (let i = 0; i < 60; i++) x = -Math.cos(x) / 2;
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(x * x + Math.sin(x), 7);
  });
});

describe('quadraticSine', () => {
  const thetaOf = (f) => (f.harmonic().lambda - 1) / (f.harmonic().lambda + 1);

  test('finds the least θ for a singular Q', () => {
    const factor = [
      [1, 2, 0],
      [0, 1, -1],
    ];
    // In the factor's coordinates the sum is [[0.3, 0.1], [0.1, 0.3]].
    const waves = [
      { amplitude: 0.2, a: [1, 2, 0] },
      { amplitude: -0.05, a: [0, 2, -2] },
      { amplitude: 0.1, a: [1, 3, -1], b: 1 },
    ];
    expect(thetaOf(quadraticSine({ factor, waves }))).toBeCloseTo(0.4, 12);
    expect(
      thetaOf(
        quadraticSine({
          Q: [
            [1, 2, 0],
            [2, 5, -1],
            [0, -1, 1],
          ],
          waves,
        }),
      ),
    ).toBeCloseTo(0.4, 12);
  });

  test('stays sparse with thousands of waves', () => {
    const indices = [...new Array(5000).keys()];
    const f = quadraticSine({
      Q: { entries: indices.map((i) => [i, i, 2]) },
      waves: indices.map((i) => ({ amplitude: 1, a: { entries: [[i, 1]] } })),
    });
    expect(thetaOf(f)).toBeCloseTo(0.5, 8);
    expect(f.hessianEntries().rows).toHaveLength(10_000);
  });

  test('sparse waves pass the audit', () => {
    const waves = [
      { amplitude: 0.3, a: [1, 0, 1, 0] },
      { amplitude: 0.5, a: [0, 0, 0, 1] },
      { amplitude: 2, a: [0, 0, 0, 0], b: 1 },
    ];
    assertAudit(quadraticSine({ Q: { entries: [0, 1, 2, 3].map((i) => [i, i, 1]) }, waves }), { ...quick, plugin });
  });

  test.each([
    [{ Q: [[2]], waves: [{ amplitude: -2, a: [1] }] }, /^waves: .*least θ is 1;/],
    [
      {
        Q: [
          [1, 1],
          [1, 1],
        ],
        waves: [{ amplitude: 1e-6, a: [1, 1.001] }],
      },
      /^waves: .*where Q is flat/,
    ],
    [
      {
        Q: [
          [1, 0],
          [0, 0],
        ],
        waves: [{ amplitude: 1e-6, a: [0, 1] }],
      },
      /^waves\[0\]\.a: it uses x\[1\]/,
    ],
    [{ a: [1], waves: [{ amplitude: 1, a: [1] }] }, /where Q is flat/],
    [{ Q: [[2]], waves: [{ amplitude: 1, a: [1, 0] }] }, /^waves\[0\]\.a: expected a list of 1/],
    [{ Q: [[2]], waves: [{ amplitud: 1, a: [1] }] }, /^waves\[0\]: unknown field/],
    [{ Q: [[2]], waves: [{ amplitude: null, a: [1] }] }, /^waves\[0\]\.amplitude: expected a finite number/],
  ])('rejects bad input %#', (input, message) => {
    expect(() => quadraticSine(input)).toThrow(message);
  });
});

describe('smooth', () => {
  // cosh(p) + (p + 2q)², with p = x[2] and q = x[0].
  const oracles = {
    variables: [2, 0],
    value: ([p, q]) => Math.cosh(p) + (p + 2 * q) ** 2,
    gradient: ([p, q]) => [Math.sinh(p) + 2 * (p + 2 * q), 4 * (p + 2 * q)],
    hessian: ([p]) => [
      [Math.cosh(p) + 2, 4],
      [4, 8],
    ],
  };

  test('takes variables in any order, and a λ that depends on the region', () => {
    const lambda = (region) => {
      const { lower, upper } = region.range({ indices: Int32Array.of(2), values: Float64Array.of(1) });
      return Math.cosh(Math.max(-lower, upper));
    };
    const f = smooth({ ...oracles, lambda });
    expect(f.value(Float64Array.of(1, 9, 0))).toBe(5);
    const { findings } = assertAudit(f, quick);
    expect(findings.filter(({ check }) => check.includes('3.4')).map(({ status }) => status)).toEqual([
      'pass',
      'skipped',
    ]);
  });

  test('bad input names its place', () => {
    expect(() => smooth({ ...oracles, lambda: 0.5 })).toThrow(/^lambda: expected at least 1/);
    expect(() => smooth({ ...oracles, variables: [1, 1], lambda: 2 })).toThrow(/^variables: .*twice/);
    expect(() => smooth({ ...oracles, hessian: undefined, lambda: 2 })).toThrow(/^hessian: expected a function/);
    const f = smooth({ ...oracles, gradient: () => [1], lambda: 2 });
    expect(() => f.gradient(new Float64Array(3), new Float64Array(2))).toThrow(/^gradient: .*list of 2 numbers/);
    expect(() => dominated({ Q: [[1]], perturbation: sine, theta: 1 })).toThrow(/^theta:/);
  });
});

describe.each([
  ['quadraticSine', (base) => quadraticSine({ ...base, waves: [{ amplitude: 1, a: [0, 1] }] })],
  ['dominated', (base) => dominated({ ...base, perturbation: sine, theta: 0.25 })],
])('%s with an offset', (_, make) => {
  test('passes the audit', () => {
    assertAudit(make({ factor: [[0, 2]], offset: [-3], a: [1, 0] }), quick);
  });

  test('keeps its digits, and reports its rounding, diagonal and recession error', () => {
    const y = 1e9;
    const f = make({ factor: [[0, 2]], offset: [1 - 2 * y], a: [1, 0] });
    const [x, out] = [Float64Array.of(0, y), new Float64Array(2)];
    expect(f.value(x)).toBe(0.5 + Math.sin(y));
    f.hessianDiagonal(x, out);
    expect([...out]).toEqual([0, 4 - Math.sin(y)]);
    // The sine's argument is known to 2⁻⁵³y, and the residual to 2⁻⁵³·4y.
    const share = (f.rounding(x, out) * 2 ** 53) / y;
    expect(share).toBeGreaterThanOrEqual(Math.abs(Math.cos(y)));
    expect(share).toBeLessThan(1.01);
    expect((out[1] * 2 ** 53) / y).toBeGreaterThan(7.99);
    expect((out[1] * 2 ** 53) / y).toBeLessThan(9.01);
    expect([0, 1e-20].map((bend) => f.recession(Float64Array.of(1, bend)).error)).toEqual([0, 1]);
  });
});

test('a phase whose terms cancel keeps its digits', () => {
  // (1 + 2⁻³⁰)(2³⁰ + 1) is 2³⁰ + 2 + 2⁻³⁰, whose last part a plain product drops.
  const [x, out] = [2 ** 30 + 1, new Float64Array(1)];
  const waves = [{ amplitude: 0.5, a: [1 + 2 ** -30], b: -(2 ** 30 + 2) }];
  quadraticSine({ Q: [[1]], waves }).hessianProduct(Float64Array.of(x), Float64Array.of(1), out);
  expect((1 - out[0]) * 2 ** 31).toBeCloseTo(1, 5);
});
