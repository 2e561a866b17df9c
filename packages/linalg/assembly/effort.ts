import { poll } from '../../core/assembly/shared/host';

/** A few milliseconds' worth. */
const BETWEEN_POLLS: f64 = 1e7;

/** Roughly the flops so far. */
export let effort: f64 = 0;
let nextPoll = BETWEEN_POLLS;

/** Long loops report their work here, which lets a solve stop in the middle of one. */
export function spend(count: i32, each: i32): void {
  effort += (count as f64) * (each as f64);
  if (effort < nextPoll) return;
  nextPoll = effort + BETWEEN_POLLS;
  poll(0, 0, 0);
}
