import { Doubles } from '../shared/arrays';
import { doubles } from '../shared/heap';
import { raiseColumns, raiseRows } from '../shared/matrix';
import { A, b, G, H, h0, n } from '../shared/problem';
import { magnitudes, setScaled } from '../shared/vector';
import { affineLagrangian, Multipliers } from './lagrangian';

function reciprocal(term: f64): f64 {
  return term > 0 ? 1 / term : 0;
}

function invert(count: i32, terms: Doubles): Doubles {
  for (let i = 0; i < count; i++) terms[i] = reciprocal(terms[i]);
  return terms;
}

function inConstant(count: i32, constants: Doubles, terms: f64): Doubles {
  const shares = magnitudes(count, constants);
  setScaled(count, shares, reciprocal(terms), shares);
  return shares;
}

/** Replaces each multiplier by its largest term in any sum of the certificate, beside that sum's largest. No change of units alters it. */
export function findShares(given: Multipliers): void {
  const lagrangian = affineLagrangian(doubles(n), given, 0, null);
  const inverseTerms = invert(n, lagrangian.slopeTerms);
  const inverseWeights = invert(H.columns, raiseColumns(H, given.z, doubles(H.columns)));
  const equalities = raiseRows(A, inverseTerms, inConstant(A.rows, b, lagrangian.constantTerms));
  const rows = raiseRows(G, inverseTerms, inConstant(G.rows, h0, lagrangian.constantTerms));
  raiseRows(H, inverseWeights, rows);
  for (let i = 0; i < A.rows; i++) given.y[i] = abs(given.y[i] * equalities[i]);
  for (let i = 0; i < G.rows; i++) given.z[i] = abs(given.z[i] * rows[i]);
  for (let j = 0; j < n; j++) {
    given.lower[j] *= inverseTerms[j];
    given.upper[j] *= inverseTerms[j];
  }
}
