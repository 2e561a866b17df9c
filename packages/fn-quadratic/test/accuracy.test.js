import { isAffine } from '@cocp/core/data';
import { quadratic } from '@cocp/fn-quadratic';
import { assertAudit } from '@cocp/testkit';
import { describe, expect, test } from 'vitest';
import { seeded } from '../../../test/support/random.js';

const U = 2 ** -53;
const vector = (...values) => Float64Array.from(values);
const written = (f, oracle, x) => {
  const out = new Float64Array(f.support.length).fill(NaN);
  f[oracle](x, out);
  return [...out];
};
const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);
const gram = (F) => F[0].map((_, i) => F[0].map((_, j) => F.reduce((sum, row) => sum + row[i] * row[j], 0)));

// Fixed point with 400 bits after the point, which holds every product of four of these doubles exactly.
const exact = (value) => BigInt(value * 2 ** 400);
const times = (p, q) => (p * q) >> 400n;
const exactDot = (u, v) => u.reduce((sum, value, i) => sum + times(exact(value), exact(v[i])), 0n);
const distance = (value, truth) => Math.abs(Number(exact(value) - truth)) / 2 ** 400;

function exactValue({ Q = [], factor = [], offset, a, b }, x) {
  const residuals = factor.map((row, k) => exactDot(row, x) + exact(offset?.[k] ?? 0));
  const twice = [...residuals.map((r) => times(r, r)), ...Q.map((row, i) => times(exact(x[i]), exactDot(row, x)))];
  return twice.reduce((sum, term) => sum + term, 0n) / 2n + exactDot(a, x) + exact(b);
}

function exactGradient({ Q, factor, offset, a }, x) {
  if (Q) return Q.map((row, i) => exactDot(row, x) + exact(a[i]));
  const residuals = factor.map((row, k) => exactDot(row, x) + exact(offset?.[k] ?? 0));
  return a.map((value, i) => residuals.reduce((sum, r, k) => sum + times(r, exact(factor[k][i])), exact(value)));
}

describe('an offset', () => {
  const factor = [
    [1, 0],
    [1, 0],
    [0, 2],
  ];
  // (x − c)² + ¼ + 2y².
  const far = (c, rest) => quadratic({ factor, offset: [0.5 - c, -0.5 - c, 0], ...rest });

  test('is multiplied out only for those who read a and b', () => {
    const { a, b, unexpanded } = far(3, { a: [1, 1], b: 2 }).quadratic;
    expect([...a, b]).toEqual([-5, 1, 11.25]);
    expect(unexpanded).toEqual({ offset: vector(-2.5, -3.5, 0), a: vector(1, 1), b: 2 });
    expect(quadratic({ factor, offset: [0, 0, 0] }).quadratic.unexpanded).toBeUndefined();
  });

  test('keeps its digits in every oracle', () => {
    const c = 1e9;
    const f = far(c);
    expect(f.value(vector(c + 1, 1))).toBe(3.25);
    expect(written(f, 'gradient', vector(c + 1, 1))).toEqual([2, 4]);
    expect(f.conjugate(vector(0, 0))).toBeCloseTo(-0.25, 12);
    expect(f.conjugate(vector(2, 4))).toBeCloseTo(-2 * c + 1 + 2 - 0.25, 5);
    const epigraph = f.epigraph();
    expect([...epigraph.h0]).toEqual([0.5, -0.5, 0.5 - c, -0.5 - c, 0]);
    expect([...epigraph.tangentPoint(vector(3, 1, -1, -1, 2))]).toEqual([c + 0.25, -0.25]);
    expect(quadratic({ factor: [[0.1, 0.3]], offset: [1e15], a: [1, 0] }).recession(vector(3, -1)).slope).toBe(3);
  });

  test('may have rows that are empty, or missing at the end of entries', () => {
    const entries = { entries: [[1, 0, 1]] };
    const inputs = [
      { factor: [[0], [1], [0]], offset: [2, -1, 4] },
      { factor: entries, offset: [2, -1, 4] },
      {
        factor: entries,
        offset: {
          entries: [
            [0, 2],
            [1, -1],
            [2, 4],
          ],
        },
      },
    ];
    for (const input of inputs) {
      const f = quadratic(input);
      expect([f, quadratic(f.parameters())].map((g) => g.value(vector(4)))).toEqual([14.5, 14.5]);
      assertAudit(f, { samples: 20 });
    }
    const constant = quadratic({ factor: [[0]], offset: [2], b: 1 });
    expect([isAffine(constant), constant.quadratic.b, constant.value(vector(5))]).toEqual([true, 3, 3]);
  });

  test.each([
    [{ offset: [1] }, /offset.*needs a factor/],
    [{ Q: [[1]], offset: [1] }, /offset.*needs a factor/],
    [{ factor, offset: [1, 2] }, /offset.*3 rows, found 2/],
    [{ factor, offset: [0, 0, 0, 0] }, /offset.*3 rows, found 4/],
    [{ factor, offset: { entries: [[3, 1]] } }, /offset.*3 rows, found an entry for row 3/],
    [{ factor: { entries: [[1, 0, 1]] }, offset: [1] }, /offset.*2 rows, found 1/],
    [{ factor, offset: [1, NaN, 0] }, /offset\[1\].*finite/],
    [{ factor, offset: [1e200, 0, 0] }, /offset.*too large/],
  ])('is refused in %j', (input, message) => {
    expect(() => quadratic(input)).toThrow(message);
  });
});

