import { InvalidInputError } from '../contracts/errors.js';

/** The largest sizes that a problem may declare. */
export const limits = {
  variables: 10_000_000,
  /** Equalities, and cone coordinates over all constraints. */
  rows: 20_000_000,
  /** The side of a matrix cone. */
  side: 5_000,
} as const;

/** Returns `value` if it is a whole number from `least` to `most`. */
export function readCount(value: unknown, path: string, least: number, most: number): number {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < least) {
    throw new InvalidInputError(path, `expected a whole number of at least ${least}, found ${describeValue(value)}`);
  }
  if (value > most) throw new InvalidInputError(path, `${value} is past the limit of ${most}`);
  return value;
}

/** A short description of any value, for an error message. */
export function describeValue(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
