/** Unwinds work that has been told to stop. `reason` is a sentence for the result. */
export class Interruption extends Error {
  constructor(readonly reason: string) {
    super(reason);
  }
}

let watchdog: (() => string | undefined) | undefined;

/** Long loops, the kernels' included, call this every few milliseconds. */
export function poll(): void {
  const reason = watchdog?.();
  if (reason !== undefined) throw new Interruption(reason);
}

/** Runs `work`, in which `poll` throws once `stop` gives a reason. */
export function watched<T>(stop: () => string | undefined, work: () => T): T {
  const outer = watchdog;
  watchdog = stop;
  try {
    return work();
  } finally {
    watchdog = outer;
  }
}
