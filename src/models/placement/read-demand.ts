import { total } from '../../common/collections.js';
import type { Inputs } from '../../tables/inputs.js';
import { hasOwnValue } from '../../tables/own-value.js';
import { warnAbout } from './notes.js';
import type { Demand } from './problem.js';
import * as table from './tables.js';

/** Syntetos and Boylan's cut-off: demand is intermittent once it comes less often than every 1.32 periods. */
const INTERMITTENT = 1.32;
/** With fewer periods, a deviation's standard error is above a fifth of it. */
const FEW_PERIODS = 12;

/** What a stage's history says. */
interface Past extends Demand {
  readonly mean: number;
  readonly periods: number;
  readonly periodsWithDemand: number;
  readonly hasBlanks: boolean;
}

/** Each stage's own demand: from its cells, else from its history, else from Settings. */
export function readDemands(
  inputs: Inputs,
  labels: readonly string[],
  suppliers: ReadonlySet<number>,
): (Demand | undefined)[] {
  const history = readHistory(inputs, labels, suppliers);
  const overridden: string[] = [];
  const demands = labels.map((label): Demand | undefined => {
    const past = history.get(label);
    const [ownMean, ownDeviation] = [table.demandMean, table.demandSD].map((one) => hasOwnValue(inputs, one, label));
    const mean = past && !ownMean ? past.mean : inputs.get(table.demandMean, label);
    const deviation = past && !ownDeviation ? past.deviation : inputs.get(table.demandSD, label);
    const fail = (message: string): void =>
      inputs.fail(inputs.where(past ? table.history : table.demandSD, label), message);
    if (past && (ownMean || ownDeviation)) overridden.push(label);
    if (past && !ownDeviation && past.periods < 2)
      fail(`History has one period for ${label}, which gives no deviation. Add more periods, or enter its DemandSD.`);
    if (mean! < 0)
      fail(
        `The returns of ${label} are more than its sales. Demand is positive and a return negative: check the signs.`,
      );
    if (deviation !== undefined) return { mean, deviation };
    if (!mean || !ownMean) return undefined;
    fail(`${label} has a DemandMean but no DemandSD. Enter the deviation, or 0 if its demand is certain.`);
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

function readHistory(inputs: Inputs, labels: readonly string[], suppliers: ReadonlySet<number>): Map<string, Past> {
  const series = inputs.series(table.history);
  const history = new Map<string, Past>();
  if (!series) {
    const message = 'History holds no demand. Make it a table with the columns Stage, Period and Demand (or Actual).';
    if (inputs.has(table.history) && !inputs.failed) inputs.fail(inputs.where(table.history), message);
    return history;
  }
  // Where deviations are typed in, the periods beside a stage that supplies others are what those ask of it.
  const skipsSuppliers = series.isBeside && inputs.variesBy(table.demandSD, table.stage);
  const skipped: string[] = [];
  labels.forEach((label, at) => {
    const values = series.valuesOf(label);
    if (!values || (suppliers.has(at) && !values.some(Boolean))) return;
    if (skipsSuppliers && suppliers.has(at)) skipped.push(label);
    else history.set(label, pastOf(inputs, label, values));
  });

  const warn = (test: (past: Past) => boolean, message: (names: string) => string): void =>
    warnAbout(
      inputs,
      table.history,
      [...history].flatMap(([label, past]) => (test(past) ? label : [])),
      message,
    );
  warnAbout(
    inputs,
    table.history,
    skipped,
    (names) =>
      `The periods beside ${names} are not read, because other stages are supplied there and DemandSD is blank. Enter one where there are customers too.`,
  );
  warn(
    ({ periods, periodsWithDemand }) => periods > INTERMITTENT * periodsWithDemand,
    (names) =>
      `Demand is intermittent at ${names}: many periods have none. The normal distribution fits it badly, so check that stock by hand.`,
  );
  warn(
    ({ hasBlanks }) => hasBlanks,
    (names) =>
      `History is blank in some periods for ${names}, and they are left out. Enter 0 where there was no demand.`,
  );
  warn(
    ({ periods }) => periods > 1 && periods < FEW_PERIODS,
    (names) => `History has fewer than ${FEW_PERIODS} periods for ${names}, so the deviation is a rough estimate.`,
  );
  return history;
}

/** The sample deviation; or, with forecasts, the root mean square of their errors, so that a bias counts too. */
function pastOf(inputs: Inputs, label: string, values: Float64Array): Past {
  const series = inputs.series(table.history)!;
  let [periods, periodsWithDemand, sum, squares] = [0, 0, 0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    periods++;
    periodsWithDemand += Number(value !== 0);
    sum += value;
  }
  const mean = sum / periods;
  for (const value of values) squares += (value - mean) ** 2 || 0;
  const errors = forecastErrors(inputs, label, values);
  const variance = errors.length > 0 ? total(errors, (error) => error ** 2) / errors.length : squares / (periods - 1);
  return {
    mean: mean / series.length,
    deviation: Math.sqrt(variance / series.length),
    periods,
    periodsWithDemand,
    hasBlanks: periods < values.length && series.hasBlank(label),
  };
}

function forecastErrors(inputs: Inputs, label: string, values: Float64Array): number[] {
  if (!inputs.has(table.forecast)) return [];
  const known = [...values.keys()].filter((period) => !Number.isNaN(values[period]));
  const [history, forecasts] = [inputs.series(table.history)!, inputs.series(table.forecast)];
  const byPeriod = forecasts?.valuesOf(label);
  const forecastIn = (period: number): number =>
    Number.isNaN(byPeriod?.[period] ?? NaN)
      ? (inputs.get(table.forecast, label, history.periods[period]) ?? NaN)
      : byPeriod![period];
  const errors = known.map((period) => values[period] - forecastIn(period));
  const given = errors.filter((error) => !Number.isNaN(error));
  // A period that has no line at all has no cell for a forecast either.
  const lacking = known.find(
    (period, at) => given.length > 0 && Number.isNaN(errors[at]) && history.hasLine(label, period),
  );
  if (lacking !== undefined && !inputs.failed) {
    inputs.fail(
      forecasts?.where(label, lacking) ?? inputs.where(table.forecast, label, ''),
      `${label} has a Forecast in some periods but not in ${history.periods[lacking]}. Give one for all its periods, or for none.`,
    );
  }
  return given;
}
