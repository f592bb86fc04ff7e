import { average, total } from '../common/collections.js';
import { Random } from '../inventory/random.js';
import { resultTable } from '../tables/report.js';
import { count, listed } from '../tables/words.js';
import { RandomDemand, splitPeriods, type DemandSource } from './draws.js';
import { Bench, Measurement } from './measure.js';
import type { SimulatedNetwork } from './network.js';
import { givenPlan, memoriesOf, partsOf, type Part, type Plan } from './part.js';
import { MOST_NAMED } from './report.js';
import type { Addition } from './simulate.js';
import { exactStep } from './steps.js';
import { todaysPlan } from './verify/quotes.js';

/** Where anything is still left to chance, such as a variable time, the replay is run so many times. */
const RUNS = 16;

export interface Replay {
  /** The last periods of the history, which the plans have not seen. */
  readonly periods: number;
  /** By stage: its whole history. NaN is a blank. */
  readonly histories: readonly (ArrayLike<number> | undefined)[];
  readonly seed?: number;
}

interface Replayed {
  readonly service: number | undefined;
  readonly onHand: number;
  readonly cost: number;
}

/** What plans would have given in the periods that were kept back. The first is the one that is shown. */
export function backtest(
  plans: readonly (readonly [label: string, network: SimulatedNetwork])[],
  replay: Replay,
): Addition {
  const { periods, histories } = replay;
  const [[, network]] = plans;
  const { stages } = network;
  const runs = plans.map(([label, one]) => [label, replayed(one, givenPlan, replay)] as const);
  const today = stages.some(({ currentStock }) => currentStock !== undefined)
    ? replayed(network, todaysPlan, replay)
    : undefined;
  if (today) runs.push(['Today', today]);
  const customers = [...stages.keys()].filter((at) => stages[at].demand?.mean || histories[at]);
  const isKnown = (at: number): boolean =>
    !!histories[at] && !Array.from(histories[at]).slice(-periods).some(Number.isNaN);
  const known = customers.filter(isKnown);
  const mean = (value: (at: number) => number | undefined): number | null =>
    average(known.flatMap((at) => value(at) ?? []));
  const unknown = customers.filter((at) => !isKnown(at)).map((at) => stages[at].name);
  const shown = runs[0][1];
  return {
    tables: [
      resultTable(
        'Backtest',
        `What each plan, made without the last ${count(periods, 'period')} of the history, would have given in them. Service is the mean over the customers.`,
        { Plan: 'text', TargetService: 'percent', Service: 'percent', AverageStock: 'quantity', Cost: 'money' },
        runs.map(([Plan, run]) => ({
          Plan,
          TargetService: mean((at) => stages[at].target?.level),
          Service: mean((at) => run[at].service),
          AverageStock: total(run, ({ onHand }) => onHand),
          Cost: total(run, ({ cost }) => cost),
        })),
      ),
      resultTable(
        'StageBacktest',
        "Each stage in those periods. One stage's service over so few is mostly luck: judge by the mean.",
        {
          Stage: 'text',
          Service: 'percent',
          AverageStock: 'quantity',
          TodaysService: 'percent',
          TodaysAverageStock: 'quantity',
        },
        stages.map(({ name }, at) => ({
          Stage: name,
          Service: (isKnown(at) ? shown[at].service : null) ?? null,
          AverageStock: shown[at].onHand,
          TodaysService: (isKnown(at) ? today?.[at].service : null) ?? null,
          TodaysAverageStock: today?.[at].onHand ?? null,
        })),
      ),
    ],
    charts: [],
    warnings:
      unknown.length > 0
        ? [
            `The backtest's service leaves out ${listed(unknown, 'and', MOST_NAMED)}, whose history does not cover those periods. Their mean demand stands in for a blank, and random demand for a missing history.`,
          ]
        : [],
  };
}

function replayed(network: SimulatedNetwork, planOf: (part: Part) => Plan, replay: Replay): Replayed[] {
  const random = new Random(replay.seed ?? 1);
  const results = new Array<Replayed>(network.stages.length);
  for (const part of partsOf(network)) {
    const { points } = part;
    const plan = planOf(part);
    const step = Math.min(1, exactStep(part, plan));
    const perPeriod = Math.round(1 / step);
    const before = Math.ceil(2 * Math.max(...memoriesOf(part, plan))) + 2;
    const size = { step, steps: replay.periods * perPeriod, lead: before * perPeriod + 1, foresees: false };
    const bench = new Bench(part, plan, size, random, pastDemand(part, replay, before, step, random));
    const measureAt = (at: number): 'cycle' | 'fill rate' => points[at].target?.measure ?? 'cycle';
    const measurement = new Measurement(bench, plan.stocks, (at) => (points[at].own ? [measureAt(at)] : []));
    const isCertain = points.every(
      ({ time, timeSD, batches, own, at }) =>
        Number.isInteger(time) && !timeSD && !batches && (!own || replay.histories[at]),
    );
    for (let run = 0; run < (isCertain && step === 1 ? 1 : RUNS); run++) {
      bench.draw();
      measurement.add();
    }
    measurement.outcomes(plan.stocks).forEach(({ onHand, cost }, at) => {
      results[points[at].at] = {
        onHand,
        cost,
        service: measurement.needAt(at)?.service(measureAt(at), plan.stocks[at]),
      };
    });
  }
  return results;
}

/** The periods to replay, after so many that led up to them. */
function pastDemand(
  part: Part,
  { periods, histories }: Replay,
  before: number,
  step: number,
  random: Random,
): DemandSource {
  const others = part.points.some(({ own, at }) => own && !histories[at])
    ? new RandomDemand(part, step, random)
    : undefined;
  return {
    begin: (length) => others?.begin(length),
    fill(at, cumulative) {
      const [history, own] = [histories[part.points[at].at], part.points[at].own!];
      if (!history) return others!.fill(at, cumulative);
      const amountIn = (period: number): number => {
        const amount = history[history.length - periods - before + period] ?? NaN;
        return Number.isNaN(amount) ? own.mean : amount;
      };
      splitPeriods(own, amountIn, step, random, cumulative);
    },
  };
}
