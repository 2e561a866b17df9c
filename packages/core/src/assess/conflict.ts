import type { Multipliers } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { constraintLabel, equalityLabel, variableLabel } from '../input/names.js';
import { withAssessor } from './assessor.js';

/** One of the things that a certificate of infeasibility combines. */
export interface ConflictingPart {
  readonly kind: 'constraint' | 'equality' | 'lower' | 'upper';
  /** The position of the constraint, equality or variable. */
  readonly index: number;
  /** The row, within a componentwise constraint. */
  readonly row?: number;
  readonly label: string;
  /** Its largest share of any sum in the certificate, relative to the largest part's. */
  readonly share: number;
}

/** An interior-point certificate gives every row some weight. Those below this share play no part. */
const NEGLIGIBLE = 1e-7;

/** The parts of a problem that cannot all hold, weightiest first. The set need not be minimal. */
export function conflictingParts(problem: Problem, multipliers: Multipliers): ConflictingPart[] {
  const { y, z, lower, upper } = withAssessor(problem, (assessor) => {
    const { space, kernels } = assessor;
    const shares = assessor.putMultipliers(multipliers);
    kernels.findShares(shares);
    const part = (field: number, { length }: Float64Array) =>
      space.doubles(space.i32[shares / 4 + field], length).slice();
    return { y: part(0, problem.b), z: part(1, problem.h0), lower: part(2, problem.c), upper: part(3, problem.c) };
  });

  const parts: Omit<ConflictingPart, 'label'>[] = [];
  problem.constraints.forEach(({ cone, offset }, index) => {
    let share = 0;
    for (let row = 0; row < cone.dimension; row++) {
      if (cone.componentwise) parts.push({ kind: 'constraint', index, row, share: z[offset + row] });
      else share = Math.max(share, z[offset + row]);
    }
    if (!cone.componentwise) parts.push({ kind: 'constraint', index, share });
  });
  for (let index = 0; index < y.length; index++) parts.push({ kind: 'equality', index, share: y[index] });
  for (let index = 0; index < lower.length; index++) {
    parts.push({ kind: 'lower', index, share: lower[index] });
    parts.push({ kind: 'upper', index, share: upper[index] });
  }
  const largest = parts.reduce((most, { share }) => Math.max(most, share), 0);
  return parts
    .filter(({ share }) => share > NEGLIGIBLE * largest)
    .sort((a, b) => b.share - a.share)
    .map((part) => ({ ...part, share: part.share / largest, label: labelOf(problem, part) }));
}

function labelOf(problem: Problem, { kind, index, row }: Omit<ConflictingPart, 'label'>): string {
  if (kind === 'equality') return equalityLabel(problem, index);
  if (kind !== 'constraint') return `the ${kind} bound of ${variableLabel(problem, index)}`;
  const { rowNames, cone } = problem.constraints[index];
  if (row !== undefined && rowNames) return `row ${JSON.stringify(rowNames[row])}`;
  return `${row !== undefined && cone.dimension > 1 ? `row ${row} of ` : ''}${constraintLabel(problem, index)}`;
}