describe.each(['Q', 'factor', 'offset'])('given by %s', (kind) => {
  /** ½‖F(x − centre)‖² + 1, with the centre about `size` from 0, and a point beside it. */
  function sample(seed, size) {
    const { list, normal } = seeded(seed);
    const F = list(7, () => list(5));
    const centre = list(5, () => size * normal());
    const x = Float64Array.from(centre, (value) => value + normal());
    if (kind === 'offset')
      return { x, input: { factor: F, offset: F.map((row) => -dot(row, centre)), a: list(5, () => 0), b: 1 } };
    const Q = gram(F);
    const a = Q.map((row) => -dot(row, centre));
    return { x, input: { ...(kind === 'Q' ? { Q } : { factor: F }), a, b: 1 - dot(a, centre) / 2 } };
  }

  test.each([1, 30, 1e4, 1e6])('errors at %d from 0 are small, and as `rounding` says', (size) => {
    for (let seed = 0; seed < 30; seed++) {
      const { input, x } = sample(seed, size);
      const f = quadratic(input);
      const errors = new Float64Array(5);
      const [value, error] = [f.value(x), f.rounding(x, errors)];
      expect(distance(value, exactValue(input, x))).toBeLessThanOrEqual(4 * error);
      expect(error).toBeLessThanOrEqual((size < 1e6 ? 4096 : 2) * U * Math.abs(value));
      const truth = exactGradient(input, x);
      written(f, 'gradient', x).forEach((slope, i) => {
        expect(distance(slope, truth[i])).toBeLessThanOrEqual(4 * errors[i]);
      });
    }
  });

  test("the recession error does not depend on the variables' units", () => {
    const F = [
      [1, 1, 0],
      [1, 1 + 2 ** -12, 0],
      [0, 0, 1],
    ];
    const errorAt = (d, units) => {
      const factor = F.map((row) => row.map((value, j) => value * units[j]));
      const input = kind === 'Q' ? { Q: gram(factor) } : { factor, offset: kind === 'offset' ? [1, 2, 3] : undefined };
      return quadratic(input).recession(Float64Array.from(d, (value, j) => value / units[j])).error;
    };
    for (const units of [
      [1, 1, 1],
      [1e-9, 1e7, 3],
    ]) {
      expect(errorAt([0, 0, 0], units)).toBe(0);
      expect(errorAt([1, -1, 1e-30], units)).toBe(1);
      expect(errorAt([3, -1, 0], units)).toBeCloseTo(0.5, 3);
      // Each row nearly cancels, but the null space is 0 alone.
      expect(errorAt([1, -1, 0], units)).toBe(1);
    }
  });
});

test("the gradient's rounding and the Hessian's diagonal have their closed forms", () => {
  const x = vector(3, -5);
  const Q = quadratic({
    Q: [
      [2, -1],
      [-1, 4],
    ],
    a: [-1, 2],
  });
  const F = quadratic({
    factor: [
      [1, 2],
      [0, -3],
    ],
    offset: [-4, 1],
    a: [-1, 2],
  });
  const affine = quadratic({ a: [-1, 2] });
  expect([Q, F, affine].map((f) => written(f, 'rounding', x).map((error) => error / U))).toEqual([
    [12, 25],
    [18, 84],
    [1, 2],
  ]);
  expect([Q, F, affine].map((f) => written(f, 'hessianDiagonal', x))).toEqual([
    [2, 4],
    [1, 13],
    [0, 0],
  ]);
});

test('a residual that rounds to 0 is found again', () => {
  expect(quadratic({ factor: [[1, 1]], offset: [1] }).value(vector(1e17, -1e17))).toBe(0.5);
});

test('compensation survives huge factors, and an overflow stays infinite', () => {
  const [near, huge] = [1 + 2 ** -30, 2 ** 1000];
  expect(quadratic({ a: [near * huge], b: -(1 + 2 ** -29) }).value(vector(near / huge))).toBe(2 ** -60);
  expect(quadratic({ Q: [[1]] }).value(vector(1e200))).toBe(Infinity);
});

test('the gradient of squares that were multiplied out keeps the digits that cancel', () => {
  // With q = 1 + 2⁻³⁰ and x = 2³⁰ + 1, qx is 2³⁰ + 2 + 2⁻³⁰, whose last part a plain product drops.
  const out = new Float64Array(1);
  quadratic({ Q: [[1 + 2 ** -30]], a: [-(2 ** 30 + 2)] }).gradient(Float64Array.of(2 ** 30 + 1), out);
  expect(out[0]).toBe(2 ** -30);
});
