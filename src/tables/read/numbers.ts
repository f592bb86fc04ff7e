import type { Cell, Grid } from '../grid.js';
import { CURRENCY_CODES, currencyCalled } from '../units/currency.js';
import { candidateRows } from './cells.js';

export type Mark = '.' | ',';

/** What a piece of text means under each decimal mark: NaN where it is no number that way. */
export interface Readings {
  readonly '.': number;
  readonly ',': number;
  readonly percent: boolean;
  readonly currency?: string;
}

export interface NumberRead {
  readonly value: number;
  readonly percent: boolean;
  readonly currency?: string;
}

const PLAIN = /^-?\d+(\.\d+)?$/;
const SPACE = "[\\s'’]";
const digits = (group: string, mark: string): RegExp =>
  new RegExp(
    `^(\\d+|[1-9]\\d{0,2}((${group})\\d{3})+|[1-9]\\d{0,2}(${SPACE}\\d{3})+|[1-9]\\d?((${group})\\d{2})+(${group})\\d{3})?` +
      `(${mark}\\d*)?(e[-+]?\\d+)?$`,
    'i',
  );
const SHAPES = { '.': digits(',', '\\.'), ',': digits('\\.', ',') };
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const SIGN = `(?:US|CA?|AU?|R)\\$|\\p{Sc}|${CURRENCY_CODES.join('|')}`;
const CURRENCY = new RegExp(`^(${SIGN})\\s*|\\s*(${SIGN})$`, 'u');

/** Reads `1.234,5`, `$1,200`, `97.5 %`, `(12)` and `1 234`. Undefined if the text is no number under either mark. */
export function readingsOf(text: string): Readings | undefined {
  if (text.length > 60 || !/[\d０-９]/.test(text)) return undefined;
  const narrow = text.replace(FULL_WIDTH, (char) => char.normalize('NFKC'));
  let rest = narrow.trim().replace(/^'/, '').replace(/^[−–]/, '-');
  let sign = 1;
  const strip = (pattern: RegExp): boolean => rest !== (rest = rest.replace(pattern, '$1'));
  if (strip(/^\((.*)\)$/) || strip(/^-\s*()/) || strip(/(\d)-$/)) sign = -1;
  else strip(/^\+()/);
  const dollars = /^(US\$|[$£])/.test(rest);
  const currency = currencyCalled(CURRENCY.exec(rest)?.[0].trim() ?? '');
  rest = rest.replace(CURRENCY, '');
  if (sign === 1 && strip(/^-()/)) sign = -1;
  const percent = strip(/\s*%()$/);
  const under = (mark: Mark): number => {
    if (!/^[.,]?\d/.test(rest) || !SHAPES[mark].test(rest)) return NaN;
    const plain = rest.replace(mark === '.' ? /[,\s'’]/g : /[.\s'’]/g, '').replace(',', '.');
    return (
      (sign * Number(percent && !/e/i.test(plain) ? `${plain}e-2` : plain)) / (percent && /e/i.test(plain) ? 100 : 1)
    );
  };
  const point = under('.');
  const comma = dollars && !Number.isNaN(point) && rest.includes(',') ? NaN : under(',');
  return Number.isNaN(point) && Number.isNaN(comma) ? undefined : { '.': point, ',': comma, percent, currency };
}

/** Settles text such as `1,234` from the other numbers in the input, and never by a guess. */
export class DecimalMarks {
  private readonly evidence = new Map<Grid, Set<Mark>>();
  private readonly settled = new Map<Grid, Mark | 'both' | 'neither'>();

  /** What the planner has set. */
  stated: Mark | undefined;

  /** `headsLabels` tells the header of a label column: the label `1.1` says nothing about numbers. */
  constructor(
    private readonly grids: readonly Grid[],
    private readonly headsLabels: (cell: Cell) => boolean = () => false,
  ) {}

  /** The number, or the two numbers that it might be. */
  read(text: string, grid: Grid): NumberRead | { either: [number, number] } | undefined {
    // Most text is this simple: it has no point followed by exactly three digits.
    if (PLAIN.test(text) && text.at(-4) !== '.') return { value: Number(text), percent: false };
    const readings = readingsOf(text);
    if (!readings) return undefined;
    const { '.': point, ',': comma, ...rest } = readings;
    if (Number.isNaN(comma) || point === comma) return { value: point, ...rest };
    if (Number.isNaN(point)) return { value: comma, ...rest };
    const mark = this.stated ?? this.markFor(text, grid);
    return mark ? { value: readings[mark], ...rest } : { either: [point, comma] };
  }

  /** Whether a cell such as `1.234` is read as a decimal with nothing at all to go by. */
  assumesPoint(cell: Cell | undefined, grid: Grid): boolean {
    if (typeof cell !== 'string' || grid.decimalMark || this.stated || !/\.\d{3}(?!\d)/.test(cell)) return false;
    return !Number.isNaN(readingsOf(cell)?.[','] ?? NaN) && this.shownFor(grid) === 'neither';
  }

  private shownFor(grid: Grid): Mark | 'both' | 'neither' {
    let shown = this.settled.get(grid);
    if (shown) return shown;
    let marks = this.marksIn(grid);
    // A file with commas between its values says nothing about one with semicolons.
    const alike = this.grids.filter(({ decimalMark }) => !grid.decimalMark || decimalMark === grid.decimalMark);
    if (marks.size === 0) marks = new Set(alike.flatMap((other) => [...this.marksIn(other)]));
    shown = marks.size === 1 ? [...marks][0] : marks.size === 0 ? 'neither' : 'both';
    this.settled.set(grid, shown);
    return shown;
  }

  private markFor(text: string, grid: Grid): Mark | undefined {
    const shown = this.shownFor(grid);
    const hasPoint = text.includes('.');
    if (shown === 'neither') return hasPoint && grid.decimalMark !== ',' && !/€|EUR/.test(text) ? '.' : undefined;
    // Where the file's own convention is the point, a stray decimal comma does not make 1.234 a thousand.
    if (shown === 'both' || (shown === ',' && hasPoint && grid.decimalMark === '.')) return undefined;
    return shown;
  }

  private marksIn(grid: Grid): Set<Mark> {
    let marks = this.evidence.get(grid);
    if (marks) return marks;
    this.evidence.set(grid, (marks = new Set()));
    const header = candidateRows(grid).find((row) => grid.rows[row].some(this.headsLabels)) ?? -1;
    const isLabel = grid.rows[header]?.map(this.headsLabels) ?? [];
    for (const row of grid.rows) {
      if (row === grid.rows[header]) continue;
      for (let column = 0; column < row.length; column++) {
        const cell = row[column];
        if (
          isLabel[column] ||
          typeof cell !== 'string' ||
          !(cell.includes(',') || (!marks.has('.') && cell.includes('.')))
        )
          continue;
        const readings = readingsOf(cell);
        if (readings && Number.isNaN(readings[','])) marks.add('.');
        if (readings && Number.isNaN(readings['.'])) marks.add(',');
      }
    }
    return marks;
  }
}
