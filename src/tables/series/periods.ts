import { groupBy, largest, positionOfMost, smallest } from '../../common/collections.js';
import { dayOf, daysMeant, fullYear, mondayOf, monthCalled, piecesOf, weekOf, type DateOrder } from '../dates.js';
import { DAY, MONTH, QUARTER, WEEK, YEAR, type TimeUnit } from '../units/time.js';

/** What one label says of a period, taken by itself. */
export interface PeriodLabel {
  /** Labels of one kind belong together. */
  readonly kind: string;
  readonly unit?: TimeUnit;
  readonly year?: number;
  /** Of the week, month or quarter, or of a period that is only numbered. */
  readonly number?: number;
  readonly days?: Record<DateOrder, number>;
  /** The 26 of `Mar-26`, which may be a year or a day. */
  readonly tail?: number;
  /** A named month of a fiscal year, which may lie in the calendar year before. */
  readonly isFiscal?: boolean;
}

const ASIDE =
  /\b(w\/[ce]|w[ce]|week (of|ending|commencing|starting|beginning)|demand|sales|usage|actuals?|qty|quantity|units|sold|sum of)\b\.?/gi;
const MARKS: readonly (readonly [RegExp, TimeUnit | undefined])[] = [
  [/^(w|wk|week|cw|kw|sem|semaine|woche)$/, WEEK],
  [/^(m|mo|mth|month|monat)$/, MONTH],
  [/^(q|qtr|quarter)$/, QUARTER],
  [/^(d|day)$/, DAY],
  [/^(p|per|period|t)$/, undefined],
];

const isYear = (digits: string): boolean => /^(19[7-9]|20[0-6])\d$/.test(digits);

/** Undefined for a label that has neither a number nor a month in it. */
export function periodLabel(label: string): PeriodLabel | undefined {
  const text = label
    .replaceAll('_', ' ')
    .replace(ASIDE, ' ')
    .replace(/[([]\s*(est\w*\.?|prelim\w*\.?)?\s*[)\]]/i, '')
    .trim()
    .replace(/^t$/i, 't0')
    .replace(/\b(?:FY ?)?20\d\d\/(\d\d)\b(?=.*\p{L})|(\p{L}\s+)(?:FY ?)?20\d\d\/(\d\d)$/iu, '$2FY20$1$3');
  const days = daysMeant(text);
  if (days) return { kind: 'date', unit: DAY, days };
  const pieces = piecesOf(text).filter((piece) => !/^(fy|cy|y|yr|year)$/.test(piece));
  const words = pieces.filter((piece) => !/^\d/.test(piece));
  let numbers = pieces.filter((piece) => /^\d/.test(piece));
  const month = words.length === 1 ? monthCalled(words[0]) : undefined;
  if (month && numbers.length < 2) {
    const [digits = ''] = numbers;
    if (/\bfy/i.test(text) && digits.length > 1) return { ...ofUnit(MONTH, month, fullYear(digits)), isFiscal: true };
    if (digits === '' || isYear(digits)) return ofUnit(MONTH, month, digits ? Number(digits) : undefined);
    if (digits.length <= 2) return { kind: 'month', unit: MONTH, number: month, tail: Number(digits) };
  }
  if (numbers.length === 0) return undefined;

  const mark = words.length === 1 ? MARKS.find(([shape]) => shape.test(words[0])) : undefined;
  const shape = { kind: pieces.map((piece) => (/^\d/.test(piece) ? '#' : piece)).join(' ') };
  if (words.length > 0 && !mark) return numbers.length === 1 ? { ...shape, number: Number(numbers[0]) } : shape;
  if (numbers.length === 1 && /^\d{6,7}$/.test(numbers[0]) && isYear(numbers[0].slice(0, 4)))
    numbers = [numbers[0].slice(0, 4), numbers[0].slice(4)];
  if (numbers.length === 1 && !mark && isYear(numbers[0])) return ofUnit(YEAR, 1, Number(numbers[0]));
  if (numbers.length === 1) return ofUnit(mark?.[1], Number(numbers[0]));
  const afterMark = mark ? Number(pieces.indexOf(words[0]) === 1) : -1;
  const yearAt = numbers.some(isYear) ? numbers.findIndex(isYear) : afterMark < 0 ? -1 : 1 - afterMark;
  const year = numbers.length === 2 && yearAt >= 0 ? fullYear(numbers[yearAt]) : NaN;
  return Number.isNaN(year) ? shape : ofUnit(mark?.[1], Number(numbers[1 - yearAt]), year);
}

