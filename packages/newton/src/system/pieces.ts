// Long work is a generator that yields nothing between its pieces, so that an asynchronous solve can give way there.
import type { SolverContext, Step } from '@cocp/core';

export type Pieces<T> = Generator<void, T, void>;

export function finish<T>(work: Pieces<T>): T {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}

/** Does the work, and pauses between its pieces when the caller wants the thread. */
export function* withPauses<T>(work: Pieces<T>, context: SolverContext): Generator<Step, T, void> {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
    const pause = context.pause?.();
    if (pause) yield pause;
  }
}
