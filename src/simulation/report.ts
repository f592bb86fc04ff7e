import { normalQuantile } from '../inventory/normal.js';
import { resultTable, type ResultTable, type TableChart } from '../tables/report.js';
import { count, listed, percent } from '../tables/words.js';
import { CONFIDENCE_FACTOR, periodsNeeded, type BatchMeans } from './batch-means.js';
import { ASSUMED_MEAN, lacksMean, type Policy } from './layout.js';
import type { SimulatedStage } from './network.js';

/** The chance that a network which keeps every promise is said to fall short somewhere. */
const FALSE_ALARM = 0.005;
const MOST_NAMED = 5;

export interface Observations {
  readonly stages: readonly SimulatedStage[];
  readonly policies: readonly Policy[];
  readonly served: BatchMeans;
  readonly filled: BatchMeans;
  readonly onHand: BatchMeans;
}

export const SERVICE_CHART: TableChart = {
  kind: 'bar',
  title: 'Simulated against promised service',
  table: 'Simulation',
  x: 'Stage',
  y: ['TargetService', 'AchievedService'],
};

export function simulationTable(observations: Observations): ResultTable {
  const { stages, policies, filled, onHand } = observations;
  const rows = stages.map(({ name, target, safetyStock }, at) => {
    const { memory, flowKnown } = policies[at];
    const service = serviceOf(observations, at);
    const [ServiceLow, ServiceHigh] = service.shareInterval(at, memory);
    const [FillRateLow, FillRateHigh] = flowKnown ? filled.shareInterval(at, memory) : [null, null];
    const stock = safetyStock === null ? 0 : onHand.mean(at);
    const error = safetyStock === null ? 0 : onHand.error(at, memory);
    return {
      Stage: name,
      Measure: target?.measure ?? 'cycle',
      TargetService: target?.level ?? null,
      AchievedService: service.mean(at),
      ServiceLow,
      ServiceHigh,
      FillRate: flowKnown ? filled.mean(at) : null,
      FillRateLow,
      FillRateHigh,
      AverageStock: stock,
      AverageStockLow: error === undefined ? null : Math.max(0, stock - CONFIDENCE_FACTOR * error),
      AverageStockHigh: error === undefined ? null : stock + CONFIDENCE_FACTOR * error,
    };
  });
  return resultTable(
    'Simulation',
    `Each stage's service and stock over ${count(onHand.periods, 'simulated period')}, with 95% confidence intervals.`,
    {
      Stage: 'text',
      Measure: 'text',
      TargetService: 'percent',
      AchievedService: 'percent',
      ServiceLow: 'percent',
      ServiceHigh: 'percent',
      FillRate: 'percent',
      FillRateLow: 'percent',
      FillRateHigh: 'percent',
      AverageStock: 'quantity',
      AverageStockLow: 'quantity',
      AverageStockHigh: 'quantity',
    },
    rows,
  );
}

/** Names the stages whose service is below target by more than sampling error, the worst first. */
export function shortfallWarnings(observations: Observations): string[] {
  const { stages, policies } = observations;
  const promised = stages.flatMap(({ name, target, demand }, at) =>
    target ? [{ name, at, level: target.level, hasCustomers: demand !== undefined }] : [],
  );
  const factor = normalQuantile(1 - FALSE_ALARM / Math.max(1, promised.length));
  const short = promised
    .filter(({ at, level }) => serviceOf(observations, at).shareInterval(at, policies[at].memory, factor)[1] < level)
    .map((stage) => ({ ...stage, achieved: serviceOf(observations, stage.at).mean(stage.at) }))
    .sort((a, b) => b.level - b.achieved - (a.level - a.achieved));

  const sentence = (atCustomers: boolean, where: string): string[] => {
    const named = short
      .filter(({ hasCustomers }) => hasCustomers === atCustomers)
      .map(({ name, achieved, level }) => `${name} (${percent(achieved)} against ${percent(level)})`);
    if (named.length === 0) return [];
    const place = `${count(named.length, 'stage')} ${where}`;
    return [`In the simulation, service falls short of its target at ${place}: ${listed(named, 'and', MOST_NAMED)}.`];
  };
  const sentences = [...sentence(true, 'serving customers'), ...sentence(false, 'further upstream')];
  const cause =
    'The usual cause is a supplier that runs out and delays the stages below it, which the plan does not allow for. ' +
    'Higher service targets, above all upstream, narrow the gap.';
  return sentences.length > 0 ? [`${sentences.join(' ')} ${cause}`] : [];
}

/** What the planner should know before trusting the figures. */
export function caveats({ stages, policies, onHand }: Observations): string[] {
  const warnings: string[] = [];
  if (policies.some(({ memory }, at) => onHand.error(at, memory) === undefined)) {
    const needed = periodsNeeded(policies.reduce((longest, { memory }) => Math.max(longest, memory), 0));
    warnings.push(
      `A simulation of ${count(onHand.periods, 'period')} is short for these lead times, so its intervals are wide ` +
        `or blank and a shortfall may go unseen. Simulate at least ${count(needed, 'period')}.`,
    );
  }
  const withoutMean = stages.filter(({ demand }) => demand && lacksMean(demand)).map(({ name }) => name);
  if (withoutMean.length > 0) {
    warnings.push(
      `There is no mean demand for ${listed(withoutMean, 'and', MOST_NAMED)}, so the simulation leaves the fill ` +
        `rates that depend on it blank, and turns shortages into delays as if it were ${ASSUMED_MEAN} deviations.`,
    );
  }
  return warnings;
}

function serviceOf({ stages, served, filled }: Observations, at: number): BatchMeans {
  return stages[at].target?.measure === 'fill rate' ? filled : served;
}
