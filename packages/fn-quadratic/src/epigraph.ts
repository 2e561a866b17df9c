import { soc } from '@cocp/cone-soc';
import type { Epigraph } from '@cocp/core';
import { addProduct, MatrixBuilder, transpose } from '@cocp/core/data';
import { leastSquares } from './least-squares.js';
import type { SquareRoot } from './root.js';
import type { Written } from './value.js';

/** A size within this factor of 1 needs no ρ of its own. */
const ORDINARY = 16;

/**
 * With Q = CCᵀ, y = Cᵀu + offset and r = q − a·u − b, f(u) ≤ q says ‖y‖² ≤ 2r, that is ‖(r/ρ − ρ/2, y)‖ ≤ r/ρ + ρ/2 for any ρ > 0.
 * The first two entries cancel unless ρ² is about r, which is `typical`, or the constant of a square that was multiplied out.
 */
export function quadraticEpigraph(
  { squares, offset, a, b }: Written,
  root: () => SquareRoot,
  typical: number,
): Epigraph {
  const expected = Math.max(typical, Math.abs(b));
  const rho = expected > ORDINARY || expected < 1 / ORDINARY ? 2 ** Math.round(Math.log2(expected) / 2) : 1;
  const C = squares ?? root().matrix();
  const size = C.columns + 2;
  const G = new MatrixBuilder();
  for (let i = 0; i < a.length; i++) {
    if (a[i] === 0) continue;
    G.add(0, i, a[i] / rho);
    G.add(1, i, a[i] / rho);
  }
  G.addBlock(2, 0, transpose(C), -1);
  const h0 = new Float64Array(size);
  h0.set([rho / 2 - b / rho, -rho / 2 - b / rho]);
  if (offset) h0.set(offset, 2);
  return {
    cone: soc(size),
    h0,
    G: G.build(size, a.length),
    g: new Float64Array(size).fill(-1 / rho, 0, 2),
    // With the weight w = (z₀ + z₁)/ρ, w(Cy + a) = Gᵀz reduces to Cy = −Cz̄/w, where z̄ is the rest of z.
    tangentPoint(z) {
      const weight = (z[0] + z[1]) / rho;
      if (offset) {
        const shifted = offset.map((value, k) => value + z[k + 2] / weight);
        return leastSquares(C, shifted, root());
      }
      const t = new Float64Array(a.length);
      addProduct(C, z.subarray(2), t, -1 / weight);
      return root().solve(t);
    },
  };
}
