import { zeros } from '@cocp/core/data';

/** A plain sum is kept while its terms are below this, which leaves the exponential 44 bits. */
const MOST_TERMS = 2 ** 9;

/** Veltkamp's split: the upper 26 bits. */
function head(value: number): number {
  const spread = (2 ** 27 + 1) * value;
  return spread - (spread - value);
}

/** a·x + b, to the last digits of the result even where large terms cancel, as they do with a calendar year. */
export function exponent(a: Float64Array, support: Int32Array, b: number, x: Float64Array): number {
  let plain = 0;
  let terms = Math.abs(b);
  for (let p = 0; p < a.length; p++) {
    plain += a[p] * x[support[p]];
    terms += Math.abs(a[p] * x[support[p]]);
  }
  if (terms < MOST_TERMS) return plain + b;

  // The Dot2 of Ogita, Rump and Oishi.
  let sum = b;
  let lost = 0;
  for (let p = 0; p < a.length; p++) {
    const [u, v] = [a[p], x[support[p]]];
    const [u1, v1, term] = [head(u), head(v), u * v];
    lost += (u - u1) * (v - v1) - (term - u1 * v1 - (u - u1) * v1 - u1 * (v - v1));
    const next = sum + term;
    lost += sum - (next - (next - sum)) + (term - (next - sum));
    sum = next;
  }
  return Number.isFinite(lost) ? sum + lost : plain + b;
}

/** A point u at which a·u + b = `wanted`. */
export function pointWithExponent(a: Float64Array, b: number, wanted: number): Float64Array {
  // Large coordinates move the exponent in coarse steps, so one is kept small, to make up the difference.
  const spare =
    Math.abs(b) < MOST_TERMS || a.length < 2
      ? -1
      : a.reduce((q, value, p) => (Math.abs(value) < Math.abs(a[q]) ? p : q), 0);
  let squares = 0;
  for (let p = 0; p < a.length; p++) if (p !== spare) squares += a[p] * a[p];
  const u = zeros(a.length);
  for (let p = 0; p < a.length; p++) if (p !== spare) u[p] = ((wanted - b) / squares) * a[p];
  if (spare >= 0) u[spare] = (wanted - exponent(a, Int32Array.from(a.keys()), b, u)) / a[spare];
  return u;
}
