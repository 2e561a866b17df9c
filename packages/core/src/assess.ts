import type { Answer, Assessment } from './answer.js';
import { assessInfeasibility } from './assess/infeasibility.js';
import { assessUnboundedness } from './assess/ray.js';
import { assessSolution } from './assess/solution.js';
import type { Problem } from './problem.js';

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
