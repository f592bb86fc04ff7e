import { partOf, type Budget } from '../../optimize/budget.js';
import { simulate, withSimulation } from '../../simulation/simulate.js';
import type { Outcome, Planned, Run } from '../model.js';
import { conflictsOf } from './feasibility.js';
import { frontierReport } from './frontier-report.js';
import { traceFrontier, type Frontier } from './frontier.js';
import { isProvenPoint, solvePoint, type Point } from './point.js';
import type { Problem } from './problem.js';
import { report } from './report.js';
import { simulatedNetwork } from './simulation.js';

/** The share of the time that a search leaves for a simulation. */
const SIMULATION_SHARE = 0.1;

interface Solved {
  readonly shown: Point;
  readonly outcome: Planned;
}

export async function solve(problem: Problem, run: Run): Promise<Outcome> {
  const { goal, simulation } = problem;
  const conflicts = conflictsOf(goal === 'frontier' ? { ...problem, promise: Infinity } : problem);
  if (conflicts.length > 0) return { kind: 'infeasible', conflicts };

  const budget = simulation ? partOf(run, { seconds: (1 - SIMULATION_SHARE) * run.secondsLeft() }) : run;
  const { shown, outcome } = (goal === 'frontier' ? solveFrontier : solveCost)(problem, run, budget);
  if (!simulation) return outcome;
  run.keep(outcome);
  run.announce('Simulating');
  const simulated = simulate(simulatedNetwork(shown), { ...simulation, shouldStop: () => run.expired() });
  return { ...outcome, report: () => withSimulation(outcome.report(), simulated) };
}

function solveCost(problem: Problem, run: Run, budget: Budget): Solved {
  const shown = solvePoint(problem, budget, [], (point) => run.keep(planned(point)));
  return { shown, outcome: planned(shown) };
}

function solveFrontier(problem: Problem, run: Run, budget: Budget): Solved {
  const outcomeOf = (frontier: Frontier): Planned => ({
    ...planned(frontier.shown),
    incomplete: !frontier.finished || frontier.points.some((point) => !isProvenPoint(point, run.gap)),
    report: () => frontierReport(problem, frontier, run.gap),
  });
  const frontier = traceFrontier(problem, budget, {
    announce: (step) => run.announce(step),
    keep: (soFar) => run.keep(outcomeOf(soFar)),
  });
  return { shown: frontier.shown, outcome: outcomeOf(frontier) };
}

function planned(point: Point): Planned {
  return { kind: 'plan', objective: point.costed.objective, bound: point.bound, report: () => report(point) };
}
