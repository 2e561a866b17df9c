import { dot } from '@cocp/core/data';
import { symmetricEigen, symmetricEigenvalues } from '@cocp/linalg';
import type { MatrixProgram, Term } from '../engines/cocp-matrix.js';
import { seeded, times } from './random.js';

export interface MatrixCase {
  readonly program: MatrixProgram;
  readonly optimum: number;
}

/** Random graphs have no closed form. This is what CSDP 6.2.0 finds for the one of `relaxedCut`. */
const CUT_OPTIMUM = 1952.05729;

const unitDiagonal = (side: number) => times(side, (i) => ({ terms: [[i, i, 1] as const], value: 1 }));

/** Goemans and Williamson's bound on the largest cut, for 500 vertices of which each pair is joined with probability 0.02. */
export function relaxedCut(): MatrixCase {
  const [side, random] = [500, seeded(1)];
  const terms: Term[] = [];
  for (let i = 0; i < side; i++) for (let j = 0; j < i; j++) if (random.between(0, 1) < 0.02) terms.push([i, j, 0.5]);
  // The cut is Σ (1 − Xᵢⱼ)/2, and its negative is minimised.
  return {
    program: { side, terms, constant: -terms.length / 2, equalities: unitDiagonal(side) },
    optimum: -CUT_OPTIMUM,
  };
}

/** The least nuclear norm that agrees with half the entries of a square matrix of low rank. It is that matrix's own. */
export function completion(size: number, rank: number): MatrixCase {
  const random = seeded(1);
  const [U, V] = times(2, () => times(size, () => random.normals(rank)));
  const M = U.map((u) => Float64Array.from(V, (v) => dot(u, v)));
  const order = times(size * size, (p) => ({ p, key: random.between(0, 1) })).sort((a, b) => a.key - b.key);
  const equalities = order.slice(0, order.length / 2).map(({ p }) => {
    const [i, j] = [Math.floor(p / size), p % size];
    return { terms: [[size + j, i, 1] as const], value: M[i][j] };
  });
  const squares = symmetricEigenvalues(size, Float64Array.from(M.flatMap((a) => M.map((b) => dot(a, b)))));
  const optimum = squares.slice(-rank).reduce((sum, square) => sum + Math.sqrt(square), 0);
  return { program: { side: 2 * size, terms: times(2 * size, (i) => [i, i, 0.5]), constant: 0, equalities }, optimum };
}

/** The exponents of the monomials up to a degree, the constant first. */
const monomials = (variables: number, degree: number): number[][] =>
  variables === 0
    ? [[]]
    : times(degree + 1, (k) => monomials(variables - 1, degree - k).map((rest) => [k, ...rest])).flat();

/**
 * The greatest γ for which p − γ is a sum of squares, where p is 1 plus random squares that all vanish at one point. With the Gram matrix Q
 * that is p's constant less Q₀₀, and its negative is minimised.
 */
export function sumOfSquares(variables: number, halfDegree: number): MatrixCase {
  const random = seeded(1);
  const basis = monomials(variables, halfDegree);
  const point = times(variables, () => random.between(-1, 1));
  const atPoint = Float64Array.from(basis, (powers) => powers.reduce((product, k, v) => product * point[v] ** k, 1));
  const polynomials = times(basis.length, () => {
    const coefficients = random.normals(basis.length).map((value) => value / Math.sqrt(basis.length));
    coefficients[0] -= dot(coefficients, atPoint);
    return coefficients;
  });
  const byMonomial = new Map<string, { terms: Term[]; value: number }>();
  basis.forEach((a, i) => {
    for (let j = 0; j <= i; j++) {
      const key = a.map((k, v) => k + basis[j][v]).join();
      const equality = byMonomial.get(key) ?? { terms: [], value: 0 };
      const count = i === j ? 1 : 2;
      equality.terms.push([i, j, count]);
      equality.value += count * polynomials.reduce((sum, q) => sum + q[i] * q[j], 0);
      byMonomial.set(key, equality);
    }
  });
  const [constant, ...equalities] = byMonomial.values();
  return {
    program: { side: basis.length, terms: [[0, 0, 1]], constant: -constant.value - 1, equalities },
    optimum: -1,
  };
}

/** The correlation matrix nearest to C = X − S + Diag(S), where X is one of half rank and S ⪰ 0 has XS = 0. That is X. */
export function nearestCorrelation(side: number): MatrixCase {
  const random = seeded(1);
  const rows = times(side, () => random.normals(side / 2)).map((row) =>
    row.map((value) => value / Math.sqrt(dot(row, row))),
  );
  const X = rows.map((a) => Float64Array.from(rows, (b) => dot(a, b)));
  const { vectors } = symmetricEigen(side, Float64Array.from(X.flatMap((row) => [...row])));
  const weights = times(side / 2, () => random.between(0, 1));
  const S = (i: number, j: number) =>
    weights.reduce((sum, w, k) => sum + w * vectors[i + side * k] * vectors[j + side * k], 0);
  const excess = X.map((row, i) => row.map((_, j) => (i === j ? 0 : S(Math.max(i, j), Math.min(i, j)))));
  const target = X.map((row, i) => row.map((value, j) => value - excess[i][j]));
  const optimum = excess.reduce((sum, row) => sum + dot(row, row), 0);
  return { program: { side, terms: [], constant: 0, target, equalities: unitDiagonal(side) }, optimum };
}
