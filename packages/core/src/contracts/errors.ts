import type { Witness } from './cone.js';
import type { Condition } from './solver.js';

// `instanceof` goes by `code`, so it also recognises the errors of another installed copy of this package.
const hasCode = (value: unknown, code: string) => value instanceof Error && 'code' in value && value.code === code;

/** Bad input. `path` is the place, such as `constraints[2].h0` or `line 14`, and `reason` is the cause. */
export class InvalidInputError extends Error {
  override readonly name = 'InvalidInputError';
  readonly code = 'COCP_INVALID';

  constructor(
    readonly path: string,
    readonly reason: string,
  ) {
    super(path ? `${path}: ${reason}` : reason);
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return hasCode(value, 'COCP_INVALID');
  }
}

/** One condition that a solver needs and does not get. */
export interface Violation {
  readonly condition: Condition;
  /** The constraint's position, or `objective`. */
  readonly constraint: number | 'objective';
  /** The `type` of the cone or function at fault. */
  readonly plugin: string;
  /** The function's position, when a function is at fault. */
  readonly function?: number;
  readonly reason: string;
  readonly witness?: Witness;
  /** The way out. */
  readonly remedy: string;
  /** All of the above as a sentence. */
  readonly message: string;
}

const SHOWN = 3;

/** A solver's theory does not cover the problem. */
export class RefusalError extends Error {
  override readonly name = 'RefusalError';
  readonly code = 'COCP_REFUSED';

  constructor(
    readonly solver: string,
    readonly violations: readonly Violation[],
  ) {
    super(summarise(solver, violations));
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return hasCode(value, 'COCP_REFUSED');
  }
}

/** Shows the first few violations of each condition, so that a long list cannot hide a condition. */
function summarise(solver: string, violations: readonly Violation[]): string {
  const seen = new Map<Condition, number>();
  const shown = violations.filter(({ condition }) => {
    const count = seen.get(condition) ?? 0;
    seen.set(condition, count + 1);
    return count < SHOWN;
  });
  const rest = violations.length - shown.length;
  const lines = [`${solver} refuses this problem.`, ...shown.map(({ message }) => message)];
  return [...lines, ...(rest > 0 ? [`(and ${rest} more like these)`] : [])].join('\n');
}
