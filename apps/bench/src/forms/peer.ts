import { transpose } from '@cocp/core/data';
import type { Problem } from 'cocp';
import { type Conic, conic, withBounds, withEpigraphCones } from './conic.js';
import { lifted, type ObjectiveMap } from './lifted.js';

/** A problem as Clarabel and SCS take it. P is an upper triangle. */
export function peerForm(problem: Problem, perRow: boolean): { data: Conic; objective: ObjectiveMap } {
  const form = withEpigraphCones(withBounds(lifted(problem, { perRow, native: true }), problem));
  const data = conic(form, ['zero', 'orthant', 'soc', 'exp', 'power']);
  return { data: { ...data, P: transpose(data.P) }, objective: form.objective };
}
