import type { Inputs } from '../../tables/inputs.js';
import { hasOwnValue } from '../../tables/own-value.js';
import { warnAbout } from './notes.js';
import type { Demand } from './problem.js';
import * as table from './tables.js';

/** Syntetos and Boylan's cut-off: demand is intermittent once it comes less often than every 1.32 periods. */
const INTERMITTENT = 1.32;
/** With fewer periods, a deviation's standard error is above a fifth of it. */
const FEW_PERIODS = 12;

interface Series {
  readonly actuals: number[];
  readonly errors: number[];
}

/** Each stage's own demand: from its cells, else from its history, else from Settings. */
export function readDemands(inputs: Inputs, labels: readonly string[]): (Demand | undefined)[] {
  const history = readHistory(inputs);
  const overridden: string[] = [];
  const demands = labels.map((label): Demand | undefined => {
    let [mean, deviation] = [inputs.get(table.demandMean, label), inputs.get(table.demandSD, label)];
    const series = history.get(label);
    if (series) {
      const estimate = estimateDemand(series);
      const [ownMean, ownDeviation] = [table.demandMean, table.demandSD].map((one) => hasOwnValue(inputs, one, label));
      if (ownMean || ownDeviation) overridden.push(label);
      if (!ownMean) mean = estimate.mean;
      if (!ownDeviation) deviation = estimate.deviation;
      if (!ownDeviation && series.actuals.length < 2) {
        inputs.fail(
          inputs.where(table.demandSD, label),
          `History has one period for ${label}, which gives no deviation. Add more periods, or enter its DemandSD.`,
        );
      }
    }
    if (deviation !== undefined) return { mean, deviation };
    if (!mean || !hasOwnValue(inputs, table.demandMean, label)) return undefined;
    inputs.fail(
      inputs.where(table.demandSD, label),
      `${label} has a DemandMean but no DemandSD. Enter the deviation, or 0 if its demand is certain.`,
    );
    return { mean, deviation: NaN };
  });
  warnAbout(
    inputs,
    table.demandSD,
    overridden,
    (names) =>
      `DemandMean or DemandSD is used in place of the History of ${names}. Clear the cells to use the history.`,
  );
  return demands;
}

/** The sample deviation; or, with forecasts, the root mean square of their errors, so that a bias counts too. */
function estimateDemand({ actuals, errors }: Series): Demand {
  const mean = actuals.reduce((total, actual) => total + actual, 0) / actuals.length;
  const squares = (values: number[], centre: number): number =>
    values.reduce((total, value) => total + (value - centre) ** 2, 0);
  const variance =
    errors.length > 0 ? squares(errors, 0) / errors.length : squares(actuals, mean) / (actuals.length - 1);
  return { mean, deviation: Math.sqrt(variance) };
}

function readHistory(inputs: Inputs): Map<string, Series> {
  const history = new Map<string, Series>();
  const periods = new Set<string>();
  const withoutForecast = new Map<string, string>();
  for (const [label, period] of inputs.entries(table.history)) {
    const [actual, forecast] = [inputs.get(table.history, label, period)!, inputs.get(table.forecast, label, period)];
    if (!history.has(label)) history.set(label, { actuals: [], errors: [] });
    const { actuals, errors } = history.get(label)!;
    periods.add(period);
    actuals.push(actual);
    if (forecast === undefined) withoutForecast.set(label, period);
    else errors.push(actual - forecast);
  }
  if (history.size === 0 && (inputs.has(table.history) || inputs.has(table.forecast))) {
    inputs.fail(
      inputs.where(table.history),
      'History holds no demand. Make it a table with the columns Stage, Period and Demand (or Actual).',
    );
  }
  for (const [label, period] of withoutForecast) {
    if (history.get(label)!.errors.length === 0) continue;
    inputs.fail(
      inputs.where(table.forecast, label, period),
      `${label} has a Forecast in some periods but not in ${period}. Give one for all its periods, or for none.`,
    );
  }

  const warn = (test: (actuals: number[]) => boolean, message: (names: string) => string): void => {
    const concerned = [...history].filter(([, { actuals }]) => test(actuals)).map(([label]) => label);
    warnAbout(inputs, table.demandSD, concerned, message);
  };
  warn(
    (actuals) => actuals.length > INTERMITTENT * actuals.filter((actual) => actual !== 0).length,
    (names) =>
      `Demand is intermittent at ${names}: many periods have none. The normal distribution fits it badly, so check that stock by hand.`,
  );
  warn(
    (actuals) => actuals.length < periods.size,
    (names) => `History lacks some periods for ${names}, and they are left out. Enter 0 where there was no demand.`,
  );
  warn(
    (actuals) => actuals.length > 1 && actuals.length < FEW_PERIODS,
    (names) => `History has fewer than ${FEW_PERIODS} periods for ${names}, so the deviation is a rough estimate.`,
  );
  return history;
}
