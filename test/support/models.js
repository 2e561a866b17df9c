// Models whose numbers are ordinary but whose solutions are not. Both `solve` and `verify` are tested on them.
import { diagonal, dot, matrix, model, sum, sumSquares } from 'cocp';

export const range = (length, entry = (i) => i) => Array.from({ length }, (_, i) => entry(i));

/** x₀ ≤ 1 and xₜ₊₁ ≤ 2xₜ, maximising the last; or with `atLeast`, minimising it. The optimum is 2^steps. */
export function growthChain(steps, relation = 'atMost') {
  const m = model();
  const x = m.vector('x', steps + 1);
  const links = x.map((next, t) => next[relation](t === 0 ? 1 : x[t - 1].times(2)));
  m.constrain('growth', links);
  m[relation === 'atMost' ? 'maximize' : 'minimize'](x[steps]);
  return m;
}

/** The rows of AᵀP + PA. */
export function lyapunovRows(A, P) {
  const column = (j) => A.map((row) => row[j]);
  return P.map((_, i) => P.map((_, j) => dot(column(i), P[j]).plus(dot(column(j), P[i]))));
}

/** AᵀP + PA ⪯ −I for A = −I + gain·(ones above the diagonal), which is stable. Minimises the trace of P. */
export function jordanChain(side, gain) {
  const m = model();
  const P = m.symmetric('P', side);
  const A = range(side, (i) => range(side, (j) => (j === i ? -1 : j === i + 1 ? gain : 0)));
  m.constrain('decay', matrix(lyapunovRows(A, P)).atMost(diagonal(range(side, () => -1))));
  m.minimize(sum(P.map((row, i) => row[i])));
  return m;
}

/** The Z with AZ + ZAᵀ = −diag(source) for that A, by back substitution. */
export function jordanGramian(gain, source) {
  const entry = (i, j) =>
    Math.max(i, j) < source.length ? ((i === j ? source[i] : 0) + gain * (entry(i + 1, j) + entry(i, j + 1))) / 2 : 0;
  return source.map((_, i) => source.map((_, j) => entry(i, j)));
}

/** Maximises x subject to least ≤ x − y ≤ most and 0 ≤ x, y ≤ far. */
export function farStrip(least, most, far) {
  const m = model();
  const [x, y] = m.vector('v', 2, { lower: 0, upper: far });
  m.constrain('strip', [x.minus(y).atMost(most), x.minus(y).atLeast(least)]);
  m.maximize(x);
  return m;
}

/** Minimises Σ(x − 1e8 − dᵢ)². The dᵢ add up to 0, so the optimum is Σdᵢ² = 3.625, at 1e8. */
export function farMean(total = sumSquares) {
  const m = model();
  const x = m.variable('x');
  m.minimize(total([-1.25, 0.5, -0.5, 1.25].map((d) => x.minus(1e8 + d))));
  return m;
}