function ofUnit(unit: TimeUnit | undefined, number: number, year?: number): PeriodLabel {
  // 2026-03 is a month or a week, which only the other labels can tell.
  return { kind: unit?.name ?? (year ? 'month' : 'numbered'), unit, number, year };
}

/** Whether a label is a period wherever it stands, which `Cost 2` is not. */
export function isPlainPeriod({ kind }: PeriodLabel): boolean {
  return !kind.includes('#');
}

/** The kind that most labels have. */
export function usualKind(labels: readonly (PeriodLabel | undefined)[]): string | undefined {
  const kinds = [...groupBy(labels, (label) => label?.kind)].filter(([kind]) => kind !== undefined);
  return kinds[positionOfMost(kinds, ([, some]) => some.length)]?.[0];
}

/** The unit of labels of one kind. `hint` is what their header or a setting says. */
export function unitOfLabels(labels: readonly PeriodLabel[], hint: TimeUnit | undefined): TimeUnit | undefined {
  const most = labels.reduce((highest, { number = 0 }) => Math.max(highest, number), 0);
  const { kind } = labels[0];
  if (kind === 'month' && labels.some(({ tail }) => tail !== undefined)) {
    const [months, tails] = (['number', 'tail'] as const).map(
      (part) => new Set(labels.map((label) => label[part])).size,
    );
    return months >= tails ? MONTH : undefined;
  }
  const stated = labels.find(({ unit }) => unit)?.unit;
  if (stated || kind !== 'month') return stated ?? hint;
  // A year of thirteen periods is neither.
  return hint === WEEK || (most > 13 && most <= 53)
    ? WEEK
    : hint === QUARTER
      ? QUARTER
      : most <= 12
        ? MONTH
        : undefined;
}

/** Whether the numbers beside the names of months are years. In `31-Jan, 28-Feb` they are days. */
export function tailsAreYears(labels: readonly PeriodLabel[]): boolean {
  const tailed = labels.filter(({ tail }) => tail !== undefined);
  const spanOf = (value: (label: PeriodLabel) => number): number => largest(tailed, value) - smallest(tailed, value);
  if (spanOf(({ tail, number }) => 12 * tail! + number!) < tailed.length) return true;
  const areLastDays = tailed.every(({ tail, number }) => tail! >= 28 && Number.isNaN(dayOf(2001, number!, tail! + 1)));
  return !areLastDays && spanOf(({ tail }) => tail!) <= Math.ceil(tailed.length / 12) + 1;
}

/** Fiscal months in their calendar years. The year is taken to start with the month that leaves the fewest gaps. */
export function inCalendarYears(labels: readonly (PeriodLabel | undefined)[]): (PeriodLabel | undefined)[] {
  const fiscal = labels.filter((label): label is PeriodLabel => !!label?.isFiscal);
  const yearOf = ({ year, number }: PeriodLabel, start: number): number =>
    year! - Number(start > 1 && number! >= start);
  const starts = Array.from(
    { length: fiscal.length > 0 ? 12 : 0 },
    (_, at) => ((fiscal[0].number! + 11 - at) % 12) + 1,
  );
  const monthOf =
    (start: number) =>
    (label: PeriodLabel): number =>
      12 * yearOf(label, start) + label.number!;
  const start = starts[positionOfMost(starts, (one) => smallest(fiscal, monthOf(one)) - largest(fiscal, monthOf(one)))];
  return labels.map((label) => (label?.isFiscal ? { ...label, year: yearOf(label, start) } : label));
}

/** Not every calendar is ISO's, so a year has a 53rd week if, and only if, the labels name one. Gives the days to add. */
export function weekShift(labels: readonly PeriodLabel[], year: number): number {
  const long = new Set(labels.flatMap((label) => (label.number === 53 ? label.year! : [])));
  let shift = 0;
  for (let earlier = smallest(labels, (label) => label.year!); earlier < year; earlier++)
    shift += 7 * ((long.has(earlier) ? 53 : 52) - (weekOf(dayOf(earlier + 1, 1, 4)) - weekOf(dayOf(earlier, 1, 4))));
  return shift;
}

/** The first day of a labelled period, or NaN if the label names no particular one. */
export function firstDayOf(label: PeriodLabel, unit: TimeUnit, order: DateOrder): number {
  const { days, number = NaN, tail } = label;
  const year = label.year ?? (tail === undefined ? NaN : fullYear(String(tail).padStart(2, '0')));
  if (days) return days[order];
  if (unit === WEEK) return number >= 0 && number <= 53 ? mondayOf(weekOf(dayOf(year, 1, 4)) + number - 1) : NaN;
  return unit === DAY ? NaN : dayOf(year, unit === QUARTER ? 3 * number - 2 : number, 1);
}
