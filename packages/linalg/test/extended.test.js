import { Workspace } from '@cocp/core/internal';
import { bindFactor, planIn, readHeader, sparseModule } from '@cocp/linalg/internal';
import { expect, test } from 'vitest';
import { arrow, band, forEachEntry, grid, tallBlock } from './sparse-patterns.js';

/** The largest error in solving for x = (1, 2, …). The entries are integers, so the right-hand side is exact. */
function errorOf(pattern, entry, { extended = false, dense = false }) {
  const space = Workspace.acquire(2 ** 24);
  const plan = planIn(space, pattern, space.putIntegers(new Int32Array(pattern.size)), dense);
  const { values, signs } = bindFactor(space, space.addressOf(plan), readHeader(plan), extended);
  const x = space.float64(pattern.size);
  forEachEntry(pattern, (i, j, p) => {
    values[p] = entry(i, j);
    x[i] += values[p] * (j + 1);
    if (i === j) signs[i] = Math.sign(values[p]);
    else x[j] += values[p] * (i + 1);
  });
  const kernels = space.kernels(sparseModule);
  if (extended) kernels.sparseFactorExtended(0, 1e-60, 0);
  else kernels.sparseFactor(0, 0, 1e-30, 0);
  kernels.sparseSolve(x.byteOffset, x.byteOffset);
  space.release();
  return Math.max(...x.map((value, i) => Math.abs(value - i - 1)));
}

test('double-doubles solve a Hilbert system of condition 1e16, which doubles cannot', () => {
  const hilbert = (i, j) => 5_354_228_880 / (i + j + 1);
  expect(errorOf(band(12, 12), hilbert, {})).toBeGreaterThan(1e-4);
  expect(errorOf(band(12, 12), hilbert, { extended: true })).toBeLessThan(1e-12);
});

test.each([{ extended: true }, { dense: true }, { extended: true, dense: true }])(
  'factors with %j solve sparse quasi-definite systems',
  (options) => {
    const entry = (i, j) => (i === j ? (i % 3 ? 500 : -500) : ((i + 2 * j) % 7) - 3);
    for (const pattern of [band(40, 3), grid(7), arrow(30, 4), tallBlock(30, 20)])
      expect(errorOf(pattern, entry, options)).toBeLessThan(1e-11);
  },
);
