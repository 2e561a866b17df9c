// With a Frobenius term in the objective, the dual has a variable for each coordinate of the matrix, whose Hessian is ρI in the cone's
// coordinates. Nesterov and Todd's W is U ↦ NUN, so in N's eigenvectors both are diagonal (Toh, Tütüncü and Todd), and those variables
// can be eliminated. With t for their step, φ for their right-hand side, and J and f for the other variables':
//
//     t = (ρ + W)⁻¹(φ − WJ dx),    Jᵀ ρW(ρ + W)⁻¹ J dx = f − Jᵀ W(ρ + W)⁻¹ φ.
import type { OperatorScaling, SparseMatrix } from '@cocp/core';
import { addProduct, addTransposedProduct, MatrixBuilder, triangleIndex } from '@cocp/core/data';
import { Eigenbasis } from './eigenbasis.js';
import { RootNesterovTodd } from './root-scaling.js';

/** The part of the solver's factorisation that matters here. */
interface Factors {
  readonly values: Float64Array;
  solve(b: Float64Array, x: Float64Array, share: number): number;
  solveRegularised(b: Float64Array, x: Float64Array): void;
}

/** For one cone, whose last `absorbed` variables are each in one coordinate, in order, and in no other constraint. */
export class PenalisedScaling implements OperatorScaling {
  readonly kind = 'operator';
  readonly absorbed: number;
  private readonly nt: RootNesterovTodd;
  private readonly basis: Eigenbasis;
  private readonly work: Float64Array;
  private rho = () => 0;

  constructor(n: number) {
    this.absorbed = triangleIndex(n, 0);
    this.nt = new RootNesterovTodd(n, 1);
    this.basis = new Eigenbasis(n);
    this.work = new Float64Array(this.absorbed);
  }

  update(s: Float64Array, z: Float64Array): boolean {
    return this.nt.update(s, z) && this.basis.update(this.nt.rootOf(0));
  }

  target(mu: number, predictor: { ds: Float64Array; dz: Float64Array } | undefined, out: Float64Array): void {
    this.nt.target(mu, predictor, this.work);
    this.nt.applyRoot(0, true, this.work, out);
  }

  stepLength(ds: Float64Array, dz: Float64Array, limit: number): number {
    return this.nt.stepLength(ds, dz, limit);
  }

  apply(u: Float64Array, out: Float64Array): void {
    this.nt.applyRoot(0, false, u, this.work);
    this.nt.applyRoot(0, true, this.work, out);
  }

  planSchur(_copy: number, J: SparseMatrix): (out: Float64Array) => void {
    const form = this.basis.planSchur(J, J.columns - this.absorbed);
    return (out) => {
      const rho = this.rho();
      form((w) => (rho * w) / (rho + w), out);
    };
  }

  /**
   * Makes factors of the matrix without the absorbed variables' couplings solve with the whole. `diagonal` has the place of each diagonal
   * entry among their values, and the cone's rows start at `offset` in J.
   */
  absorb<Own extends Factors>(factors: Own, diagonal: Int32Array, whole: SparseMatrix, offset: number): Own {
    const { absorbed, basis, work } = this;
    const rows = new MatrixBuilder();
    let end = 0;
    for (let j = 0; j < whole.columns; j++) {
      for (let p = whole.starts[j]; p < whole.starts[j + 1]; p++) {
        const i = whole.indices[p] - offset;
        if (i < 0 || i >= absorbed) continue;
        rows.add(i, j, whole.values[p]);
        end = j + 1;
      }
    }
    const first = end - absorbed;
    const J = { ...rows.build(absorbed, end), columns: first };
    const coefficients = J.values.subarray(J.starts[first]);
    this.rho = () => factors.values[diagonal[first]] / coefficients[0] ** 2;

    const around = <T>(b: Float64Array, x: Float64Array, solve: (reduced: Float64Array) => T): T => {
      const rho = this.rho();
      const phi = basis.toBasis(coefficients.map((entry, i) => b[first + i] / entry));
      const reduced = b.slice().fill(0, first, end);
      addTransposedProduct(
        J,
        basis.fromBasis((w, p) => (w * phi[p]) / (rho + w)),
        reduced,
        -1,
      );
      const found = solve(reduced);
      addProduct(J, x, work.fill(0));
      const image = basis.toBasis(work);
      const t = basis.fromBasis((w, p) => (phi[p] - w * image[p]) / (rho + w));
      for (let i = 0; i < absorbed; i++) x[first + i] = t[i] / coefficients[i];
      return found;
    };
    const solves: Omit<Factors, 'values'> = {
      solve: (b, x, share) => around(b, x, (reduced) => factors.solve(reduced, x, share)),
      solveRegularised: (b, x) => around(b, x, (reduced) => factors.solveRegularised(reduced, x)),
    };
    return new Proxy(factors, { get: (_, key) => Reflect.get(key in solves ? solves : factors, key) });
  }

  release(): void {
    this.nt.release();
    this.basis.release();
  }
}
