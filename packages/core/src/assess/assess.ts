import type { Answer, Assessment } from '../contracts/answer.js';
import type { Problem } from '../contracts/problem.js';
import { assessInfeasibility } from './infeasibility.js';
import { assessUnboundedness } from './ray.js';
import { assessSolution } from './solution.js';

/** Measures an answer from the problem's data and the plugins' oracles alone. */
export function assess(problem: Problem, answer: Answer): Assessment {
  switch (answer.kind) {
    case 'solution':
      return assessSolution(problem, answer.x, answer.multipliers, answer.witness);
    case 'infeasible':
      return assessInfeasibility(problem, answer.x, answer.multipliers);
    case 'unbounded':
      return assessUnboundedness(problem, answer.x, answer.ray);
  }
}
