// Triangular solves with the factors.
import { addColumns, axpy, dot, gemv } from '../vector';
import { Doubles, Ints } from './arrays';
import { solveExtended } from './extended';
import { dotAt, isDenseRun, subtractAt } from './indexed';
import { CHUNK, firstColumn, header, order, rowStarts, rows, valueStarts } from './plan';
import { factor, inversePivots, isExtended, local, permuted } from './workspace';

function forwardScalars(begin: i32, end: i32): void {
  const x = permuted;
  const L = factor;
  const row = rows;
  const ends = rowStarts.from(1);
  for (let k = begin, p = rowStarts[begin]; k < end; k++) {
    const own = x[k];
    const last = ends[k];
    for (p++; p < last; p++) x[row[p]] -= L[p] * own;
  }
}

function backwardScalars(begin: i32, end: i32): void {
  const x = permuted;
  const L = factor;
  const row = rows;
  const diagonals = rowStarts;
  const inverses = inversePivots;
  for (let k = end - 1, p = diagonals[end]; k >= begin; k--) {
    let own = x[k] * inverses[k];
    const diagonal = diagonals[k];
    for (p--; p > diagonal; p--) own -= L[p] * x[row[p]];
    x[k] = own;
  }
}

/** Forward substitution on the dense vector y, four columns at a time. */
function forwardDense(block: Doubles, height: i32, width: i32, y: Doubles): void {
  let j = 0;
  for (; j + 4 <= width; j += 4) {
    const a = block.from(j * height + j);
    const b = a.from(height);
    const z = y.from(j);
    z[1] -= a[1] * z[0];
    z[2] -= a[2] * z[0] + b[2] * z[1];
    z[3] -= a[3] * z[0] + b[3] * z[1] + b[height + 3] * z[2];
    addColumns(height - j - 4, 4, -1, a.at(4), height, z.at(0), 1, z.at(4));
  }
  for (; j < width; j++) axpy(height - j - 1, -y[j], block.at(j * height + j + 1), y.at(j + 1));
}

function backwardDense(block: Doubles, height: i32, width: i32, y: Doubles): void {
  let j = width - 1;
  for (; j >= (width & ~3); j--) y[j] -= dot(height - j - 1, block.at(j * height + j + 1), y.at(j + 1));
  for (j -= 3; j >= 0; j -= 4) {
    const a = block.from(j * height + j);
    const b = a.from(height);
    const z = y.from(j);
    gemv(true, height - j - 4, 4, -1, a.at(4), height, z.at(4), 1, z.at(0));
    z[2] -= b[height + 3] * z[3];
    z[1] -= b[3] * z[3] + b[2] * z[2];
    z[0] -= a[3] * z[3] + a[2] * z[2] + a[1] * z[1];
  }
}

function forwardWide(block: Doubles, own: Ints, height: i32, width: i32): void {
  const x = permuted;
  const y = local;
  if (isDenseRun(own, height)) forwardDense(block, height, width, x.from(own[0]));
  else {
    for (let i = 0; i < height; i++) y[i] = x[own[i]];
    forwardDense(block, height, width, y);
    for (let i = 0; i < height; i++) x[own[i]] = y[i];
  }
}

function backwardWide(block: Doubles, own: Ints, height: i32, width: i32): void {
  const x = permuted;
  const y = local;
  const first = own[0];
  for (let k = first; k < first + width; k++) x[k] *= inversePivots[k];
  if (isDenseRun(own, height)) backwardDense(block, height, width, x.from(first));
  else {
    for (let i = 0; i < height; i++) y[i] = x[own[i]];
    backwardDense(block, height, width, y);
    for (let j = 0; j < width; j++) x[first + j] = y[j];
  }
}

/** Supernodes of one or two columns are too many and too small for the gathering that wider ones repay. */
function forwardSupernodes(begin: i32, end: i32): void {
  const x = permuted;
  for (let s = begin; s < end; s++) {
    const own = rows.from(rowStarts[s]);
    const block = factor.from(valueStarts[s]);
    const height = rowStarts[s + 1] - rowStarts[s];
    const first = firstColumn[s];
    const width = firstColumn[s + 1] - first;
    const u = x[first];
    if (width > 2) forwardWide(block, own, height, width);
    else if (width === 2) {
      const second = block.from(height);
      const v = x[first + 1] - block[1] * u;
      x[first + 1] = v;
      for (let i = 2; i < height; i++) x[own[i]] -= block[i] * u + second[i] * v;
    } else if (isDenseRun(own.from(1), height - 1)) axpy(height - 1, -u, block.at(1), x.at(own[1]));
    else subtractAt(height - 1, u, block.from(1), own.from(1), x);
  }
}

function backwardSupernodes(begin: i32, end: i32): void {
  const x = permuted;
  for (let s = end - 1; s >= begin; s--) {
    const own = rows.from(rowStarts[s]);
    const block = factor.from(valueStarts[s]);
    const height = rowStarts[s + 1] - rowStarts[s];
    const first = firstColumn[s];
    const width = firstColumn[s + 1] - first;
    let u = x[first] * inversePivots[first];
    if (width > 2) backwardWide(block, own, height, width);
    else if (width === 2) {
      const second = block.from(height);
      let v = x[first + 1] * inversePivots[first + 1];
      for (let i = 2; i < height; i++) {
        const known = x[own[i]];
        u -= block[i] * known;
        v -= second[i] * known;
      }
      x[first] = u - block[1] * v;
      x[first + 1] = v;
    } else if (isDenseRun(own.from(1), height - 1)) x[first] = u - dot(height - 1, block.at(1), x.at(own[1]));
    else x[first] = u - dotAt(height - 1, block.from(1), own.from(1), x);
  }
}

/** x = (L D Lᵀ)⁻¹ b, both in the caller's numbering. They may be the same array. */
export function sparseSolve(b: Doubles, x: Doubles): void {
  if (isExtended) solveExtended(b, x);
  else solvePlain(b, x);
}

function solvePlain(b: Doubles, x: Doubles): void {
  const size = header.size;
  const scalars = header.scalars;
  const supernodes = header.supernodes;
  const y = permuted;
  const index = order;
  for (let k = 0; k < size; k++) y[k] = b[index[k]];
  for (let k = 0; k < scalars; k += CHUNK) forwardScalars(k, min(k + CHUNK, scalars));
  for (let s = scalars; s < supernodes; s += CHUNK) forwardSupernodes(s, min(s + CHUNK, supernodes));
  for (let s = supernodes; s > scalars; s -= CHUNK) backwardSupernodes(max(s - CHUNK, scalars), s);
  for (let k = scalars; k > 0; k -= CHUNK) backwardScalars(max(k - CHUNK, 0), k);
  for (let k = 0; k < size; k++) x[index[k]] = y[k];
}
