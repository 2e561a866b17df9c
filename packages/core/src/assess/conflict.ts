import type { Multipliers } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { constraintLabel, equalityLabel, variableLabel } from '../input/names.js';
import { zeros } from '../numeric/scratch.js';
import { affineLagrangian } from './lagrangian.js';
import { raiseColumns, raiseRows } from './terms.js';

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
  const { A, G, H, b, h0 } = problem;
  const { y, z, lower, upper } = multipliers;
  // A part's share is its largest term in any sum of the certificate, beside that sum's largest. No change of units alters it.
  const { slopeTerms, constantTerms } = affineLagrangian(problem, zeros(lower.length), multipliers, 0);
  const reciprocal = (term: number) => (term > 0 ? 1 / term : 0);
  const inverseTerms = slopeTerms.map(reciprocal);
  const inverseWeights = raiseColumns(H, z, zeros(H.columns)).map(reciprocal);
  const inConstant = (constant: number) => Math.abs(constant) * reciprocal(constantTerms);
  const equalityRows = raiseRows(A, inverseTerms, b.map(inConstant));
  const coneRows = raiseRows(H, inverseWeights, raiseRows(G, inverseTerms, h0.map(inConstant)));

  const parts: Omit<ConflictingPart, 'label'>[] = [];
  const rowShare = (i: number) => Math.abs(z[i] * coneRows[i]);
  problem.constraints.forEach(({ cone, offset }, index) => {
    let share = 0;
    for (let row = 0; row < cone.dimension; row++) {
      if (cone.componentwise) parts.push({ kind: 'constraint', index, row, share: rowShare(offset + row) });
      else share = Math.max(share, rowShare(offset + row));
    }
    if (!cone.componentwise) parts.push({ kind: 'constraint', index, share });
  });
  for (let index = 0; index < y.length; index++)
    parts.push({ kind: 'equality', index, share: Math.abs(y[index] * equalityRows[index]) });
  for (let index = 0; index < lower.length; index++) {
    const inverse = inverseTerms[index];
    parts.push({ kind: 'lower', index, share: lower[index] * inverse });
    parts.push({ kind: 'upper', index, share: upper[index] * inverse });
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
