import type { ConvexFunction, Problem } from '@cocp/core';
import { isAffine, regionOf } from '@cocp/core/data';
import { standardForm as quadraticForm, type StandardForm } from '../form/standard-form.js';
import { standardForm } from './general-form.js';

/** What a method needs for the functions that it takes. It is passed in, so that a program of quadratics carries no code for others. */
export interface Scope {
  formOf(problem: Problem, sizes?: Float64Array): StandardForm;
  /** Each function's λ on a problem's feasible set, or Infinity when it has none. */
  harmonic(problem: Problem): (f: ConvexFunction) => number;
}

export const QUADRATICS: Scope = { formOf: quadraticForm, harmonic: () => (f) => (isAffine(f) ? 0 : 1) };

export const ANY_FUNCTIONS: Scope = {
  formOf: standardForm,
  harmonic(problem) {
    const region = regionOf(problem);
    return (f) => {
      const claim = f.harmonic(region);
      return claim.status === 'holds' ? claim.lambda : Infinity;
    };
  },
};
