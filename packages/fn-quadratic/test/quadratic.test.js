import { InvalidInputError } from '@cocp/core';
import { isAffine, MatrixBuilder } from '@cocp/core/data';
import { leastMultiple, plugin, quadratic } from '@cocp/fn-quadratic';
import { assertAudit } from '@cocp/testkit';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';

const vector = (...values) => Float64Array.from(values);
const range = (n, f) => Array.from({ length: n }, (_, i) => f(i));
const entriesOf = (rows, keep = () => true) =>
  rows.flatMap((row, i) => row.map((value, j) => [i, j, value])).filter(([i, j, value]) => value !== 0 && keep(i, j));

function compress(entries, rows, columns = rows) {
  const builder = new MatrixBuilder();
  for (const entry of entries) builder.add(...entry);
  return builder.build(rows, columns);
}

/** A reproducible matrix of full rank. */
const generic = (rows, columns) =>
  new Matrix(range(rows, (i) => range(columns, (j) => Math.sin((i + 1) ** 2 * (j + 2) + j * j))));
const gram = (F) => F.transpose().mmul(F);
const numbers = (n) =>
  fc.array(fc.oneof(fc.constant(0), fc.integer({ min: -5, max: 5 })), { minLength: n, maxLength: n });
const data = fc
  .integer({ min: 1, max: 6 })
  .chain((n) => fc.tuple(fc.array(numbers(n), { minLength: 1, maxLength: 7 }), numbers(n), numbers(n)));

