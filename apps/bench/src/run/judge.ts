import type { ObjectiveMap } from '../forms/lifted.js';
import type { Answer, Reference, Verdict } from '../types.js';

/** Residuals within tolerance can move an ill-conditioned optimum, so only a miss this many tolerances wide is wrong. */
const CLEAR_MISS = 100;

/** Undoes what a formulation did to the objective. */
export function inOwnTerms({ objective, ...rest }: Answer, map: ObjectiveMap = { sign: 1, constant: 0 }): Answer {
  return typeof objective === 'number' ? { ...rest, objective: map.sign * objective + map.constant } : rest;
}

/** One rule for every solver. A stall at the right objective counts as solved. With no reference, a claim is believed. */
export function judge({ status, objective }: Answer, reference: Reference | undefined, step = 0): Verdict {
  if (status === 'limit' || status === 'failed') return status;
  const claimed = status !== 'inaccurate';
  if (!reference) return claimed ? 'solved' : 'failed';
  if (claimed && status !== reference.status) return 'wrong';
  const optimum = reference.objectives?.[step] ?? reference.objective;
  if (optimum === undefined) return claimed ? 'solved' : 'failed';
  const error = Math.abs((objective ?? Number.NaN) - optimum) / Math.max(1, Math.abs(optimum));
  if (error <= reference.tolerance) return 'solved';
  return claimed && !(error <= CLEAR_MISS * reference.tolerance) ? 'wrong' : 'failed';
}
