// A stack that carves arrays from a block that the caller owns.
import { Doubles, Ints } from '../../../core/assembly/shared/arrays';

export { Doubles, Ints, NO_DOUBLES, NO_INTS } from '../../../core/assembly/shared/arrays';

/** The address of the next array. */
export let top: usize = 0;

export function carveFrom(address: usize): void {
  top = address;
}

export function ints(count: i32): Ints {
  const address = top;
  top += (count as usize) << 2;
  return changetype<Ints>(address);
}

export function doubles(count: i32): Doubles {
  const address = (top + 15) & ~15;
  top = address + ((count as usize) << 3);
  return changetype<Doubles>(address);
}
