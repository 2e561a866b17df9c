import type { Assessment, Residuals } from '../contracts/answer.js';

const orInfinity = (error: number) => (error >= 0 ? error : Infinity);

/** A residual that is not a number counts as infinite. */
export function summarise(
  measured: Residuals,
  objective = Number.NaN,
  bound = Number.NaN,
  safeBound?: number,
  conventional?: number,
): Assessment {
  const residuals = {
    primal: orInfinity(measured.primal),
    dual: orInfinity(measured.dual),
    gap: orInfinity(measured.gap),
  };
  const error = Math.max(residuals.primal, residuals.dual, residuals.gap);
  return { error, residuals, objective, bound, safeBound, conventional };
}
