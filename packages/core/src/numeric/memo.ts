import type { Problem } from '../contracts/problem.js';

/** One table serves all, since each entry in a weak map is dear to the garbage collector. */
const known = new WeakMap<Problem, unknown[]>();
let slots = 0;

/** A problem should never change, but nothing stops a program from writing to its arrays. So each solve starts afresh. */
export const forget = (problem: Problem): void => void known.delete(problem);

/** Computes something once for each problem. */
export function perProblem<T extends object>(compute: (problem: Problem) => T): (problem: Problem) => T {
  const slot = slots++;
  return (problem) => {
    let values = known.get(problem);
    if (!values) {
      values = new Array(slots);
      known.set(problem, values);
    }
    values[slot] ??= compute(problem);
    return values[slot] as T;
  };
}
