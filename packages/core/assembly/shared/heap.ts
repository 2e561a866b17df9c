// A workspace's free memory, as src/wasm/workspace.ts keeps it: lasting arrays rise from the bottom, and scratch falls from the top.
import { Doubles, Ints } from './arrays';
import { overflow } from './host';

const BOTTOM: usize = 16;
const TOP: usize = 20;

function take(count: i32, width: usize, lasting: bool): usize {
  const bottom = load<u32>(BOTTOM);
  const top = load<u32>(TOP);
  const wanted = (count as f64) * (width as f64);
  if (wanted > ((top - bottom) as f64)) overflow(count, width, 0);
  const bytes = ((count as u32) * (width as u32) + 15) & ~15;
  const address = lasting ? bottom : top - bytes;
  if (lasting) store<u32>(BOTTOM, bottom + bytes);
  else store<u32>(TOP, address);
  memory.fill(address, 0, bytes);
  return address;
}

// All arrays start as zeros.

export function doubles(count: i32, lasting: bool = false): Doubles {
  return changetype<Doubles>(take(count, 8, lasting));
}

export function ints(count: i32, lasting: bool = false): Ints {
  return changetype<Ints>(take(count, 4, lasting));
}

export function record<T>(lasting: bool = false): T {
  return changetype<T>(take(1, offsetof<T>(), lasting));
}

export function copyOf(values: Doubles, count: i32, lasting: bool = false): Doubles {
  const copy = doubles(count, lasting);
  copy.copy(values, count);
  return copy;
}

/** `release(mark())` gives back the scratch that was taken in between. */
export function mark(): u32 {
  return load<u32>(TOP);
}

export function release(marked: u32): void {
  store<u32>(TOP, marked);
}
