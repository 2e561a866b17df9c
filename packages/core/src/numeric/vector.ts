// The loops take four entries a turn, since engines neither unroll nor vectorise them.

export function dot(a: Float64Array, b: Float64Array): number {
  const n = a.length;
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 3 < n; i += 4) {
    even += a[i] * b[i] + a[i + 2] * b[i + 2];
    odd += a[i + 1] * b[i + 1] + a[i + 3] * b[i + 3];
  }
  for (; i < n; i++) even += a[i] * b[i];
  return even + odd;
}

/** y += scale · x. */
export function addScaled(y: Float64Array, scale: number, x: Float64Array): void {
  const n = y.length;
  let i = 0;
  for (; i + 3 < n; i += 4) {
    y[i] += scale * x[i];
    y[i + 1] += scale * x[i + 1];
    y[i + 2] += scale * x[i + 2];
    y[i + 3] += scale * x[i + 3];
  }
  for (; i < n; i++) y[i] += scale * x[i];
}

/** out = scale · x. */
export function setScaled(out: Float64Array, scale: number, x: Float64Array): void {
  const n = out.length;
  let i = 0;
  for (; i + 3 < n; i += 4) {
    out[i] = scale * x[i];
    out[i + 1] = scale * x[i + 1];
    out[i + 2] = scale * x[i + 2];
    out[i + 3] = scale * x[i + 3];
  }
  for (; i < n; i++) out[i] = scale * x[i];
}

/** The largest magnitude, or NaN if there is one. */
export function maxAbs(a: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    const size = Math.abs(a[i]);
    if (!(size <= largest)) {
      if (Number.isNaN(size)) return size;
      largest = size;
    }
  }
  return largest;
}
