import { Doubles } from '../shared';
import { diagonal, indices, size, values } from './layout';

/** An equality's shift is at most this share of the pivot that its variables will give it. */
const EQUALITY_SHARE: f64 = 1e-11;

/** Every diagonal entry grows by a `relative` share of itself, and those of the first n unknowns by `onVariables` too. */
export function shiftDiagonal(n: i32, relative: f64, onVariables: f64, signs: Doubles, shift: Doubles): void {
  const K = values;
  const places = diagonal;
  for (let i = 0, end = size; i < end; i++)
    shift[i] = signs[i] * relative * abs(K[places[i]]) + (i < n ? onVariables : 0);
}

/** When all of an equality's variables are nearly at their bounds its pivot is tiny, and the `usual` shift would drown it. */
export function shiftEqualities(n: i32, m: i32, level: f64, usual: f64, shift: Doubles): void {
  const K = values;
  const starts = diagonal;
  const rows = indices;
  shift.from(n).clear(m);
  for (let j = 0; j < n; j++) {
    const inverse = 1 / (K[starts[j]] + shift[j]);
    for (let p = starts[j] + 1, end = starts[j + 1]; p < end && rows[p] < n + m; p++)
      if (rows[p] >= n) shift[rows[p]] += K[p] * K[p] * inverse;
  }
  for (let i = n; i < n + m; i++) {
    const own = EQUALITY_SHARE * shift[i];
    shift[i] = -level * (own !== 0 && own < usual ? own : usual);
  }
}

/** Numbers with no pattern, from −½ to ½. */
export function fillArbitrary(count: i32, out: Doubles): void {
  for (let i = 0; i < count; i++) {
    const t = i as f64;
    const value = t * t * Math.SQRT2 + t * Math.E + Math.PI;
    out[i] = value - floor(value) - 0.5;
  }
}
