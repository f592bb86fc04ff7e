import type { Incumbent } from '../../optimize/incumbent.js';
import { descend } from './descent.js';
import type { Costing } from './evaluate.js';
import { withoutStrandedPlants } from './lanes.js';
import { horizonOf, type Plan, type Problem } from './problem.js';
import { ratesAround } from './rates.js';
import { Search } from './search.js';

/** Finds and proves the best plan, starting from shares at the plants that are known to allow one. */
export async function optimize(
  given: Problem,
  shares: readonly (readonly number[])[],
  incumbent: Incumbent<Plan, Costing>,
): Promise<void> {
  const problem = withoutStrandedPlants(given);
  const { budget } = incumbent;
  const expired = (): boolean => budget.expired();
  const late = horizonOf(problem);
  const orders = shares.map((row) => ({ shares: row, deadlines: row.map(() => late) }));
  incumbent.raiseBound(0);
  incumbent.offer(
    descend(
      ratesAround(
        problem,
        problem.scenarios.map(() => 0),
      ),
      orders,
      expired,
    )!.plan,
  );
  if (incumbent.done) return;
  const rates = ratesAround(problem, incumbent.best!.evaluation.scenarioCosts);
  const start = descend(rates, orders, expired)!;
  incumbent.offer(start.plan);
  new Search(rates, start, budget, await budget.solver(), {
    onPlan: (plan) => incumbent.offer(plan),
    onBound: (bound) => incumbent.raiseBound(bound),
  }).run();
}