describe('forms', () => {
  test('all give ½‖Fx‖² + a·x + b', () => {
    const property = fc.property(data, ([F, a, x]) => {
      const Q = gram(new Matrix(F));
      const lower = entriesOf(Q.to2DArray(), (i, j) => i >= j);
      const forms = [
        { factor: F },
        { factor: { entries: entriesOf(F) } },
        { Q },
        { Q: Q.to2DArray() },
        { Q: { entries: lower } },
        { Q: compress(lower, a.length) },
      ];
      const Qx = Q.mmul(Matrix.columnVector(x)).to1DArray();
      for (const form of forms) {
        const f = quadratic({ ...form, a, b: 3 });
        expect(f.value(vector(...x))).toBeCloseTo(
          x.reduce((sum, xi, i) => sum + xi * (Qx[i] / 2 + a[i]), 3),
          9,
        );
        const gradient = new Float64Array(f.support.length);
        f.gradient(vector(...x), gradient);
        expect([...gradient].map((value) => value + 0)).toEqual([...f.support].map((i) => Qx[i] + a[i] + 0));
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test('every capability agrees with the oracles, at any rank', () => {
    const property = fc.property(data, ([F, a]) => {
      for (const form of [{ factor: F }, { Q: gram(new Matrix(F)) }]) {
        assertAudit(quadratic({ ...form, a, b: 1 }), { samples: 15, solve: false, plugin });
      }
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  test('a zero Q or factor is affine', () => {
    for (const form of [
      {},
      {
        Q: [
          [0, 0],
          [0, 0],
        ],
      },
      { factor: [] },
      { factor: [[0, 0]] },
      {
        Q: {
          entries: [
            [0, 1, 1],
            [1, 0, -1],
          ],
        },
      },
    ]) {
      const f = quadratic({ ...form, a: [1, 2] });
      expect([isAffine(f), f.harmonic().lambda, f.value(vector(3, 4))]).toEqual([true, 0, 11]);
    }
  });

  test('entries add up, stand for both triangles, and give a small support', () => {
    const f = quadratic({
      Q: {
        entries: [
          [9_000_000, 9_000_000, 4],
          [5, 9_000_000, 0.5],
          [9_000_000, 5, 0.5],
          [5, 5, 2],
        ],
      },
      a: { entries: [[7, 1]] },
    });
    expect([...f.support]).toEqual([5, 7, 9_000_000]);
    expect(f.parameters().Q.entries).toEqual([
      [5, 5, 2],
      [9_000_000, 5, 1],
      [9_000_000, 9_000_000, 4],
    ]);
  });

  test.each([
    [{ Q: [[1]], factor: [[1]] }, /not both/],
    [{ q: [[1]] }, /unknown field "q"/],
    [
      {
        Q: [
          [1, 2],
          [0, 1],
        ],
      },
      /^Q: not symmetric/,
    ],
    [{ Q: [[1]], a: [1, 2] }, /^a: expected a list of 1/],
    [{ Q: { entries: [[3, 3, 1]] }, a: [1, 2] }, /^a: it has 2 numbers, but .* x\[3\]/],
    [{ factor: [[1, Number.NaN]] }, /^factor\[0\]\[1\]/],
    [
      {
        Q: {
          entries: [
            [0, 0, 1e308],
            [0, 0, 1e308],
          ],
        },
      },
      /^Q: expected a finite number/,
    ],
    [{ Q: compress([[0, 1, 1]], 2) }, /^Q: expected a lower triangle/],
    [{ b: '1' }, /^b:/],
    [{ Q: [[1]], precision: -1 }, /^precision:/],
  ])('bad input %# names its place', (input, message) => {
    expect(() => quadratic(input)).toThrow(InvalidInputError);
    expect(() => quadratic(input)).toThrow(message);
  });
});

describe('convexity', () => {
  test.each([
    [
      [
        [1, 1.001],
        [1.001, 1],
      ],
      /joins x\[0\] and x\[1\]/,
    ],
    [
      [
        [1e6, 0],
        [0, -1e-3],
      ],
      /diagonal entry for x\[1\] is -0.001/,
    ],
    [
      [
        [0, 1],
        [1, 0],
      ],
      /joins/,
    ],
    [
      [
        [1e12, 0, 0],
        [0, 1e-6, 2e-6],
        [0, 2e-6, 1e-6],
      ],
      /joins x\[1\] and x\[2\]/,
    ],
    [
      [
        [1, -0.6, -0.6],
        [-0.6, 1, -0.6],
        [-0.6, -0.6, 1],
      ],
      /curves downward along x\[\d\] = 1, .* = 0.666/,
    ],
  ])('indefinite matrix %# is rejected whatever the precision', (Q, message) => {
    for (const precision of [0, 5e-7, 1]) expect(() => quadratic({ Q, precision })).toThrow(message);
  });

  test.each([5, 16, 17, 80])('at side %i the verdict ignores the units', (n) => {
    const singular = gram(generic(n - 2, n));
    const indefinite = singular.clone().sub(Matrix.eye(n).mul(1e-6));
    for (const decades of [0, 30]) {
      const D = Matrix.diag(range(n, (i) => 2 ** Math.round(3 * decades * Math.cos(i))));
      expect(quadratic({ Q: D.mmul(singular).mmul(D) }).support).toHaveLength(n);
      expect(() => quadratic({ Q: D.mmul(indefinite).mmul(D) })).toThrow(/curves downward/);
    }
  });

  test('a zero that rounding made negative is accepted', () => {
    expect(
      quadratic({
        Q: [
          [1, 1e-17],
          [1e-17, -1e-17],
        ],
      }).value(vector(2, 0)),
    ).toBe(2);
  });

  test('a large sparse Q that is not diagonally dominant', () => {
    const n = 20_000;
    const band = (middle) => ({
      entries: range(n, (i) =>
        [
          [i, i, middle],
          [i + 1, i, -4],
          [i + 2, i, 1],
        ].filter(([row]) => row < n),
      ).flat(),
    });
    expect(quadratic({ Q: band(6) }).support).toHaveLength(n);
    expect(() => quadratic({ Q: band(5.999) })).toThrow(/curves downward/);
  });

  test('precision excuses entries rounded to the digits printed, and is saved', () => {
    const Q = range(60, (i) => range(60, (j) => Number(Math.exp(-((i - j) ** 2) / 40).toFixed(6))));
    expect(() => quadratic({ Q })).toThrow(/not positive semidefinite/);
    const saved = JSON.parse(JSON.stringify(quadratic({ Q, precision: 5e-7 }).parameters()));
    const f = plugin.functions.quadratic.decode(saved, { variableCount: 60 });
    // The epigraph drops the negative part, which is of the size of the rounding.
    const { G } = f.epigraph();
    const L = new Matrix(G.rows, 60);
    for (let j = 0; j < 60; j++)
      for (let p = G.starts[j]; p < G.starts[j + 1]; p++) L.set(G.indices[p], j, G.values[p]);
    expect(gram(L).sub(new Matrix(Q)).abs().max()).toBeLessThan(1e-4);
  });
});

describe('singular forms', () => {
  test('the conjugate is finite on the range only', () => {
    const f = quadratic({
      Q: [
        [1, 1],
        [1, 1],
      ],
      a: [1, 0],
      b: 2,
    });
    expect(f.conjugate(vector(2, 3))).toBeCloseTo(2.5, 12);
    expect(f.conjugate(vector(2, 3.0001))).toBe(Infinity);
  });

  test('a nearly flat direction is not a direction of recession', () => {
    expect(
      quadratic({
        Q: [
          [1, 1],
          [1, 1],
        ],
        a: [1, 3],
      }).recession(vector(1, -1)),
    ).toEqual({ slope: -2, defect: 0, error: 0 });
    expect(
      quadratic({
        Q: [
          [1, 1],
          [1, 1 + 1e-10],
        ],
      }).recession(vector(1, -1)).defect,
    ).toBeCloseTo(1);
  });

  test('a wide factor is never multiplied out', () => {
    const ones = new Array(100_000).fill(1);
    expect(quadratic({ factor: [ones] }).conjugate(Float64Array.from(ones))).toBeCloseTo(0.5, 12);
  });

  test.each([2, 400])('leastMultiple with %i columns', (m) => {
    // Q is the Laplacian of a path, and the columns are multiples of its edges.
    const edges = range(m, (k) => [
      [k, k, 1],
      [k, k + 1, -1],
    ]).flat();
    const form = quadratic({ factor: { entries: edges } }).quadratic;
    const columns = edges.map(([k, i, value]) => [i, k, value * (k === 1 ? 0.9 : 0.5)]);
    expect(leastMultiple(form, compress(columns, m + 1, m))).toBeCloseTo(0.81, 8);
    expect(leastMultiple(form, compress([...columns, [0, 0, 1]], m + 1, m))).toBe(Infinity);
  });
});
