import { orthant } from '@cocp/cone-orthant';
import type { Answer, Cone, ConvexFunction, Multipliers, Problem, SparseMatrix } from '@cocp/core';
import { stackedProblem } from '@cocp/core';
import { addProduct, addTransposedProduct, dot, MatrixBuilder, maxAbs, zeroMatrix } from '@cocp/core/data';
import { leastStep } from '../least-passing.js';
import { multiply, multiplyVector } from '../sparse-product.js';
import { dualCone } from './dual-cone.js';
import { signOf } from './lagrangian.js';
import { noPivots, type Pivots } from './pivots.js';
import type { Stationarity } from './stationarity.js';

/** ½‖Cᵀx + offset‖², which adds to the objective as it is minimised. */
export interface Squares {
  readonly C: SparseMatrix;
  readonly offset: Float64Array;
}

export interface DualOptions {
  readonly pivots?: Pivots;
  readonly squares?: Squares;
  /** The dual cones for some of the constraints, by position. */
  readonly cones?: ReadonlyMap<number, Cone>;
}

/**
 * The dual as a problem of the opposite sense. Its variables v are the multipliers that no pivot gives, and then a w for each square,
 * since ½t² = max (wt − ½w²). All the multipliers are u = u₀ + Tv.
 */
export class ConicDual {
  readonly problem: Problem;
  private readonly pivots: Pivots;
  private readonly u0: Float64Array;
  private readonly T: SparseMatrix;
  /** The variables whose equations are left as equalities, and the multiplier in each row of the cones. */
  private readonly kept: number[] = [];
  private readonly rows: Int32Array;

  constructor(
    private readonly system: Stationarity,
    { pivots = noPivots(system), squares, cones }: DualOptions = {},
  ) {
    const { M, slope, gains, problem, firstZ, firstBound, firstFixed } = system;
    const { C, offset } = squares ?? { C: zeroMatrix(M.rows, 0), offset: new Float64Array(0) };
    this.pivots = pivots;
    for (let j = 0; j < M.rows; j++) if (pivots.multipliers[j] < 0) this.kept.push(j);
    const free: number[] = [];
    const boundRows: number[] = [];
    for (let k = 0; k < M.columns; k++) {
      if (pivots.variables[k] < 0) free.push(k);
      else if (k >= firstBound) boundRows.push(k);
    }
    const variableCount = free.length + C.columns;
    const { kept } = this;
    const { u0, T } = substitute(system, C, pivots, free);
    [this.u0, this.T] = [u0, T];
    this.rows = new Int32Array(firstBound - firstZ + boundRows.length).map((_, i) => firstZ + i);
    this.rows.set(boundRows, firstBound - firstZ);

    const equations = selectRows(M, kept);
    const A = new MatrixBuilder();
    A.addBlock(0, 0, multiply(equations, T));
    A.addBlock(0, free.length, selectRows(C, kept), -1);
    const fixedPart = multiplyVector(equations, u0);
    const sign = signOf(problem);
    const c = multiplyVector(T, gains, true).map((gain, k) => sign * (gain + (offset[k - free.length] ?? 0)));
    const lower = new Float64Array(variableCount).fill(-Infinity);
    for (const [position, k] of free.entries()) if (k >= firstBound && k < firstFixed) lower[position] = 0;
    const duals = new Map<Cone | string, Cone>();
    const constraints = problem.constraints.map(({ cone, name }, index) => {
      const known = cones?.get(index) ?? duals.get(cone.key ?? cone) ?? dualCone(cone);
      if (!cones?.has(index)) duals.set(cone.key ?? cone, known);
      return { name, cone: known };
    });
    if (boundRows.length > 0) constraints.push({ name: undefined, cone: orthant(boundRows.length) });
    const h0 = new Float64Array(this.rows.length).map((_, i) => u0[this.rows[i]]);

    this.problem = stackedProblem({
      variableCount,
      sense: sign > 0 ? 'maximize' : 'minimize',
      c,
      constant: sign * (system.constant + dot(gains, u0)),
      A: A.build(kept.length, variableCount),
      b: Float64Array.from(kept, (j, i) => slope[j] - fixedPart[i]),
      lower,
      constraints,
      h0,
      G: selectRows(T, this.rows, -1),
      ...(C.columns > 0 && { functions: [halfSquares(free.length, C.columns)], weights: Float64Array.of(-sign) }),
    });
  }

  /** The original's multipliers for a point, or for a ray. */
  multipliers(v: Float64Array, isRay = false): Multipliers {
    const u = isRay ? new Float64Array(this.u0.length) : this.u0.slice();
    addProduct(this.T, v, u);
    return this.system.multipliers(u);
  }

  /** An answer for the original. A ray comes without a feasible point. */
  restore(answer: Answer): Answer {
    const origin = () => new Float64Array(this.system.M.rows);
    if (answer.kind === 'infeasible') return { kind: 'unbounded', x: origin(), ray: this.point(answer.multipliers, 0) };
    const isRay = answer.kind === 'unbounded';
    const multipliers = this.multipliers(isRay ? answer.ray : answer.x, isRay);
    this.moveInside(multipliers, isRay);
    if (isRay) return { kind: 'infeasible', x: origin(), multipliers };
    return { kind: 'solution', x: this.point(answer.multipliers, 1), multipliers };
  }

