import { multiply } from '@cocp/linalg';
import { type ConvexFunction, quadratic } from 'cocp';
import { constantRow, type Row, rowsOf, scaled, Unsupported } from './rows.js';

/** ½ Σ square² + Σ e^exponent. */
export interface Curvature {
  readonly squares: readonly Row[];
  readonly exponents: readonly Row[];
}

export const isCurved = ({ quadratic: form }: ConvexFunction): boolean => !form || Boolean(form.Q ?? form.squares);

/** What is left beside `curvatureOf`, whose squares keep their constants. */
export function affinePart({ quadratic: form, support }: ConvexFunction): Row {
  if (!form) return constantRow(0);
  const { a, b } = form.unexpanded ?? form;
  return { indices: support, values: a, constant: b };
}

/** The function less its affine part, read off the rows of its epigraph cone. */
export function curvatureOf(f: ConvexFunction): Curvature {
  const epigraph = f.quadratic || f.type === 'exp-affine' ? f.epigraph?.() : undefined;
  if (!epigraph) throw new Unsupported(`no conic form for ${f.type} functions`);
  const rows = rowsOf(epigraph.G, epigraph.h0).map((row) => ({
    ...row,
    indices: row.indices.map((p) => f.support[p]),
  }));
  return f.quadratic ? { squares: rows.slice(2), exponents: [] } : { squares: [], exponents: [rows[0]] };
}

/** The same sum of squares from a triangular factor, when that has fewer entries. */
function compress(squares: readonly Row[]): readonly Row[] {
  // The Gram matrix would multiply constants out.
  if (squares.some(({ constant }) => constant !== 0)) return squares;
  const position = new Map<number, number>();
  for (const { indices } of squares) for (const i of indices) if (!position.has(i)) position.set(i, position.size);
  const [n, count] = [position.size, squares.length];
  if (squares.reduce((sum, { indices }) => sum + indices.length, 0) <= (n * (n + 1)) / 2) return squares;

  const [F, transposed] = [new Float64Array(count * n), new Float64Array(count * n)];
  squares.forEach(({ indices, values }, r) => {
    for (let p = 0; p < indices.length; p++) {
      const j = position.get(indices[p]) ?? 0;
      F[r + count * j] = transposed[j + n * r] = values[p];
    }
  });
  const gram = multiply(n, n, count, transposed, F);
  const Q = Array.from({ length: n }, (_, i) => gram.subarray(i * n, (i + 1) * n));
  const variables = [...position.keys()];
  return curvatureOf(quadratic({ Q })).squares.map((row) => ({
    ...row,
    indices: row.indices.map((j) => variables[j]),
  }));
}

/** Σ weight·part, for positive weights. */
export function weightedSum(terms: readonly (readonly [weight: number, part: Curvature])[]): Curvature {
  return {
    squares: compress(terms.flatMap(([weight, { squares }]) => squares.map((row) => scaled(row, Math.sqrt(weight))))),
    exponents: terms.flatMap(([weight, { exponents }]) =>
      exponents.map((row) => ({ ...row, constant: row.constant + Math.log(weight) })),
    ),
  };
}
