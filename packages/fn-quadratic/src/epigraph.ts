import { soc } from '@cocp/cone-soc';
import type { Epigraph } from '@cocp/core';
import { addProduct, MatrixBuilder, transpose } from '@cocp/core/data';
import { leastSquares } from './least-squares.js';
import type { SquareRoot } from './root.js';
import type { Written } from './value.js';

/** With Q = CCᵀ, y = Cᵀu + offset and r = q − a·u − b, f(u) ≤ q says ‖y‖² ≤ 2r, that is ‖(r − ½, y)‖ ≤ r + ½. */
export function quadraticEpigraph({ squares, offset, a, b }: Written, root: () => SquareRoot): Epigraph {
  const C = squares ?? root().matrix();
  const size = C.columns + 2;
  const G = new MatrixBuilder();
  for (let i = 0; i < a.length; i++) {
    if (a[i] === 0) continue;
    G.add(0, i, a[i]);
    G.add(1, i, a[i]);
  }
  G.addBlock(2, 0, transpose(C), -1);
  const h0 = new Float64Array(size);
  h0.set([0.5 - b, -0.5 - b]);
  if (offset) h0.set(offset, 2);
  return {
    cone: soc(size),
    h0,
    G: G.build(size, a.length),
    g: new Float64Array(size).fill(-1, 0, 2),
    // (z₀ + z₁)(Cy + a) = Gᵀz reduces to Cy = −Cz̄/(z₀ + z₁), where z̄ is the rest of z.
    tangentPoint(z) {
      if (offset) {
        const shifted = offset.map((value, k) => value + z[k + 2] / (z[0] + z[1]));
        return leastSquares(C, shifted, root());
      }
      const t = new Float64Array(a.length);
      addProduct(C, z.subarray(2), t, -1 / (z[0] + z[1]));
      return root().solve(t);
    },
  };
}