  /** The original's x, or with τ = 0 its ray. A pivot's variable makes its row equal to the multiplier of that row here. */
  private point({ y, z }: Multipliers, tau: number): Float64Array {
    const { M, gains } = this.system;
    const { pivots, rows } = this;
    const x = new Float64Array(M.rows);
    for (const [i, j] of this.kept.entries()) x[j] = -y[i];
    for (const round of [1, 2]) {
      const others = new Float64Array(M.columns);
      addTransposedProduct(M, x, others);
      for (let i = 0; i < rows.length; i++) {
        const j = pivots.variables[rows[i]];
        if (j >= 0 && pivots.rounds[j] === round)
          x[j] = (tau * gains[rows[i]] - others[rows[i]] + z[i]) / pivots.coefficients[j];
      }
    }
    return x;
  }

  /**
   * The multipliers meet their equations exactly, and their cones only to the solver's residual. A slope is judged more
   * tolerantly than a multiplier near 0, so that residual goes back to the equations. A certificate can afford no such slope.
   */
  private moveInside({ z, lower, upper }: Multipliers, isRay: boolean): void {
    const clip = (values: Float64Array) => {
      for (let i = 0; i < values.length; i++) if (values[i] < 0) values[i] = 0;
    };
    clip(lower);
    clip(upper);
    for (const { cone, offset } of this.problem.constraints) {
      const own = z.subarray(offset, offset + cone.dimension);
      if (cone.componentwise) clip(own);
      if (cone.componentwise || isRay) continue;
      const centre = new Float64Array(own.length);
      cone.interiorPoint(centre);
      const shift = leastStep(cone, own, centre, Number.EPSILON ** 1.2 * maxAbs(own));
      for (let i = 0; shift > 0 && i < own.length; i++) own[i] += shift * centre[i];
    }
  }
}

/** u₀ and T, whose columns are for the `free` multipliers and then for the squares, which enter the equations as −C w. */
function substitute({ M, slope }: Stationarity, C: SparseMatrix, pivots: Pivots, free: readonly number[]) {
  const { multipliers, coefficients, rounds } = pivots;
  const u0 = new Float64Array(M.columns);
  const builder = new MatrixBuilder(M.columns);
  const build = () => builder.build(M.columns, free.length + C.columns);
  for (const [column, k] of free.entries()) builder.add(k, column, 1);
  for (const round of [2, 1]) {
    if (!rounds.includes(round)) continue;
    const known = multiplyVector(M, u0);
    for (let j = 0; j < M.rows; j++)
      if (rounds[j] === round) u0[multipliers[j]] = (slope[j] - known[j]) / coefficients[j];
    const solveFor = ({ columns, starts, indices, values }: SparseMatrix, first: number, sign: number) => {
      for (let k = 0; k < columns; k++) {
        for (let p = starts[k]; p < starts[k + 1]; p++) {
          const j = indices[p];
          if (rounds[j] === round) builder.add(multipliers[j], first + k, (sign * values[p]) / coefficients[j]);
        }
      }
    };
    solveFor(multiply(M, build()), 0, -1);
    solveFor(C, free.length, 1);
  }
  return { u0, T: build() };
}

/** `scale` times the ascending `rows` of M. */
function selectRows(M: SparseMatrix, rows: ArrayLike<number>, scale = 1): SparseMatrix {
  const place = new Int32Array(M.rows).fill(-1);
  for (let i = 0; i < rows.length; i++) if (rows[i] < M.rows) place[rows[i]] = i;
  const selected = new MatrixBuilder();
  for (let j = 0; j < M.columns; j++) {
    for (let p = M.starts[j]; p < M.starts[j + 1]; p++)
      if (place[M.indices[p]] >= 0) selected.add(place[M.indices[p]], j, scale * M.values[p]);
  }
  return selected.build(rows.length, M.columns);
}

/** ½‖w‖², for the `count` variables from `first`. */
function halfSquares(first: number, count: number): ConvexFunction {
  const starts = new Int32Array(count + 1).map((_, k) => k);
  const indices = starts.subarray(0, count);
  const Q = { rows: count, columns: count, starts, indices, values: new Float64Array(count).fill(1) };
  const own = (x: Float64Array) => x.subarray(first, first + count);
  return {
    type: 'quadratic',
    support: indices.map((k) => first + k),
    quadratic: { Q, a: new Float64Array(count), b: 0 },
    value: (x) => dot(own(x), own(x)) / 2,
    gradient: (x, out) => out.set(own(x)),
    hessianProduct: (_, v, out) => out.set(own(v)),
    hessianDiagonal: (_, out) => void out.fill(1),
    harmonic: () => ({ status: 'holds', lambda: 1, reason: 'its Hessian is constant' }),
  };
}
