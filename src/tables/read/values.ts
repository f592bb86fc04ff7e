import { daysMeant, eitherDate, isNoDate, type DateOrder } from '../dates.js';
import type { NumberKind, Parameter, ValueType } from '../declare.js';
import type { Cell, Grid } from '../grid.js';
import { fold, headingOf, quoted } from '../names.js';
import { textBeside } from '../number-format.js';
import { couldBeIn, measureOf } from '../units/measure.js';
import { timeUnitOf, unitOf, type Stated } from '../units/stated.js';
import { figure, listed } from '../words.js';
import { faultOf, isBlank, isFormatted, labelOf, textOf } from './cells.js';
import type { DecimalMarks, NumberRead } from './numbers.js';

export type Parsed = number | string | boolean;

/** A cell that cannot be used. */
export class Refusal {
  /** `isGeneral`: the same fix mends every such cell of the table, so only the first is reported. */
  constructor(
    readonly message: string,
    readonly isGeneral = false,
  ) {}
}

/** `-` and `n/a` say that there is no value, which is not the same as 0. */
export function isPlaceholder(cell: Cell | undefined): boolean {
  return typeof cell === 'string' && cell.length < 12 && /^\s*([-–—]+|n\/a|n\.a\.?|na|null)\s*$/i.test(cell);
}

/** As a label, `NA` is North America. */
export function isNoLabel(cell: Cell | undefined): boolean {
  return isPlaceholder(cell) && textOf(cell) !== 'NA';
}

const YES = new Set(['true', 'yes', 'y', '1', 'on', 'x', 'wahr', 'vrai', 'verdadero', 'ja']);
const NO = new Set(['false', 'no', 'n', '0', 'off', 'falsch', 'faux', 'falso', 'nein']);
const LOOKS_LIKE_A_DATE =
  /^(\d{1,4}[-/.]\d{1,2}([-/.]\d{1,4})?|\d{1,2}[-. ]+[a-z]{3}\b.*|[a-z]{3}[- ]\d{1,4}|\d+:\d\d.*)$/i;

export interface CellContext {
  readonly grid: Grid;
  readonly marks: DecimalMarks;
  /** The header says that the values are percentages. */
  readonly inPercent?: boolean;
  /** Whether other cells under that header show that 0.5 is half a percent. */
  hasWholePercents?(): boolean;
  /** The order of the table's dates, if it is known. */
  dateOrder?(): DateOrder | undefined;
  /** Told of a unit in the cell or in its format. Without it, a unit of time in a cell is refused. */
  onUnit?(stated: Stated): void;
}

/** A cell's value as the parameter's type. Undefined for a blank. */
export function parseCell(
  cell: Cell | undefined,
  parameter: Parameter,
  context: CellContext,
): Parsed | Refusal | undefined {
  const { type } = parameter;
  if (isBlank(cell) || (type.kind === 'text' ? isNoLabel(cell) : isPlaceholder(cell))) return undefined;
  const fault = faultOf(cell);
  if (fault) return new Refusal(fault);
  const name = headingOf(parameter);
  if (type.kind === 'text') return labelOf(cell);
  if (type.kind === 'date') return dateIn(textOf(cell), name, context);
  if (type.kind === 'unit') {
    const unit = timeUnitOf(textOf(cell))?.name;
    return unit ?? new Refusal(`${name} cannot be ${quoted(textOf(cell))}. Type ${listed(type.options, 'or')}.`);
  }
  if (type.kind === 'flag') {
    const word = fold(textOf(cell));
    return (
      YES.has(word) || (NO.has(word) ? false : new Refusal(`${name} is ${quoted(textOf(cell))}. Type TRUE or FALSE.`))
    );
  }
  if (type.kind === 'choice') {
    const bare = (word: string): string => fold(word).replaceAll('-', '');
    const option = type.options.find((candidate) => bare(candidate) === bare(textOf(cell)));
    return option ?? new Refusal(`${name} cannot be ${quoted(textOf(cell))}. Type ${listed(type.options, 'or', 20)}.`);
  }
  const number = numberIn(cell, parameter, context);
  if (number instanceof Refusal) return number;
  if (type.kind === 'level') return serviceLevel(number.value, number.percent);
  if (!context.inPercent || number.percent || number.value === 0) return inRange(number.value, name, type);
  if (number.value > 1 || context.hasWholePercents?.()) return inRange(number.value / 100, name, type);
  const share = figure(100 * number.value);
  return new Refusal(
    `Under a % header, ${number.value} could mean ${number.value}% or ${share}%. Type it with a % sign.`,
  );
}

function dateIn(text: string, name: string, { dateOrder }: CellContext): number | Refusal | undefined {
  if (isNoDate(text)) return undefined;
  // With two digits for the year, this stands for "never".
  const days = daysMeant(/^(31\W(dec|12)|12\W31)\W99$/i.test(text) ? '2099-12-31' : text);
  if (!days) return new Refusal(`${name} must be a date, but this is ${quoted(text)}. Type one such as 2026-03-02.`);
  if (days['day-first'] === days['month-first']) return days['day-first'];
  const order = dateOrder?.();
  if (order && !Number.isNaN(days[order])) return days[order];
  if (!Object.values(days).some(Number.isNaN)) return new Refusal(eitherDate(text, days), true);
  const message = `${quoted(text)} has its day and month in another order than the other dates. Write all as in 2026-03-02.`;
  return new Refusal(message, true);
}

