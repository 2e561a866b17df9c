const ZERO = 1e-11;

/**
 * The least cost·λ with Σ λᵢ·columns[i] = target and λ ≥ 0, by the two-phase simplex method with Bland's rule.
 * Infinity when there is no such λ, or when `spend`, which is told the cost of each pivot, returns false. For small problems.
 */
export function cheapestCombination(
  columns: readonly Float64Array[],
  costs: readonly number[],
  target: Float64Array,
  spend: (work: number) => boolean,
): number {
  const count = columns.length;
  // Each row starts with an artificial unknown of its own in the basis. These are numbered from `count`, and never return.
  const rows = Array.from(target, (value, r) =>
    Float64Array.of(...columns.map((column) => column[r]), value).map((entry) => (value < 0 ? -entry : entry)),
  );
  const basis = rows.map((_, r) => count + r);
  const price = (costOf: (i: number) => number, j: number) =>
    rows.reduce((sum, row, r) => sum + costOf(basis[r]) * row[j], 0);

  const pivot = (r: number, j: number) => {
    const own = rows[r].map((entry) => entry / rows[r][j]);
    for (const row of rows) {
      const factor = row[j];
      if (factor !== 0) for (let k = 0; k <= count; k++) row[k] -= factor * own[k];
    }
    rows[r] = own;
    basis[r] = j;
  };

  /** Every basis on the way is a valid combination, so stopping early only loses tightness. */
  const minimise = (costOf: (i: number) => number) => {
    while (spend(rows.length * count)) {
      const j = columns.findIndex((_, k) => costOf(k) - price(costOf, k) < -ZERO * (1 + Math.abs(costOf(k))));
      const ratio = (r: number) => rows[r][count] / rows[r][j];
      const [leaving] = [...rows.keys()]
        .filter((r) => j >= 0 && rows[r][j] > ZERO)
        .sort((a, b) => ratio(a) - ratio(b) || basis[a] - basis[b]);
      if (leaving === undefined) break;
      pivot(leaving, j);
    }
    return price(costOf, count);
  };

  const size = target.reduce((sum, value) => sum + Math.abs(value), 0);
  if (minimise((i) => (i < count ? 0 : 1)) > 1e-14 * size) return Infinity;
  rows.forEach((row, r) => {
    const j = basis[r] < count ? -1 : columns.findIndex((_, k) => Math.abs(row[k]) > ZERO);
    if (j >= 0) pivot(r, j);
  });
  return minimise((i) => costs[i] ?? 0);
}
