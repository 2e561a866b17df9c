import { createMatrix, Ints, ints, Matrix, mark, release, transpose, transposeInto } from '../shared';

/**
 * The given rows and columns of M, without stored zeros. The negative `rows` are new, and coded as in `Origin`: as `bounds`, or else
 * as equalities. They come first, in the order of their columns, and each has one entry if the columns are `variables`.
 */
export function select(
  M: Matrix,
  rows: Ints,
  rowCount: i32,
  columns: Ints,
  columnCount: i32,
  bounds: bool,
  variables: bool = true,
): Matrix {
  const marked = mark();
  const place = ints(M.rows).fill(-1, M.rows);
  let added = 0;
  for (let i = 0; i < rowCount; i++) {
    if (rows[i] >= 0) place[rows[i]] = i;
    else if (variables) added++;
  }
  const chosen = createMatrix(rowCount, columnCount, M.count + added, true);
  const indices = chosen.indices;
  const values = chosen.values;
  let ascending = true;
  for (let q = 0, next = 0, count = 0; q < columnCount; q++) {
    const j = columns[q];
    for (; next < added && ~rows[next] >> (bounds as i32) === j; next++) {
      indices[count] = next;
      values[count++] = bounds && !(~rows[next] & 1) ? -1 : 1;
    }
    for (let p = M.starts[j], end = M.starts[j + 1], last = -1; p < end; p++) {
      const i = place[M.indices[p]];
      if (i < 0 || M.values[p] === 0) continue;
      if (i < last) ascending = false;
      last = i;
      indices[count] = i;
      values[count++] = M.values[p];
    }
    chosen.starts[q + 1] = count;
  }
  if (!ascending) transposeInto(transpose(chosen), chosen);
  release(marked);
  return chosen;
}
