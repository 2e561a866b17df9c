// Creating an ArrayBuffer costs far more than creating a view, and a small solve needs hundreds of arrays. So short working
// arrays are cut from a shared block, which is collected once all its views are gone. Each part is handed out only once.

const BLOCK_BYTES = 1 << 15;
const MOST_BYTES = 1 << 12;

let block: ArrayBuffer | undefined;
let used = 0;

function room(bytes: number): ArrayBuffer {
  if (!block || used + bytes > block.byteLength) {
    block = new ArrayBuffer(BLOCK_BYTES);
    used = 0;
  }
  used += bytes;
  return block;
}

/** A working array of zeros. It may share its `buffer` with others, so it is not for handing to users. */
export function zeros(length: number): Float64Array {
  const bytes = 8 * length;
  return bytes > MOST_BYTES ? new Float64Array(length) : new Float64Array(room(bytes), used - bytes, length);
}

/** As `zeros`. */
export function integers(length: number): Int32Array {
  const bytes = 8 * ((length + 1) >> 1);
  return bytes > MOST_BYTES ? new Int32Array(length) : new Int32Array(room(bytes), used - bytes, length);
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = zeros(values.length);
  copy.set(values);
  return copy;
}

export function integersOf(values: ArrayLike<number>): Int32Array {
  const copy = integers(values.length);
  copy.set(values);
  return copy;
}
