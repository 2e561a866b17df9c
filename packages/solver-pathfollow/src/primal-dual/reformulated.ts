import type { Answer, Reformulation, Residuals, SolverContext, Step } from '@cocp/core';

const swapped = ({ primal, dual, gap }: Residuals): Residuals => ({ primal: dual, dual: primal, gap });

/** An answer is restored to be assessed, and again to be returned. */
const restored = new WeakMap<Answer, Answer>();

export function restoreOnce(change: Reformulation, answer: Answer): Answer {
  const found = restored.get(answer) ?? change.restore(answer);
  restored.set(answer, found);
  return found;
}

/** The context for a run on a reformulation, whose answers are assessed on the original. A warm start has no place in it. */
export const contextFor = (change: Reformulation, context: SolverContext): SolverContext => ({
  ...context,
  start: undefined,
  assess(answer) {
    const found = context.assess(restoreOnce(change, answer));
    if (!change.dual || answer.kind === 'unbounded') return found;
    // A certificate here is a ray there, which is judged without its point.
    return answer.kind === 'solution'
      ? { ...found, residuals: swapped(found.residuals) }
      : { ...found, error: found.residuals.dual };
  },
});

/** A step as the original has it. `current` gives the iterate, since the point of a dual is in its multipliers. */
export function restoreStep(change: Reformulation, step: Step, current: () => Answer): Step {
  const { dual } = change;
  const map = (value: number) => change.objective?.(value) ?? value;
  return {
    ...step,
    objective: map(dual ? step.bound : step.objective),
    bound: map(dual ? step.objective : step.bound),
    residuals: dual ? swapped(step.residuals) : step.residuals,
    point: () => change.restore(current()).x,
  };
}
