import type { Problem } from '../contracts/problem.js';

/** One table serves all, since each entry in a weak map is dear to the garbage collector. */
const known = new WeakMap<Problem, unknown[]>();
let slots = 0;

/** Computes something once for each problem, which never changes. */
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
