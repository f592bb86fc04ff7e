import { partOf } from '../../optimize/budget.js';
import { Incumbent } from '../../optimize/incumbent.js';
import { simulate } from '../../simulation/simulate.js';
import type { Report } from '../../tables/report.js';
import { outcomeOf, type Outcome, type Run } from '../model.js';
import { findConflicts } from './conflicts.js';
import { evaluate, type Checked } from './evaluate.js';
import { withPlannersKeys } from './exports/keys.js';
import { Frontiers } from './frontier.js';
import type { Plan, Problem } from './problem.js';
import { report } from './report.js';
import { optimise } from './search/search.js';
import { simulatedNetwork } from './simulated.js';

/** The most of the time that the plan itself may take, when more is asked for. */
const PLAN_SHARE = { beforeFrontiers: 0.4, beforeSimulation: 0.8 };

type Addition = Pick<Report, 'tables' | 'charts' | 'warnings'>;

export async function solve(problem: Problem, run: Run): Promise<Outcome> {
  const conflicts = findConflicts(problem);
  if (conflicts.length > 0) return { kind: 'infeasible', conflicts };
  const { network, simulation } = problem;
  const frontiers = problem.goal === 'frontier' ? new Frontiers(network) : undefined;
  const share = frontiers ? PLAN_SHARE.beforeFrontiers : simulation ? PLAN_SHARE.beforeSimulation : 1;
  const additions: Addition[] = [];

  const outcome = (): Outcome => {
    const all = [...(frontiers ? [frontiers.report()] : []), ...additions];
    const planned = outcomeOf(best, ({ evaluation }) =>
      withPlannersKeys(extended(report(network, evaluation), all), problem.keys),
    );
    return planned.kind === 'plan' ? { ...planned, incomplete: frontiers?.isProven === false } : planned;
  };
  const best: Incumbent<Plan, Checked> = new Incumbent(
    partOf(run, share < 1 ? { seconds: share * run.secondsLeft() } : {}),
    (plan) => evaluate(network, plan),
    () => run.keep(outcome()),
  );
  optimise(network, best);

  if (simulation && best.best) {
    run.announce('Simulating');
    const budget = partOf(run, frontiers ? { seconds: run.secondsLeft() / 2 } : {});
    const options = { ...simulation, shouldStop: () => budget.expired() };
    additions.push(simulate(simulatedNetwork(network, best.best.evaluation), options));
  }
  frontiers?.trace(run, () => run.keep(outcome()));
  return outcome();
}

function extended(report: Report, additions: readonly Addition[]): Report {
  const all = [report, ...additions];
  return {
    ...report,
    tables: all.flatMap(({ tables }) => tables),
    charts: [...additions, report].flatMap(({ charts }) => charts),
    warnings: all.flatMap(({ warnings = [] }) => warnings),
  };
}
