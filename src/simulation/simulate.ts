import { Random } from '../inventory/random.js';
import { whole } from '../tables/declare.js';
import type { Chart, Report, ResultTable } from '../tables/report.js';
import { count } from '../tables/words.js';
import { BaseStockRun } from './base-stock.js';
import { BatchMeans } from './batch-means.js';
import { DemandSource } from './demand.js';
import { layOut } from './layout.js';
import type { SimulatedNetwork } from './network.js';
import { caveats, SERVICE_CHART, shortfallWarnings, simulationTable } from './report.js';

/** The sum of all net lead times that fits in memory: one number is kept for each period of each. */
const MOST_HISTORY = 2e7;
/** About this many stages and links are stepped between two looks at the clock. */
const WORK_PER_POLL = 20_000;

/** The `Simulate` setting. A model lists it, and `seed`, among its parameters. Blank or 0 means no simulation. */
export const simulatePeriods = whole({
  name: 'Simulate',
  optional: true,
  unit: 'periods',
  ownUnit: true,
  help: 'Tries the plan on this many periods of random demand, such as 10000, and reports the service it achieves.',
});

export interface SimulationOptions {
  /** The periods measured, after a warm-up. At least 1. */
  readonly periods: number;
  /** Defaults to 1, so that a solve is repeatable. */
  readonly seed?: number;
  /** Polled often. Once true, the periods simulated so far are reported, with a warning. */
  readonly shouldStop?: () => boolean;
}

/** To be appended to the same parts of a model's report. If nothing could be simulated there is only a warning. */
export interface Simulation {
  readonly tables: readonly ResultTable[];
  readonly charts: readonly Chart[];
  readonly warnings: readonly string[];
}

/**
 * Runs a plan's base-stock policy on random demand and times, and gives the `Simulation` table (a row for each stage,
 * in the order given), its chart, and warnings where service falls short. Call it once, on the final plan:
 *
 *     const simulation = simulate(network, { periods, seed, shouldStop: () => run.expired() });
 *     return { ...outcome, report: () => withSimulation(outcome.report(), simulation) };
 */
export function simulate(network: SimulatedNetwork, options: SimulationOptions): Simulation {
  const { periods, seed = 1, shouldStop = () => false } = options;
  const { stages, links } = network;
  const layout = layOut(network);
  const { policies } = layout;
  if (policies.reduce((total, { netLeadTime }) => total + netLeadTime, 0) > MOST_HISTORY) {
    return notSimulated(
      `its net lead times add up to more than ${count(MOST_HISTORY, 'period')}. Give times and demand in a longer unit`,
    );
  }
  const outOfTime = notSimulated('the solve ended first. Raise TimeLimit, or allow a larger Gap');
  const random = new Random(seed);
  const source = DemandSource.of(network, layout, random, shouldStop);
  if (source === 'stopped') return outOfTime;
  if (source === 'contradictory') return notSimulated('no demands can have all the given correlations. Weaken some');

  const run = new BaseStockRun(stages, layout, source, random);
  const [served, filled, onHand] = [0, 1, 2].map(() => new BatchMeans(stages.length));
  const warmUp = policies.reduce((longest, { memory }) => Math.max(longest, memory), 0);
  const pollEvery = Math.ceil(WORK_PER_POLL / (1 + stages.length + links.length + (network.correlations?.length ?? 0)));
  for (let period = 0; period < warmUp + periods; period++) {
    if (period % pollEvery === 0 && shouldStop()) break;
    run.advance();
    if (period < warmUp) continue;
    served.add(run.served);
    filled.add(run.filled);
    onHand.add(run.onHand);
  }
  if (served.periods === 0) return outOfTime;

  const observations = { stages, policies, served, filled, onHand };
  const warnings = [...shortfallWarnings(observations), ...caveats(observations)];
  if (served.periods < periods) {
    const done = served.periods.toLocaleString('en-US');
    warnings.push(`The simulation stopped after ${done} of ${count(periods, 'period')}. Raise TimeLimit to finish it.`);
  }
  return { tables: [simulationTable(observations)], charts: [SERVICE_CHART], warnings };
}

/** A report with a simulation's table, chart and warnings after its own. */
export function withSimulation(report: Report, { tables, charts, warnings }: Simulation): Report {
  return {
    ...report,
    tables: [...report.tables, ...tables],
    charts: [...report.charts, ...charts],
    warnings: [...(report.warnings ?? []), ...warnings],
  };
}

function notSimulated(reason: string): Simulation {
  return { tables: [], charts: [], warnings: [`The plan was not simulated: ${reason}.`] };
}
