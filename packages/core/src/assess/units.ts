// Sizes that the data lend to variables which have none of their own. Each changes with the units as what it measures does.

import type { Problem } from '../contracts/problem.js';
import { perProblem } from '../numeric/memo.js';
import { copyOf, zeros } from '../numeric/scratch.js';
import { addProduct } from '../numeric/sparse.js';
import { isAffine } from '../numeric/terms.js';
import { least, noSizes, propagate, type Sizes, Suggestions } from './propagate.js';
import { sketchOf } from './sketch.js';
import { raiseRows, TERM_SHARE } from './terms.js';

const SHRUNK = TERM_SHARE ** 4;

/** What the constants inside the functions suggest for each variable. */
const suggestedByFunctions = perProblem((problem) => {
  const { c, functions, weights } = problem;
  const suggestions = new Suggestions(c.length);
  const sketches = sketchOf(problem);
  for (let k = 0; k < sketches.length; k++) {
    const [f, sketch] = [functions[k], sketches[k]];
    if (!sketch) continue;
    const { value, slopes, roots } = sketch;
    // How far a variable must move to make up for the constant or for a slope. Only a quadratic keeps its curvature that far.
    const weight = f.quadratic ? Math.abs(weights[k]) : 0;
    let reach = Math.sqrt(2 * Math.abs(value));
    for (let p = 0; p < slopes.length; p++) {
      const slope = Math.abs(slopes[p]) + (weight > 0 ? Math.abs(c[f.support[p]]) / weight : 0);
      if (roots[p] > 0 && slope > reach * roots[p]) reach = slope / roots[p];
    }
    // Along a flat direction of a parabola the constant says nothing, since it may be the square of a shift.
    const affine = isAffine(f);
    for (let p = 0; p < slopes.length; p++)
      suggestions.add(f.support[p], affine ? Math.abs(value / slopes[p]) : reach / roots[p]);
  }
  return suggestions;
});

/** The same, with what the variables' own sizes and the rows' suggest. */
function suggestedSizes(problem: Problem, { variables, equalities, rows }: Sizes): Suggestions {
  const suggestions = new Suggestions(variables.length, suggestedByFunctions(problem));
  for (let j = 0; j < variables.length; j++) {
    suggestions.add(j, variables[j]);
    suggestions.addFromRows(j, problem.A, equalities);
    suggestions.addFromRows(j, problem.G, rows);
  }
  return suggestions;
}

export interface Units {
  /** The amount of each variable that matters beside the constants nearest to it. */
  readonly typical: Float64Array;
  /** The least that matters beside a constant of one of its own rows, bounds or functions. */
  readonly finest: Float64Array;
  /** The typical unit, or else the amount that matters in the objective, if that is more. A long chain can wear the former away. */
  readonly lent: Float64Array;
}

/** `reached` holds the constants that the point comes near. Any other may be loose, and says nothing. */
export function variableUnits(problem: Problem, reached: Sizes, objective: number): Units {
  const suggestions = suggestedSizes(problem, reached);
  const [typical, finest] = [reached.variables, suggestions.lows];
  for (let j = 0; j < typical.length; j++) typical[j] = suggestions.middle(j);
  if (!typical.includes(0)) return { typical, finest, lent: typical };

  propagate(problem, reached);
  const forced = forcedSizes(problem);
  const { linear, quadratic } = objectiveCoefficients(problem);
  const lent = copyOf(typical);
  for (let j = 0; j < lent.length; j++) {
    if (finest[j] > 0) continue;
    // Only the cones' own shapes tie such a variable to the constants, and they may shrink it by many orders.
    if (typical[j] === 0) typical[j] = least(0, SHRUNK * forced[j]);
    const inObjective = least(least(0, objective / linear[j]), Math.sqrt(objective / quadratic[j]));
    lent[j] = Math.max(typical[j], TERM_SHARE * inObjective);
  }
  return { typical, finest, lent };
}

/** Along each variable alone, the size of the objective's linear coefficient, and of its quadratic terms' coefficient. */
export const objectiveCoefficients = perProblem((problem) => {
  const [linear, quadratic] = [zeros(problem.c.length), zeros(problem.c.length)];
  for (let j = 0; j < linear.length; j++) linear[j] = Math.abs(problem.c[j]);
  sketchOf(problem).forEach((sketch, k) => {
    const { support, quadratic: form } = problem.functions[k];
    const weight = Math.abs(problem.weights[k]);
    for (let p = 0; sketch && form && weight > 0 && p < support.length; p++)
      quadratic[support[p]] += (weight * sketch.roots[p] * sketch.roots[p]) / 2;
  });
  return { linear, quadratic };
});

/** The most that the constants could force each variable to be. A limit that the origin meets forces nothing. */
export const forcedSizes = perProblem(findForcedSizes);

function findForcedSizes(problem: Problem): Float64Array {
  const { H, b, h0, lower, upper, functions } = problem;
  const sizes = noSizes(problem);
  const { variables, equalities, rows } = sizes;
  for (let i = 0; i < b.length; i++) equalities[i] = Math.abs(b[i]);
  rows.set(h0);
  addProduct(H, copyOf(functions.map((f) => (isAffine(f) ? (f.quadratic?.b ?? 0) : 0))), rows, -1);
  for (const { cone, offset } of problem.constraints) {
    for (let i = offset; i < offset + cone.dimension; i++)
      rows[i] = cone.componentwise ? Math.max(0, -rows[i]) : Math.abs(rows[i]);
  }
  for (let j = 0; j < variables.length; j++) variables[j] = Math.max(0, lower[j], -upper[j]);
  variables.set(suggestedSizes(problem, sizes).highs);
  propagate(problem, sizes, true);
  if (!variables.includes(0)) return variables;

  // A function passes on to its rows what its variables are forced to be.
  const values = zeros(functions.length);
  sketchOf(problem).forEach((sketch, k) => {
    if (!sketch || H.starts[k] === H.starts[k + 1]) return;
    values[k] = sketch.slopes.reduce((sum, slope, p) => {
      const size = variables[functions[k].support[p]];
      return sum + size * (Math.abs(slope) + size * sketch.roots[p] ** 2);
    }, Math.abs(sketch.value));
  });
  if (H.values.length > 0) propagate(problem, { variables, equalities, rows: raiseRows(H, values, rows) }, true);
  // What no such constant reaches can be in no contradiction, unless through a function that had no sketch.
  for (let j = 0; j < variables.length; j++) variables[j] ||= Infinity;
  functions.forEach(({ support }, k) => {
    if (H.starts[k] < H.starts[k + 1]) for (const j of support) if (variables[j] === Infinity) variables[j] = 0;
  });
  return variables;
}

/** Each variable's unit of slope, from the `costs` of those that have one, passed on through the multipliers that they share. */
export function slopeUnits(problem: Problem, costs: Float64Array): Float64Array {
  if (!costs.includes(0)) return costs;
  // With the objective's size as 1, a slope is the reciprocal of a variable's size, and a multiplier that of a row's.
  const sizes = noSizes(problem);
  for (let j = 0; j < costs.length; j++) sizes.variables[j] = least(0, 1 / costs[j]);
  propagate(problem, sizes);
  for (let j = 0; j < costs.length; j++) sizes.variables[j] = least(0, 1 / sizes.variables[j]);
  return sizes.variables;
}

/** The same for an objective without functions, which has the same costs everywhere. */
export const linearSlopeUnits = perProblem((problem) => slopeUnits(problem, objectiveCoefficients(problem).linear));
