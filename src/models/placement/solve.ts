import { minus, plus, sum, times } from '../../optimize/expression.js';
import { Program } from '../../optimize/program.js';
import { solveOnce } from '../../optimize/solver.js';
import { outcomeOf, trackBest, type Outcome, type Run } from '../model.js';
import { earliestQuotes, findConflicts } from './conflicts.js';
import { longestCover, timeCoveredBy } from './cover.js';
import { evaluate } from './evaluate.js';
import { stockFor } from './network.js';
import { longestLeadTimes } from './order.js';
import type { Plan, Problem } from './problem.js';
import { report } from './report.js';

/** Secants under each stage's cost, refined wherever a solution falls between two breakpoints. */
export async function solve(problem: Problem, run: Run): Promise<Outcome> {
  const conflicts = findConflicts(problem);
  if (conflicts.length > 0) return { kind: 'infeasible', conflicts };
  const { network } = problem;
  const { stages, exposures } = network;
  const best = trackBest(
    run,
    (plan: Plan) => evaluate(network, plan),
    ({ evaluation }) => report(network, evaluation),
  );
  best.offer(earliestQuotes(network).quotes);
  const longest = longestLeadTimes(stages, network.order);
  const latest = stages.reduce((most, { fixedServiceTime = 0 }) => Math.max(most, fixedServiceTime), 0);
  const points = stages.map((stage, at) => {
    const most = Math.min(longest[at] + latest, longestCover(stage, exposures[at]));
    return new Set([0, most, Math.min(most, Math.max(0, timeCoveredBy(0, stage, exposures[at])))]);
  });
  for (let grown = true; grown && !best.done;) {
    const program = new Program();
    const quotes = stages.map(({ fixedServiceTime, maxServiceTime }) =>
      program.variable({ lower: fixedServiceTime ?? 0, upper: fixedServiceTime ?? maxServiceTime }),
    );
    stages.forEach((stage, at) => {
      const inbound = program.variable({ lower: stage.inboundTime });
      for (const { from, time } of stage.inputs) program.atLeast(inbound, plus(quotes[from], time));
      const sorted = [...points[at]].sort((a, b) => a - b);
      const weights = sorted.map((time) =>
        program.variable({ cost: stage.holdingCost * stockFor(stage, exposures[at], time) }),
      );
      const pieces = sorted.map(() => program.binary());
      weights.forEach((weight, k) => program.atMost(weight, plus(pieces[k], pieces[k - 1] ?? 0)));
      program.equal(weights, 1);
      program.equal(pieces, 1);
      program.equal(
        minus(plus(inbound, stage.time), quotes[at]),
        sum(weights, (weight, k) => times(sorted[k], weight)),
      );
    });
    const solution = solveOnce(await run.solver(), program, { seconds: run.secondsLeft() });
    if (solution.values.length === 0) break;
    const checked = best.offer(Float64Array.from(quotes, ({ index }) => Math.max(0, solution.values[index])));
    best.raiseBound(Math.min(solution.bound, best.objective));
    grown = false;
    for (const [at, { netLeadTime }] of checked.stages.entries()) {
      grown ||= !points[at].has(netLeadTime);
      points[at].add(netLeadTime);
    }
  }
  return outcomeOf(best, ({ evaluation }) => report(network, evaluation));
}
