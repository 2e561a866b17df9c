import { psd } from '@cocp/cone-psd';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { definite, expectClose, pack, product, random, symmetric, written } from './matrices.js';

const COPIES = 2;
const each = (make) => Array.from({ length: COPIES }, (_, copy) => make(copy));

/** W u and r as plain vectors, whichever the kind. */
function plain(scaling, dimension) {
  const length = COPIES * dimension;
  const target = (mu, predictor) => written(length, (out) => scaling.target(mu, predictor, out));
  if (scaling.kind === 'operator') return { W: (u) => written(length, (out) => scaling.apply(u, out)), target };
  const times = (transposed, u) =>
    each((copy) => {
      const own = Float64Array.from(u.slice(copy * dimension, (copy + 1) * dimension));
      if (scaling.kind === 'root')
        return [...written(dimension, (out) => scaling.applyRoot(copy, transposed, own, out))];
      const R = block(scaling.factor, copy, dimension);
      const part = Matrix.columnVector([...own]);
      return (transposed ? R.transpose() : R).mmul(part).to1DArray();
    }).flat();
  return { W: (u) => times(true, times(false, u)), target: (mu, predictor) => times(true, target(mu, predictor)) };
}

const block = (blocks, copy, size) =>
  Matrix.from1DArray(size, size, blocks.subarray(copy * size ** 2, (copy + 1) * size ** 2));

function exactStep(X, D) {
  const root = inverse(new CholeskyDecomposition(X).lowerTriangularMatrix);
  const [least] = new EigenvalueDecomposition(product(root, D, root.transpose()), { assumeSymmetric: true })
    .realEigenvalues;
  return least < 0 ? -1 / least : Infinity;
}

const cases = [
  ...[1, 2, 3, 8, 9, 21, 45, 90].map((n) => ['createScaling', n]),
  ...[9, 19].map((n) => ['createRootScaling', n]),
];

describe.each(cases)('%s at side %i', (create, n) => {
  const { barrier, dimension } = psd(n);
  const [S, Z] = [each(() => definite(n)), each(() => definite(n))];
  const [s, z] = [pack(...S), pack(...Z)];
  const dense = () => symmetric(n);
  const sparse = () => symmetric(n, (i, j) => (i === j || random() > 0.9 ? random() : 0));
  const corner = () => symmetric(n, (i) => (i < 2 ? random() : 0));
  const zero = () => Matrix.zeros(n, n);
  const at = (s, z) => {
    const scaling = barrier[create](COPIES);
    expect(scaling.update(s, z)).toBe(true);
    return { scaling, ...plain(scaling, dimension) };
  };

  it('maps s to z and aims at the central path', () => {
    const { scaling, W, target } = at(s, z);
    expectClose(W(s), z);
    expectClose(target(0.3), pack(...each((c) => inverse(S[c]).mul(0.3).sub(Z[c]))));
    if (scaling.kind === 'factored') {
      const identity = block(scaling.factor, 1, dimension).mmul(block(scaling.inverseFactor, 1, dimension));
      expectClose(identity.to1DArray(), Matrix.eye(dimension).to1DArray());
    }
  });

  it.each([dense, sparse, corner, zero])('is the Hessian on the central path (%#)', (make) => {
    const [U, inverses] = [each(make), S.map((A) => inverse(A))];
    expectClose(at(s, pack(...inverses)).W(pack(...U)), pack(...each((c) => product(inverses[c], U[c], inverses[c]))));
  });

  it.each([dense, sparse])('has the second-order term −½∇³F[ds, ∇²F⁻¹dz] on the central path (%#)', (make) => {
    const [dS, dZ, inverses] = [each(make), each(dense), S.map((A) => inverse(A))];
    const term = (c) =>
      product(dZ[c], dS[c], inverses[c])
        .add(product(inverses[c], dS[c], dZ[c]))
        .div(-2);
    expectClose(at(s, pack(...inverses)).target(1, { ds: pack(...dS), dz: pack(...dZ) }), pack(...each(term)));
  });

  it('steps to the boundary, and never past it', () => {
    const { scaling } = at(s, z);
    // The last direction hides one eigenvalue just beyond a cluster.
    const hidden = (X) => Matrix.mul(X, -1).set(0, 0, -X.get(0, 0) - 0.02 / inverse(X).get(0, 0));
    for (const [primal, dual] of [
      [dense, dense],
      [sparse, zero],
      [zero, dense],
      [hidden, zero],
      [zero, hidden],
    ]) {
      const [dS, dZ] = [S.map(primal), Z.map(dual)];
      const exact = Math.min(...each((c) => Math.min(exactStep(S[c], dS[c]), exactStep(Z[c], dZ[c]))));
      for (const limit of [Infinity, 2 * exact, exact / 2]) {
        const step = scaling.stepLength(pack(...dS), pack(...dZ), limit);
        expect(step).toBeLessThanOrEqual(Math.min(limit, exact * (1 + 1e-9)));
        expect(step).toBeGreaterThanOrEqual(0.95 * Math.min(limit, exact));
      }
    }
    expect(scaling.stepLength(s, z, Infinity)).toBe(Infinity);
    expect(scaling.stepLength(s, z, 7)).toBe(7);
    expect(scaling.stepLength(s, z.with(0, NaN), 1)).toBe(0);
  });

  it('refuses a point outside the cone', () => {
    const scaling = barrier[create](COPIES);
    expect([scaling.update(s.with(-1, -1), z), scaling.update(s, z.with(-1, 0))]).toEqual([false, false]);
  });
});

describe('a sparse slack', () => {
  const n = 90;
  const sparse = (reach) => symmetric(n, (i, j) => (i === j || (i - j) % 30 === reach || j === 0 ? random() - 0.5 : 0));
  const slack = (reach) => sparse(reach).add(Matrix.eye(n).mul(12));
  const [Z, D] = [definite(n), symmetric(n)];

  it('gives the products and steps of the dense formulas, also once its pattern has grown', () => {
    const { barrier, dimension } = psd(n);
    const scaling = barrier.createScaling(1);
    for (const S of [Matrix.eye(n), slack(1), slack(2), definite(n)]) {
      expect(scaling.update(pack(S), pack(Z))).toBe(true);
      for (const U of [sparse(1), D]) {
        const half = product(Z, U, inverse(S));
        expectClose(
          written(dimension, (out) => scaling.apply(pack(U), out)),
          pack(Matrix.add(half, half.transpose()).div(2)),
        );
        const ratio = scaling.stepLength(pack(U), new Float64Array(dimension), 1e6) / exactStep(S, U);
        expect(ratio).toBeGreaterThan(0.94);
        expect(ratio).toBeLessThanOrEqual(1 + 1e-9);
      }
    }
    expect(
      psd(n)
        .barrier.createScaling(1)
        .update(pack(sparse(1)), pack(Z)),
    ).toBe(false);
  });

  it('has the determinant of a path, at a side where the barrier orders it', () => {
    const side = 700;
    const { barrier, dimension } = psd(side);
    const s = new Float64Array(dimension);
    for (let i = 0; i < side; i++) s.set(i > 0 ? [-Math.SQRT2, 2] : [2], (i * (i + 3)) / 2 - Math.min(i, 1));
    expect(barrier.value(s)).toBeCloseTo(-Math.log(side + 1), 9);
    s[0] = 0.9;
    expect(barrier.value(s)).toBe(Infinity);
  });
});