/** `2 wks` as the number and the unit. Undefined unless it is just that. */
export function withUnit(text: string): { number: string; stated: Stated } | undefined {
  // Also ISO 8601's P28D, Business Central's <4W>, and an interval such as 28 00:00:00.
  const plain = text.replace(/^(?:P|<)(\d+[DW])>?$/, '$1').replace(/^(\d+)( days?,?)? 0?0:00:00$/, '$1 days');
  const [, number, unit] = /^([^\p{L}/]*\d[^\p{L}/]*?)\s*([\p{L}/].*)$/u.exec(plain) ?? [];
  const stated = number === undefined ? undefined : unitOf(unit);
  return stated && { number, stated };
}

function numberIn(cell: NonNullable<Cell>, parameter: Parameter, context: CellContext): NumberRead | Refusal {
  if (typeof cell === 'number') return { value: cell, percent: false };
  if (typeof cell === 'object' && 'fraction' in cell) return { value: cell.fraction, percent: true };
  const { marks, grid, onUnit } = context;
  const name = headingOf(parameter);
  if (isFormatted(cell)) {
    const beside = textBeside(cell);
    const stated = unitOf(beside);
    if (stated) onUnit?.(stated);
    else if (measureOf(parameter).kind === 'time' && /\p{L}/u.test(beside) && !/^periods?$/i.test(beside))
      return new Refusal(`The format of this cell shows the unit ${quoted(beside)}. Make it days, weeks or months.`);
    return { value: cell.number, percent: false };
  }
  const text = textOf(cell);
  let read = typeof cell === 'string' ? marks.read(text, grid) : undefined;
  const measured = read || !onUnit ? undefined : withUnit(text);
  if (measured && couldBeIn(parameter, measured.stated)) read = marks.read(measured.number, grid);
  if (read && 'value' in read) {
    if (measured || read.currency) onUnit?.({ ...(read.currency && { currency: read.currency }), ...measured?.stated });
    return read;
  }
  if (read) {
    const [point, comma] = read.either;
    return new Refusal(
      `${quoted(text)} could mean ${point} or ${comma}. Retype it as a number, or set DecimalMark to point or comma in Settings.`,
    );
  }
  if (typeof cell === 'object' || LOOKS_LIKE_A_DATE.test(text)) {
    return new Refusal(
      `${name} must be a number, but this is a date or a clock time (${text}). Excel may have turned what you typed into one: ` +
        'format the cell as Number and type it again.',
    );
  }
  const isTime = onUnit && measureOf(parameter).kind === 'time';
  const fix = isTime
    ? 'Type one, with a unit such as days or weeks if you like'
    : 'Type the number alone, without a unit';
  return new Refusal(`${name} must be a number, but this is ${quoted(text)}. ${fix}.`);
}

function serviceLevel(value: number, percent: boolean): number | Refusal {
  const level = percent || value <= 1 ? value : Number((value / 100).toPrecision(15));
  if (level >= 0.5 && level < 1) return level;
  if (level === 1)
    return new Refusal('A service level of 100% needs endless stock. Type one just below it, such as 99.9%.');
  const shown = percent ? `${figure(100 * value)}%` : figure(value);
  const cause =
    !percent && value > 1 && value <= 5
      ? 'It looks like a safety factor, which belongs under SafetyFactor.'
      : level > 0 && level < 0.5
        ? `It may be the risk of a stock-out; the service level is then ${figure(100 * (1 - level))}%.`
        : 'Type it as 0.975, 97.5% or 97.5.';
  return new Refusal(`A service level runs from 50% to below 100%, but this is ${shown}. ${cause}`);
}

/** Larger numbers are typing slips or damage, and their squares would overflow. */
const LARGEST = 1e30;

function inRange(value: number, name: string, type: ValueType & { kind: NumberKind }): number | Refusal {
  const { kind, min = -Infinity, above = -Infinity, max = Infinity } = type;
  if (!(Math.abs(value) <= LARGEST)) return new Refusal(`${name} is too large to be real. Type the right value.`);
  if (kind === 'whole' && !Number.isInteger(value)) return new Refusal(`${name} is ${value}. Type a whole number.`);
  if (value < min)
    return new Refusal(
      `${name} is ${value}, but cannot be ${min === 0 ? 'negative' : `below ${min}`}. Type ${min} or more.`,
    );
  if (value <= above) return new Refusal(`${name} is ${value}. Type a number above ${above}.`);
  if (value <= max) return value + 0;
  if (kind !== 'fraction') return new Refusal(`${name} is ${value}. Type at most ${max}.`);
  const hint = value <= 100 * max ? ` If you meant ${value}%, type it with the % sign.` : '';
  return new Refusal(
    `${name} is ${figure(100 * value)}%, but can be at most ${figure(100 * max)}%. Type a smaller share.${hint}`,
  );
}
