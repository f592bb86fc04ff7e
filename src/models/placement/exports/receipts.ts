import { total } from '../../../common/collections.js';
import { isoDate, today } from '../../../tables/dates.js';
import type { Inputs } from '../../../tables/inputs.js';
import { fold } from '../../../tables/names.js';
import { hasOwnValue } from '../../../tables/own-value.js';
import { asOf } from '../../../tables/read/reader-settings.js';
import { count, listed } from '../../../tables/words.js';
import { warnAbout } from '../notes.js';
import * as table from '../tables.js';
import type { Directory, Supply } from './directory.js';

/** With fewer receipts, a deviation's standard error is above a third of it. */
const FEW_RECEIPTS = 5;

type Row = readonly string[];

/** A stage's time as its receipts show it, in periods. Each is undefined where the planner has given it. */
export interface Measured {
  readonly time: number | undefined;
  readonly timeSD: number | undefined;
}

/** The mean and the sample deviation of each stage's receipts, by its position. */
export function readReceipts(inputs: Inputs, directory: Directory, supplies: readonly Supply[]): Map<number, Measured> {
  const { labels } = directory;
  const all = daysByStage(inputs, directory, supplies);
  const { period } = inputs.clock;
  const measured = new Map<number, Measured>();
  for (const [at, days] of all) {
    const times = days.map((one) => one / (period?.days ?? 1));
    const mean = total(times, (time) => time) / times.length;
    const deviation = Math.sqrt(total(times, (time) => (time - mean) ** 2) / (times.length - 1));
    const [hasTime, hasDeviation] = [table.time, table.timeSD].map((one) => hasOwnValue(inputs, one, labels[at]));
    measured.set(at, {
      time: hasTime ? undefined : mean,
      timeSD: hasDeviation || times.length < 2 ? undefined : deviation,
    });
  }
  if (all.size > 0 && !period)
    inputs.warn(
      inputs.where(table.receipts),
      'Receipts count in days, so one period is taken to be a day. If it is not, set Period in Settings.',
    );

  const warn = (test: (one: Measured, at: number) => boolean, message: (names: string) => string): void =>
    warnAbout(
      inputs,
      table.time,
      [...measured].flatMap(([at, one]) => (test(one, at) ? labels[at] : [])),
      message,
    );
  const travels = new Set(supplies.flatMap(({ to, time }) => (time > 0 ? to : [])));
  warn(
    ({ time }) => time === undefined,
    (names) => `The Time of ${names} is used in place of the mean of the receipts. Clear the cell to use that.`,
  );
  warn(
    ({ time }, at) => time !== undefined && travels.has(at),
    (names) =>
      `The Time of ${names} comes from receipts, and the time of the link is added to it. If the receipts include the journey, clear the link's Time.`,
  );
  warn(
    (_, at) => all.get(at)!.length < FEW_RECEIPTS && !hasOwnValue(inputs, table.timeSD, labels[at]),
    (names) =>
      `There are fewer than ${FEW_RECEIPTS} receipts for ${names}, so TimeSD is a rough estimate, and one receipt gives none.`,
  );
  return measured;
}

function daysByStage(inputs: Inputs, directory: Directory, supplies: readonly Supply[]): Map<number, number[]> {
  const rows = inputs.rows(table.receipts);
  const byStage = new Map<number, number[]>();
  if (rows.length === 0) return byStage;
  if (!inputs.has(table.receiptDays) && !(inputs.has(table.ordered) && inputs.has(table.received))) {
    const message =
      'Receipts is not read: it needs the dates Ordered and Received, or Days. Rename its columns, or say which they are in Matches.';
    inputs.warn(inputs.where(table.receipts), message);
    return byStage;
  }
  const arrives = directory.arrivals(supplies);
  const byLabel = new Map(directory.labels.map((label, at) => [fold(label), at]));
  const [open, unlisted]: Row[][] = [[], []];
  for (const row of rows) {
    const [name, site] = row;
    const ofItem = directory.of(name, site);
    const named = byLabel.get(fold(name));
    const all = named !== undefined && (ofItem.length === 0 || !site) ? [named] : ofItem;
    // Without a site, a receipt is that of the stage which buys the item.
    const stages = all.length > 1 ? all.filter((at) => !arrives.has(at)) : all;
    const days = stages.length === 1 ? daysOf(inputs, row) : NaN;
    if (all.length === 0) unlisted.push(row);
    else if (stages.length !== 1) {
      const message = `This receipt could be that of ${listed(
        all.map((at) => directory.labels[at]),
        'or',
        3,
      )}. Give its Site.`;
      inputs.fail(inputs.where(table.receipts, ...row), message);
    } else if (days === undefined) open.push(row);
    else if (!byStage.get(stages[0])?.push(days)) byStage.set(stages[0], [days]);
  }
  const leftOut = (some: readonly Row[], why: string): void => {
    if (some.length > 0)
      inputs.warn(
        inputs.where(table.receipts, ...some[0]),
        `Receipts has ${count(some.length, 'line')} ${why}, left out.`,
      );
  };
  leftOut(open, 'without both dates, or not yet received');
  leftOut(
    unlisted,
    `for what is not in Stages (${listed([...new Set(unlisted.map((row) => row.slice(0, 2).filter(Boolean).join(' at ')))], 'and', 5)})`,
  );
  return byStage;
}

function daysOf(inputs: Inputs, row: Row): number | undefined {
  const [ordered, received] = [table.ordered, table.received].map((one) => inputs.get(one, ...row));
  if (ordered === undefined || received === undefined) return inputs.get(table.receiptDays, ...row);
  // A day still to come is a promise or a placeholder.
  if (received > Math.max(today(), inputs.get(asOf) ?? 0)) return undefined;
  if (received < ordered) {
    const message = `This was received on ${isoDate(received)}, before it was ordered on ${isoDate(ordered)}. Correct one of the dates, or remove the line.`;
    inputs.fail(inputs.where(table.received, ...row), message);
  }
  return received - ordered;
}
