import type { RootScaling } from '@cocp/core';
import { NesterovTodd } from './nesterov-todd.js';
import { Workspace } from './workspace.js';

/** Each map U ↦ TUTᵀ by its T: R has G⁻¹, Rᵀ has G⁻ᵀ, and R⁻ᵀ has Gᵀ. */
interface Copy {
  readonly root: Float64Array;
  readonly adjoint: Float64Array;
  readonly dual: Float64Array;
}

/** For any side: R is only applied. */
export class RootNesterovTodd extends NesterovTodd implements RootScaling {
  readonly kind = 'root';
  private readonly space: Workspace;
  private readonly maps: Copy[];
  private readonly scratch: Float64Array[];
  private readonly squares: Float64Array;
  private readonly work: Float64Array;

  constructor(n: number, copies: number) {
    super(n, copies);
    const space = new Workspace(n, 3 * copies + 4, 4 * n);
    this.space = space;
    this.maps = Array.from({ length: copies }, () => ({
      root: space.matrix(),
      adjoint: space.matrix(),
      dual: space.matrix(),
    }));
    this.scratch = Array.from({ length: 4 }, () => space.matrix());
    this.squares = space.arena.float64(n);
    this.work = space.arena.float64(3 * n);
  }

  applyRoot(copy: number, transposed: boolean, u: Float64Array, out: Float64Array): void {
    out.set(this.congruence(this.maps[copy][transposed ? 'adjoint' : 'root'], u));
  }

  /** A matrix T for which W is U ↦ TTᵀUTTᵀ. */
  rootOf(copy: number): Float64Array {
    return this.maps[copy].adjoint;
  }

  release(): void {
    this.space.arena.release();
  }

  protected scalePrimal(copy: number, ds: Float64Array): Float64Array {
    return this.congruence(this.maps[copy].root, this.part(ds, copy));
  }

  protected scaleDual(copy: number, dz: Float64Array): Float64Array {
    return this.congruence(this.maps[copy].dual, this.part(dz, copy));
  }

  /** Near the central path the λ are alike, so the eigenvalues of (LzᵀLs)ᵀ(LzᵀLs) give them accurately. */
  protected updateCopy(copy: number, s: Float64Array, z: Float64Array): boolean {
    const { n, space, squares } = this;
    const { kernels } = space;
    const [Ls, Lz, B, V] = this.scratch;
    const { root, adjoint, dual } = this.maps[copy];
    if (!space.factor(space.load(this.part(s, copy), Ls)) || !space.factor(space.load(this.part(z, copy), Lz)))
      return false;
    for (let j = 1; j < n; j++) Ls.fill(0, j * n, j * n + j);
    B.set(Ls);
    kernels.triangular(false, false, true, n, n, Lz.byteOffset, n, B.byteOffset, n);
    kernels.product(true, true, false, n, n, n, 1, B.byteOffset, n, 0, B.byteOffset, n, 0, V.byteOffset, n);
    if (!kernels.eigen(true, n, V.byteOffset, n, squares.byteOffset, this.work.byteOffset) || !(squares[0] > 0))
      return false;
    // G⁻ᵀ = Ls⁻ᵀ V Λ^(1/2), and V becomes Ls V.
    adjoint.set(V);
    kernels.triangular(true, false, true, n, n, Ls.byteOffset, n, adjoint.byteOffset, n);
    kernels.triangular(false, false, false, n, n, Ls.byteOffset, n, V.byteOffset, n);
    for (let j = 0; j < n; j++) {
      this.lambda[copy * n + j] = Math.sqrt(squares[j]);
      const weight = squares[j] ** 0.25;
      for (let i = 0; i < n; i++) {
        adjoint[i + j * n] *= weight;
        root[j + i * n] = adjoint[i + j * n];
        dual[j + i * n] = V[i + j * n] / weight;
      }
    }
    return true;
  }

  /** The coordinates of TUTᵀ. */
  private congruence(T: Float64Array, u: Float64Array): Float64Array {
    const { n, space } = this;
    const [P, Q, product] = this.scratch;
    const rank = this.gather(T, u, P, Q);
    if (rank > n) return space.pack(space.multiply(space.multiply(T, space.load(u, P), Q), T, product));
    space.kernels.product(
      false,
      false,
      true,
      n,
      n,
      rank,
      1,
      P.byteOffset,
      n,
      0,
      Q.byteOffset,
      n,
      0,
      product.byteOffset,
      n,
    );
    return space.pack(product);
  }

  /** Makes TUTᵀ = sym(PQᵀ) with a column for each nonzero entry of U, and counts them. Gives up past n. */
  private gather(T: Float64Array, u: Float64Array, P: Float64Array, Q: Float64Array): number {
    const { n } = this;
    let rank = 0;
    for (let i = 0, p = 0; i < n; i++) {
      for (let j = 0; j <= i; j++, p++) {
        if (u[p] === 0) continue;
        if (rank === n) return n + 1;
        const weight = j < i ? Math.SQRT2 * u[p] : u[p];
        for (let t = 0; t < n; t++) {
          P[t + rank * n] = weight * T[t + i * n];
          Q[t + rank * n] = T[t + j * n];
        }
        rank++;
      }
    }
    return rank;
  }

  private part(vector: Float64Array, copy: number): Float64Array {
    return vector.subarray(copy * this.dimension, (copy + 1) * this.dimension);
  }
}
