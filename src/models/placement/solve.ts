import { partOf } from '../../optimize/budget.js';
import { Incumbent } from '../../optimize/incumbent.js';
import { withAdditions } from '../../simulation/simulate.js';
import type { Report } from '../../tables/report.js';
import { outcomeOf, withBudget, type Outcome, type Run } from '../model.js';
import { pending, planShare, tryOut, type Subject } from '../trials.js';
import { findConflicts } from './conflicts.js';
import { evaluate, type Checked } from './evaluate.js';
import { withPlannersKeys } from './exports/keys.js';
import { Frontiers } from './frontier.js';
import type { Network, Plan, Problem } from './problem.js';
import { report, restocked } from './report.js';
import { optimise } from './search/search.js';
import { simulatedNetwork } from './simulated.js';

/** Without rescue a supplier's stock costs more than it seems to, for what its shortages hold up. These factors are tried. */
const DEARER_UPSTREAM = [1.4, 2];
/** The most of the time that the plan itself may take, when frontiers are asked for. */
const BEFORE_FRONTIERS = 0.4;

export async function solve(problem: Problem, run: Run): Promise<Outcome> {
  const { trials } = problem;
  let [network, conflicts] = [problem.network, findConflicts(problem)];
  if (conflicts.length > 0 && trials?.service === 'verified') {
    network = withoutLimits(network);
    conflicts = findConflicts({ ...problem, network });
  }
  if (conflicts.length > 0) return { kind: 'infeasible', conflicts };
  const frontiers = problem.goal === 'frontier' ? new Frontiers(network) : undefined;
  const share = frontiers ? BEFORE_FRONTIERS : planShare(trials);

  const shown = (outcome: Outcome): Outcome => {
    if (outcome.kind !== 'plan') return outcome;
    const traced = frontiers?.report();
    const whole = (): Report => {
      const own = outcome.report();
      const all = traced ? { ...withAdditions(own, traced), charts: [...traced.charts, ...own.charts] } : own;
      return withPlannersKeys(all, problem.keys);
    };
    return { ...outcome, report: whole, incomplete: frontiers?.isProven === false };
  };
  const assumed = (): Outcome => outcomeOf(best, ({ evaluation }) => report(network, evaluation));
  const best: Incumbent<Plan, Checked> = new Incumbent(
    partOf(run, share < 1 ? { seconds: share * run.secondsLeft() } : {}),
    (plan) => evaluate(network, plan),
    () => run.keep(shown(pending(assumed(), trials))),
  );
  optimise(network, best);

  let outcome = assumed();
  if (trials && outcome.kind === 'plan') {
    const subject: Subject = {
      network: simulatedNetwork(problem.network, best.best!.evaluation),
      restocked: (figures, today) => restocked(network, figures, today),
      rivals: () => rivalsOf(network, run).map((checked) => simulatedNetwork(problem.network, checked)),
      replay: problem.replay,
    };
    const part = withBudget(run, frontiers ? { seconds: run.secondsLeft() / 2 } : {});
    outcome = tryOut(outcome, subject, trials, { ...part, keep: (soFar) => run.keep(shown(soFar)) });
  }
  frontiers?.trace(run, () => run.keep(shown(outcome)));
  return shown(outcome);
}

/** What normal demand rules out may still be within reach, so a verified plan then starts from one without the limits. */
function withoutLimits(network: Network): Network {
  return { ...network, stages: network.stages.map((stage) => ({ ...stage, maxStock: Infinity })) };
}

/** The placements that would be best if stock at suppliers were dearer. */
function rivalsOf(network: Network, run: Run): Checked[] {
  return DEARER_UPSTREAM.flatMap((factor) => {
    const stages = network.stages.map((stage) =>
      stage.demand ? stage : { ...stage, holdingCost: factor * stage.holdingCost },
    );
    const dearer = { ...network, stages };
    const budget = partOf(run, { seconds: run.secondsLeft() / 10, gap: Math.max(run.gap, 0.002) });
    const rival = new Incumbent<Plan, Checked>(budget, (plan) => evaluate(dearer, plan));
    optimise(dearer, rival);
    return rival.best?.evaluation ?? [];
  });
}
