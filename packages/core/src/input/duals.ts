import type { Multipliers } from '../contracts/answer.js';
import { InvalidInputError } from '../contracts/errors.js';
import type { Problem } from '../contracts/problem.js';
import type { Duals } from '../contracts/result.js';
import { readDenseVector, readList } from './input.js';
import { readPoint, toArray, writePoint } from './layout.js';

/** Pass `x` when the result will not show it, so that the tangents that touch there are written out. */
export function writeDuals(problem: Problem, multipliers: Multipliers, x?: Float64Array): Duals {
  const tangents = problem.functions.map(({ support }, j) => {
    const tangent = multipliers.tangents?.[j];
    return tangent ? toArray(tangent) : x ? Array.from(support, (i) => x[i]) : null;
  });
  return {
    equalities: toArray(multipliers.y),
    lower: toArray(multipliers.lower),
    upper: toArray(multipliers.upper),
    constraints: problem.constraints.map(({ cone, offset }) => writePoint(cone, multipliers.z, offset)),
    ...(tangents.some(Boolean) && { tangents }),
  };
}

/** Reads duals in the user's terms, also after a trip through JSON. Absent parts are 0. Throws InvalidInputError. */
export function readMultipliers(problem: Problem, duals: Partial<Duals>): Multipliers {
  const { constraints, functions, variableCount: n } = problem;
  const z = new Float64Array(problem.h0.length);
  const points = readList(duals.constraints, 'duals.constraints');
  if (duals.constraints && points.length !== constraints.length) {
    throw new InvalidInputError('duals.constraints', `expected ${constraints.length} entries, found ${points.length}`);
  }
  constraints.forEach(({ cone, offset }, i) => {
    readPoint(cone, points[i], `duals.constraints[${i}]`, (row, value) => {
      z[offset + row] += value;
    });
  });
  const tangents = readList(duals.tangents, 'duals.tangents');
  return {
    y: readDenseVector(duals.equalities, 'duals.equalities', problem.b.length),
    lower: readDenseVector(duals.lower, 'duals.lower', n),
    upper: readDenseVector(duals.upper, 'duals.upper', n),
    z,
    tangents: functions.map((f, j) =>
      tangents[j] ? readDenseVector(tangents[j], `duals.tangents[${j}]`, f.support.length) : undefined,
    ),
  };
}
