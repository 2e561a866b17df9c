import type { PreparedSolver, ProblemChanges } from 'cocp';
import type { PlainProblem } from '../forms/plain.js';
import { TOLERANCE } from '../types.js';
import { problemBuilder } from './cocp.js';
import type { Engine } from './engine.js';

export interface PreparedInput {
  readonly problem: PlainProblem;
  readonly steps: readonly ProblemChanges[];
}

export const engine: Engine<PreparedInput> = {
  async load(timeLimit) {
    const cocp = await import('cocp');
    const build = problemBuilder(cocp);
    let solver: PreparedSolver | undefined;
    return ({ problem, steps }, step = 0) => {
      solver ??= cocp.prepare(build(problem), { tolerance: TOLERANCE, timeLimit });
      const { status, objective, iterations, message } = solver.update(steps[step]).solve();
      return { status, objective, iterations, message };
    };
  },
};
