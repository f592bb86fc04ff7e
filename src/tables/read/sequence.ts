import { fold, quoted } from '../names.js';
import { listed } from '../words.js';

const MONTH =
  /(?<![a-z])(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])/;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const FIRST_YEAR = 1900;

export interface Sequence {
  readonly labels: readonly string[];
  /** A label to point at, and what had to be assumed. */
  readonly doubt?: { readonly label: string; readonly message: string };
}

/** A label taken apart: `Mar 2027` has the shape `@#`, the month 3 and the number 2027. */
interface Period {
  readonly label: string;
  readonly shape: string;
  readonly month: number;
  readonly numbers: readonly number[];
}

function periodOf(label: string): Period {
  const text = label.toLowerCase();
  return {
    label,
    shape: fold(text.replace(MONTH, '@').replace(/\d+/g, '#')),
    month: MONTHS.indexOf(MONTH.exec(text)?.[1].slice(0, 3) ?? '') + 1,
    numbers: (text.match(/\d+/g) ?? []).map(Number),
  };
}

/** Sorts labels that carry their own order, such as `Week 7`, `Q4 2026`, `Mar` or a date. Others stay as listed. */
export function inSequence(labels: readonly string[]): Sequence {
  const periods = labels.map(periodOf);
  if (periods.length < 2) return { labels };
  const { shape, month, numbers } = periods[0];
  if (periods.some((period) => period.shape !== shape)) return { labels, doubt: oddOneOut(periods) };
  if (numbers.length === 0) return month > 0 ? roundTheYear(periods, (period) => period.month, [12]) : { labels };
  if (numbers.length === 1 && month === 0) {
    // M-3, M-2, M-1 count down to the present, and P-1, P-2, P-3 count up.
    const countsDown = periods.every((period, at) => at === 0 || period.numbers[0] < periods[at - 1].numbers[0]);
    if (countsDown && shape.includes('-#')) return { labels, doubt: asListed(labels) };
    return roundTheYear(periods, (period) => period.numbers[0], [12, 52, 53]);
  }
  const orders = dateKeys(periods).map((key) => sortedBy(periods, key));
  if (orders.some((order) => same(order, labels))) return { labels };
  const agreed = orders.length > 0 && orders.every((order) => same(order, orders[0]));
  return agreed ? { labels: orders[0] } : { labels, doubt: orders.length > 0 ? asListed(labels) : undefined };
}

type Key = (period: Period) => readonly number[];

/** Each way that the labels can be read as dates, most significant part first. */
function dateKeys(periods: readonly Period[]): Key[] {
  const { month, numbers } = periods[0];
  const always = (at: number, test: (number: number) => boolean): boolean =>
    periods.every((period) => test(period.numbers.at(at)!));
  const [yearFirst, yearLast] = [0, -1].map((at) => always(at, (number) => number >= FIRST_YEAR));
  if (month > 0) {
    const byYear: Key = ({ month, numbers }) => {
      const [year, ...rest] = yearFirst ? numbers : numbers.toReversed();
      return [year, month, ...rest];
    };
    // The number in Jan-27 may be a year or a day.
    const byDay: Key = ({ month, numbers }) => [month, ...numbers];
    return numbers.length === 1 && !yearFirst ? [byYear, byDay] : [byYear];
  }
  if (yearFirst) return [({ numbers }) => numbers];
  const dayFirst: Key = ({ numbers }) => numbers.toReversed();
  if (numbers.length !== 3) return yearLast ? [dayFirst] : [];
  const monthFirst: Key = ({ numbers: [month, day, year] }) => [year, month, day];
  const isMonth = (at: number): boolean => always(at, (number) => number <= 12);
  return [...(isMonth(1) ? [dayFirst] : []), ...(isMonth(0) ? [monthFirst] : [])];
}

/** Weeks 51, 52, 1, 2 run on into the next year, which may be any of `years` periods long. */
function roundTheYear(periods: readonly Period[], numberOf: (period: Period) => number, years: number[]): Sequence {
  const labels = periods.map(({ label }) => label);
  const numbers = periods.map(numberOf);
  const drops = numbers.filter((number, at) => number < numbers[at - 1]).length;
  if (drops === 0) return { labels };
  const sorted = sortedBy(periods, (period) => [numberOf(period)]);
  const rising = numbers.toSorted((a, b) => a - b);
  const year = years.find((length) => length >= rising.at(-1)!) ?? Infinity;
  const gaps = rising.map((number, at) => number - (rising[at - 1] ?? rising.at(-1)! - year));
  const widest = gaps.reduce((best, gap, at) => (gap > gaps[best] ? at : best), 0);
  const turned = [...sorted.slice(widest), ...sorted.slice(0, widest)];
  if (widest > 0 && same(turned, labels)) return { labels };
  const runsOn = drops === 1 && numbers.at(-1)! < numbers[0];
  const isWholeYear = gaps.every((gap) => gap === 1);
  if (runsOn && isWholeYear) return { labels };
  // Too few to tell a year's end from a table in another order.
  if (runsOn && gaps.slice(1).some((gap) => gap > 1)) return { labels, doubt: asListed(labels) };
  const turnsEvenly = widest > 0 && gaps.some((gap, at) => at > 0 && at !== widest && gap >= gaps[0]);
  return turnsEvenly ? { labels: turned, doubt: asListed(turned) } : { labels: sorted };
}

function sortedBy(periods: readonly Period[], key: Key): string[] {
  return periods
    .map((period) => ({ label: period.label, parts: key(period) }))
    .sort((a, b) => a.parts.map((part, at) => part - b.parts[at]).find((step) => step !== 0) ?? 0)
    .map(({ label }) => label);
}

function same(one: readonly string[], other: readonly string[]): boolean {
  return one.every((label, at) => label === other[at]);
}

function asListed(labels: readonly string[]): Sequence['doubt'] {
  const order = listed(labels.map(quoted), 'and', 5);
  return {
    label: labels[0],
    message: `The periods are taken in the order ${order}. If that is wrong, label them with the year first, as in 2027-03.`,
  };
}

/** One label unlike all the rest, such as `Q1` among months, is seldom a period of its own. */
function oddOneOut(periods: readonly Period[]): Sequence['doubt'] {
  const sharing = new Map<string, number>();
  for (const { shape } of periods) sharing.set(shape, (sharing.get(shape) ?? 0) + 1);
  const odd = periods.find(({ shape }) => 4 * sharing.get(shape)! <= periods.length);
  const hasRule = [...sharing.values()].some((count) => 4 * count >= 3 * periods.length);
  if (!odd || !hasRule) return undefined;
  return {
    label: odd.label,
    message: `${quoted(odd.label)} is unlike the other periods. It is read as one, and all are taken in the order listed. If it is none, delete it.`,
  };
}
