/** Veltkamp's constant, which splits a double into halves of 26 bits. */
const SPLITTER = 2 ** 27 + 1;
/** Above this, the product with the splitter could overflow. */
const HUGE = 2 ** 995;
const SHRINK = 2 ** -28;

function upperHalf(a: number): number {
  const scale = Math.abs(a) > HUGE ? SHRINK : 1;
  const c = SPLITTER * (scale * a);
  const half = c - (c - scale * a);
  return scale === 1 ? half : half / scale;
}

/** A sum of products, as accurate as if it were computed in twice the precision. It stands for high + low. */
export class CompensatedSum {
  high = 0;
  low = 0;

  reset(value: number): void {
    this.high = value;
    this.low = 0;
  }

  /** Knuth's TwoSum. */
  add(term: number): void {
    const sum = this.high + term;
    const part = sum - this.high;
    this.low += this.high - (sum - part) + (term - part);
    this.high = sum;
  }

  /** Dekker's TwoProduct. */
  addProduct(a: number, b: number): void {
    const product = a * b;
    const aHigh = upperHalf(a);
    const bHigh = upperHalf(b);
    const aLow = a - aHigh;
    const bLow = b - bHigh;
    this.add(product);
    this.low += aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
  }

  /** Leaves in `low` only what `high` cannot hold. */
  normalise(): void {
    const { low } = this;
    this.low = 0;
    this.add(low);
  }
}
