// Quadratics that are dense on one set of variables. Each is kept as the packed lower triangle of Q_j, or as its columns of squares.
// One with an offset always has columns, since its value must come from its residual.
import { Doubles, dot, doubles, Ints, ints, NO_DOUBLES, NO_INTS, setSum } from '../shared';
import { gradients, Member, scaleOf } from './members';

/** src/functions/dense-quadratics.ts writes the fields in this order. Absent arrays are 0. */
@unmanaged
class Part {
  j: i32;
  rank: i32;
  a: Doubles = NO_DOUBLES;
  Q: Doubles = NO_DOUBLES;
  columns: Doubles = NO_DOUBLES;
  offset: Doubles = NO_DOUBLES;
}

let count = 0;
let parts = NO_INTS;
let constants = NO_DOUBLES;
let size = 0;
let variables = NO_INTS;
/** For each of the form's variables, its position among this batch's. */
let local = NO_INTS;
let u = NO_DOUBLES;
let image = NO_DOUBLES;
let total = NO_DOUBLES;

function partOf(m: i32): Part {
  return changetype<Part>(parts.from(6 * m));
}

/** Also lists every pair of the variables, column by column. */
export function bindDense(
  members: i32,
  table: Ints,
  b: Doubles,
  width: i32,
  shared: Ints,
  rows: Ints,
  columns: Ints,
): void {
  count = members;
  parts = table;
  constants = b;
  size = width;
  variables = shared;
  local = ints(gradients.rows, true);
  u = doubles(width, true);
  image = doubles(width, true);
  total = doubles(width, true);
  for (let j = 0, e = 0; j < width; j++) {
    local[shared[j]] = j;
    for (let i = j; i < width; i++, e++) {
      rows[e] = shared[i];
      columns[e] = shared[j];
    }
  }
}

/** Scales member m's data into its part, but for the squares, which go to `columns`. */
export function loadDense(m: i32, member: Member, columns: Doubles): void {
  const part = partOf(m);
  const base = gradients.starts[part.j];
  const length = gradients.starts[part.j + 1] - base;
  const place = ints(length);
  const scale = doubles(length);
  part.a.clear(size);
  for (let p = 0; p < length; p++) {
    place[p] = local[gradients.indices[base + p]];
    scale[p] = scaleOf(base + p);
    part.a[place[p]] = member.a[p] * scale[p];
  }
  if (part.Q !== NO_DOUBLES) part.Q.clear((size * (size + 1)) >> 1);
  const Q = member.Q;
  if (Q) {
    for (let j = 0, p = 0; j < length; j++) {
      const column = part.Q.from(place[j] * size - ((place[j] * (place[j] + 1)) >> 1));
      for (const end = Q.starts[j + 1]; p < end; p++)
        column[place[Q.indices[p]]] = Q.values[p] * scale[j] * scale[Q.indices[p]];
    }
  }
  const squares = member.squares;
  if (!squares) return;
  const indices = squares.indices;
  const values = squares.values;
  for (let r = 0, p = 0; r < squares.columns; r++) {
    const column = columns.from(r * size).clear(size);
    for (const end = squares.starts[r + 1]; p < end; p++) column[place[indices[p]]] = values[p] * scale[indices[p]];
  }
}

/** packed += the lower triangle of a square matrix. */
export function addLower(square: Doubles, packed: Doubles): void {
  for (let j = 0; j < size; packed = packed.from(size - j++))
    setSum(size - j, packed, packed, 1, square.from(j * size + j));
}

/** out += scale·column, and returns column·x, in one pass. */
function addAndDot(length: i32, column: Doubles, scale: f64, x: Doubles, out: Doubles): f64 {
  const both = f64x2.splat(scale);
  let first = f64x2.splat(0);
  let second = first;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    const near = column.pair(i);
    const far = column.pair(i + 2);
    first = f64x2.add(first, f64x2.mul(near, x.pair(i)));
    second = f64x2.add(second, f64x2.mul(far, x.pair(i + 2)));
    out.setPair(i, f64x2.add(out.pair(i), f64x2.mul(both, near)));
    out.setPair(i + 2, f64x2.add(out.pair(i + 2), f64x2.mul(both, far)));
  }
  first = f64x2.add(first, second);
  let sum = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1);
  for (; i < length; i++) {
    sum += column[i] * x[i];
    out[i] += scale * column[i];
  }
  return sum;
}

/** Sets `image` to Q_j u and returns uᵀ of that. With `shifted` set, both include the offsets. */
function multiply(part: Part, shifted: bool): f64 {
  image.clear(size);
  const offset = shifted ? part.offset : NO_DOUBLES;
  if (part.Q !== NO_DOUBLES && offset === NO_DOUBLES) {
    for (let j = 0, column = part.Q; j < size; column = column.from(size - j++))
      image[j] += column[0] * u[j] + addAndDot(size - j - 1, column.from(1), u[j], u.from(j + 1), image.from(j + 1));
    return dot(size, image, u);
  }
  let form: f64 = 0;
  for (let r = 0; r < part.rank; r++) {
    const column = part.columns.from(r * size);
    const residual = dot(size, column, u) + (offset === NO_DOUBLES ? 0 : offset[r]);
    setSum(size, image, image, residual, column);
    form += residual * residual;
  }
  return form;
}

export function evaluateDense(x: Doubles, values: Doubles, withGradients: bool): void {
  for (let i = 0; i < size; i++) u[i] = x[variables[i]];
  for (let m = 0; m < count; m++) {
    const part = partOf(m);
    values[part.j] = multiply(part, true) / 2 + dot(size, part.a, u) + constants[m];
    if (!withGradients) continue;
    const start = gradients.starts[part.j];
    const end = gradients.starts[part.j + 1];
    setSum(size, end - start === size ? gradients.values.from(start) : image, image, 1, part.a);
    if (end - start < size) for (let p = start; p < end; p++) gradients.values[p] = image[local[gradients.indices[p]]];
  }
}

/** packed = Σ w_j Q_j over the members that have one. The others' weights go to `columnWeights`, once for each column. */
export function weighDense(w: Doubles, packed: Doubles, columnWeights: Doubles): void {
  const length = (size * (size + 1)) >> 1;
  packed.clear(length);
  for (let m = 0, next = 0; m < count; m++) {
    const part = partOf(m);
    if (part.Q !== NO_DOUBLES) setSum(length, packed, packed, w[part.j], part.Q);
    else for (let r = 0; r < part.rank; r++) columnWeights[next++] = w[part.j];
  }
}

export function bendDense(v: Doubles, w: Doubles, forms: Doubles, out: Doubles): void {
  for (let i = 0; i < size; i++) u[i] = v[variables[i]];
  total.clear(size);
  for (let m = 0; m < count; m++) {
    const part = partOf(m);
    forms[part.j] = multiply(part, false);
    setSum(size, total, total, w[part.j], image);
  }
  for (let i = 0; i < size; i++) out[variables[i]] += total[i];
}
