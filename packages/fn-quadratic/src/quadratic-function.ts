import type { ConvexFunction, Epigraph, HarmonicClaim, HessianEntries, QuadraticForm, SparseMatrix } from '@cocp/core';
import { dot, zeroMatrix } from '@cocp/core/data';
import { diagonalOf, diagonalOfSquares, multiplyOut } from './columns.js';
import { quadraticEpigraph } from './epigraph.js';
import { leastSquares } from './least-squares.js';
import type { QuadraticData } from './read.js';
import { curving } from './recession.js';
import { SquareRoot } from './root.js';
import { accurateValue, refineGradient, roundingErrors, type Written } from './value.js';

const AFFINE: HarmonicClaim = { status: 'holds', lambda: 0, reason: 'it is affine' };
const CONSTANT_HESSIAN: HarmonicClaim = { status: 'holds', lambda: 1, reason: 'its Hessian is constant' };

export class Quadratic implements ConvexFunction {
  readonly type = 'quadratic';
  readonly support: Int32Array;
  readonly quadratic: QuadraticForm;
  readonly variableCount: number | undefined;
  private readonly precision: number;
  private readonly written: Written;
  private cachedRoot: SquareRoot | undefined;
  private cachedCentre: { readonly u: Float64Array; readonly least: number } | undefined;

  constructor({ support, form, variableCount, precision }: QuadraticData) {
    this.support = support;
    this.quadratic = form;
    this.variableCount = variableCount;
    this.precision = precision;
    this.written = form.unexpanded ? { squares: form.squares, ...form.unexpanded } : form;
  }

  value(x: Float64Array): number {
    return accurateValue(this.written, this.support, x);
  }

  gradient(x: Float64Array, out: Float64Array): void {
    out.set(this.written.a);
    this.addCurvature(x, out, this.written.offset);
    if (!this.written.offset) refineGradient(this.written, this.support, x, out);
  }

  rounding(x: Float64Array, out: Float64Array): number {
    return roundingErrors(this.written, this.support, x, out);
  }

  hessianProduct(_x: Float64Array, v: Float64Array, out: Float64Array): void {
    out.fill(0, 0, this.support.length);
    this.addCurvature(v, out);
  }

  hessianDiagonal(_x: Float64Array, out: Float64Array): void {
    const { Q, squares } = this.quadratic;
    out.fill(0, 0, this.support.length);
    if (Q) diagonalOf(Q, out);
    else if (squares) diagonalOfSquares(squares, out);
  }

  harmonic(): HarmonicClaim {
    return this.quadratic.Q || this.quadratic.squares ? CONSTANT_HESSIAN : AFFINE;
  }

  parameters(): Record<string, unknown> {
    const { support, precision } = this;
    const { Q, squares, offset, a, b } = this.written;
    const linear = Array.from(a, (value, i) => [support[i], value]).filter(([, value]) => value !== 0);
    return {
      ...(Q && { Q: listEntries(Q, (i, j, value) => [support[i], support[j], value]) }),
      ...(squares && { factor: listEntries(squares, (i, k, value) => [k, support[i], value]) }),
      ...(offset && { offset: Array.from(offset) }),
      ...(linear.length > 0 && { a: { entries: linear } }),
      ...(b !== 0 && { b }),
      ...(precision > 0 && { precision }),
    };
  }

  hessianEntries(): HessianEntries {
    const { Q, squares } = this.quadratic;
    const { columns: side, starts, indices, values } = Q ?? (squares ? multiplyOut(squares) : zeroMatrix(0, 0));
    const columns = new Int32Array(indices.length);
    for (let j = 0; j < side; j++) columns.fill(j, starts[j], starts[j + 1]);
    return { rows: indices, columns, values: (_x, out) => out.set(values) };
  }

  /**
   * ½ (s + a)ᵀQ⁺(s + a) − b when s + a is in Q's range. With an offset the squares are ½ (u − u₀)ᵀQ(u − u₀) plus their least
   * value, which is taken off too, as is (s + a)·u₀.
   */
  conjugate(s: Float64Array): number {
    const { squares, offset, a, b } = this.written;
    const slope = a.map((value, i) => value + s[i]);
    const sizes = a.map((value, i) => Math.abs(value) + Math.abs(s[i]));
    const { w, inRange } = this.root().coordinates(slope, sizes);
    if (!inRange) return Infinity;
    if (!squares || !offset) return 0.5 * dot(w, w) - b;
    const { u, least } = this.centre(squares, offset);
    return 0.5 * dot(w, w) - dot(slope, u) - least - b;
  }

  epigraph(typical = 1): Epigraph {
    return quadraticEpigraph(this.written, () => this.root(), typical);
  }

  recession(d: Float64Array): { slope: number; defect: number; error: number } {
    const u = Float64Array.from(this.support, (i) => d[i]);
    return { slope: dot(this.written.a, u), ...curving(this.quadratic, u, () => this.root()) };
  }

  /** Where the squares are least, and their value there. */
  private centre(squares: SparseMatrix, offset: Float64Array) {
    if (this.cachedCentre) return this.cachedCentre;
    const u = leastSquares(squares, offset, this.root());
    const positions = Int32Array.from(u.keys());
    const least = accurateValue({ squares, offset, a: new Float64Array(u.length), b: 0 }, positions, u);
    this.cachedCentre = { u, least };
    return this.cachedCentre;
  }

  private root(): SquareRoot {
    this.cachedRoot ??= SquareRoot.of(this.quadratic);
    return this.cachedRoot;
  }

  /** out += Qv, or C(Cᵀv + offset). */
  private addCurvature(v: Float64Array, out: Float64Array, offset?: Float64Array): void {
    const { Q, squares } = this.quadratic;
    if (squares) addSquaresProduct(squares, this.support, v, out, offset);
    if (Q) addTriangleProduct(Q, this.support, v, out);
  }
}

function addSquaresProduct(
  { columns, starts, indices, values }: SparseMatrix,
  support: Int32Array,
  v: Float64Array,
  out: Float64Array,
  offset?: Float64Array,
): void {
  for (let k = 0; k < columns; k++) {
    const end = starts[k + 1];
    let along = 0;
    for (let p = starts[k]; p < end; p++) along += values[p] * v[support[indices[p]]];
    if (offset) along += offset[k];
    for (let p = starts[k]; p < end; p++) out[indices[p]] += along * values[p];
  }
}

function addTriangleProduct(
  { columns, starts, indices, values }: SparseMatrix,
  support: Int32Array,
  v: Float64Array,
  out: Float64Array,
): void {
  for (let j = 0, p = 0; j < columns; j++) {
    const vj = v[support[j]];
    const end = starts[j + 1];
    let sum = p < end && indices[p] === j ? values[p++] * vj : 0;
    for (; p < end; p++) {
      const i = indices[p];
      out[i] += values[p] * vj;
      sum += values[p] * v[support[i]];
    }
    out[j] += sum;
  }
}

function listEntries(M: SparseMatrix, entry: (row: number, column: number, value: number) => number[]) {
  const entries: number[][] = [];
  for (let j = 0; j < M.columns; j++) {
    for (let p = M.starts[j]; p < M.starts[j + 1]; p++) entries.push(entry(M.indices[p], j, M.values[p]));
  }
  return { entries };
}
