import { partOf } from '../../optimize/budget.js';
import { withSimulation } from '../../simulation/simulate.js';
import { outcomeOf, trackBest, type Outcome, type Run } from '../model.js';
import { compare, needsMoreSolves, type Comparison } from './comparison.js';
import { evaluate } from './evaluate.js';
import { deliveryConflicts, findStart, withoutStrandedPlants } from './lanes.js';
import { optimize } from './optimize.js';
import type { Plan, Problem } from './problem.js';
import { report } from './report.js';
import { simulatePlan } from './simulate.js';

/** The part of the time that the plan may take when a comparison or a simulation is still to come. */
const MAIN_PART = 0.8;

export async function solve(problem: Problem, run: Run): Promise<Outcome> {
  const conflicts = problem.conflicts.length > 0 ? problem.conflicts : deliveryConflicts(problem);
  if (conflicts.length > 0) return { kind: 'infeasible', conflicts };
  const start = await findStart(withoutStrandedPlants(problem), run);
  if (!start) return { kind: 'stopped', bound: 0 };
  if ('conflicts' in start) return { kind: 'infeasible', conflicts: start.conflicts };

  const seconds = run.secondsLeft() * (needsMoreSolves(problem) || problem.simulation ? MAIN_PART : 1);
  const incumbent = trackBest(
    { ...partOf(run, { seconds }), keep: (outcome) => run.keep(outcome), announce: (step) => run.announce(step) },
    (plan: Plan) => evaluate(problem, plan),
    (best) => report(problem, best),
  );
  await optimize(problem, start.shares, incumbent);
  const { best } = incumbent;
  const comparison: Comparison | undefined =
    best && problem.robust !== 'off' ? await compare(problem, best, incumbent.proven, run) : undefined;
  const outcome = outcomeOf(incumbent, (final) => report(problem, final, comparison));
  if (outcome.kind !== 'plan' || !best) return outcome;
  const planned = { ...outcome, incomplete: comparison?.some(({ proven }) => !proven) };
  if (!problem.simulation) return planned;
  run.keep(planned);
  run.announce('Simulating');
  const simulation = simulatePlan(problem, best.evaluation, { ...problem.simulation, shouldStop: () => run.expired() });
  return { ...planned, report: () => withSimulation(planned.report(), simulation) };
}
