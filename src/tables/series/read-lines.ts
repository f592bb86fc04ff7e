import { isoDate, withoutClock } from '../dates.js';
import type { Dimension, Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import { Assignment } from '../headers/assign.js';
import { findHeader, type ListShape } from '../headers/find.js';
import type { Entry } from '../headers/ledger.js';
import { LIMITS } from '../limits.js';
import { headingOf, quoted } from '../names.js';
import { NOTE, reportExtra, reportRowsAbove } from '../read/body.js';
import { countFilled, faultOf, firstFilled, isBlank, labelOf, placeIn, textOf } from '../read/cells.js';
import { rowsOf } from '../read/find.js';
import { assignColumns, SAMPLE_ROWS } from '../read/list.js';
import { statedFor } from '../read/read-layer.js';
import type { Reading } from '../read/reading.js';
import { RowKey, Stray } from '../read/row-keys.js';
import { isTotalLabel } from '../read/totals.js';
import { unitsRowUnder } from '../units/cells.js';
import { UNIT_WORDS } from '../units/time.js';
import { count, figure, listed } from '../words.js';
import { dayKey, monthKey, yearKey, yearLabel } from './keys.js';
import { LineChecks } from './line-checks.js';
import { Lines } from './lines.js';
import { periodKindOf } from './period-column.js';
import { periodLabel } from './periods.js';
import { addSeries, amountIn, Strays } from './values.js';

/** Reads a list with a period in each line, summing as it goes. False if it has no column of periods. */
export function readLines(reading: Reading, grid: Grid, parameter: Parameter, shape: ListShape): boolean {
  const found = findHeader(reading, grid, shape)!;
  const [key, period] = parameter.index;
  const { keys } = new Assignment(reading, found, shape);
  if (![period, ...period.parts!].some((one) => keys.has(one))) return false;
  const assignment = assignColumns(reading, found, shape);
  const reader = new LineReader(reading, assignment, key, periodKindOf(reading, assignment, key, period));
  const entries = assignment.values.has(parameter) && reader.hasKey(parameter) ? reader.read() : new Map();
  reading.ledger.enter(parameter, assignment, entries);
  return true;
}

interface Target {
  readonly parameter: Parameter;
  readonly column: number;
  readonly lines: Lines;
  sum: number;
}

class LineReader {
  private readonly grid: Grid;
  private readonly rowKey: RowKey;
  private readonly keyColumns: readonly number[];
  /** The column of the period, and those that complete it. */
  private readonly periodColumns: readonly (readonly [Dimension, number])[];
  private readonly targets: readonly Target[];
  private readonly strays: Strays;
  private readonly checks: LineChecks;
  /** By the text of the key's first column, then of its second. */
  private readonly keys = new Map<string, Map<string, string | Stray>>();
  private readonly labels = new Map<string, string | null>();
  private readonly samples = new Map<number, string[]>();
  private lines = 0;

  constructor(
    private readonly reading: Reading,
    private readonly assignment: Assignment,
    private readonly key: Dimension,
    kind: Dimension,
  ) {
    const { grid, row: headerRow, headers } = assignment.found;
    this.grid = grid;
    this.rowKey = new RowKey(reading, grid, key, assignment.keys, false);
    this.keyColumns = this.rowKey.columns.map(([, column]) => column);
    const parts = new Set([kind, ...(kind === dayKey ? [monthKey] : []), yearKey]);
    this.periodColumns = [...parts].flatMap((one) =>
      assignment.keys.has(one) ? [[one, assignment.keys.get(one)!] as const] : [],
    );
    this.targets = [...assignment.values]
      .filter(([{ series }]) => series)
      .map(([parameter, column]) => {
        const place = (row = headerRow): Place => placeIn(grid, row, column);
        const { time, per } = statedFor(reading, headers[column], parameter, place());
        const hint =
          UNIT_WORDS.get(kind.name.toLowerCase()) ?? headers[this.periodColumns[0][1]].stated.time ?? per ?? time;
        return { parameter, column, lines: new Lines({ form: 'list', hint, place }), sum: 0 };
      });
    this.strays = new Strays(reading);
    this.checks = new LineChecks(reading, assignment);
  }

  /** Lines without a key hold for every one, which is refused if some other column may be the key. */
  hasKey({ name }: Parameter): boolean {
    const { reading, assignment, key } = this;
    if (this.keyColumns.length > 0 || reading.labels.of(key).all.length < 2) return true;
    const subject = `${name} has no column for the ${key.name} (or ${listed(key.parts!.map((part) => part.name))})`;
    const place = placeIn(this.grid, assignment.found.row, assignment.free[0] ?? 0);
    if (assignment.free.length === 0) reading.findings.warn(place, `${subject}, so it holds for every one.`);
    else reading.findings.fail(place, `${subject}. Rename the one that it is, or say so in Matches.`);
    return assignment.free.length === 0;
  }

  read(): Map<number, Partial<Entry> | null> {
    const { reading, grid, keyColumns, targets } = this;
    const { row: headerRow } = this.assignment.found;
    const labelColumns = [...keyColumns, this.periodColumns[0][1]];
    const unitsRow = unitsRowUnder(grid, headerRow, labelColumns);
    const dimensions = [...keyColumns.map(() => this.key), this.periodColumns[0][0]];
    const valueColumns = targets.map(({ column }) => column);
    reportRowsAbove(reading, {
      grid,
      top: headerRow,
      headerRow,
      unitsRow,
      keyColumns: labelColumns,
      dimensions,
      valueColumns,
    });

    const limit = grid.isText ? LIMITS.linesInFile : LIMITS.rowsInTable;
    let [row, height] = [-1, 0];
    for (const cells of rowsOf(grid, reading.findings)) {
      if (++row <= (unitsRow ?? headerRow) || firstFilled(cells) < 0) continue;
      this.readLine(cells, row);
      height = row + 1;
      if (this.lines <= limit) continue;
      const message = `${grid.name} has more than ${count(limit, 'line')}. Sum them by week or month first.`;
      reading.findings.fail(placeIn(grid, row, 0), message);
      break;
    }
    this.strays.report();
    this.checks.report();
    for (const { parameter, lines } of targets) {
      lines.extent = { height, rows: this.lines };
      if (parameter.defines || lines.logs.size > 0) addSeries(reading, parameter, lines);
    }
    const entry = (readAs: string, column: number): [number, Partial<Entry>] => [
      column,
      { readAs, sample: () => this.samples.get(column) ?? [] },
    ];
    return new Map([
      ...[...this.rowKey.columns, ...this.periodColumns].map(([{ name }, column]) => entry(name, column)),
      ...targets.map(({ parameter, column }) => entry(parameter.column ?? headingOf(parameter), column)),
    ]);
  }

  private readLine(cells: readonly Cell[], row: number): void {
    const { reading, grid } = this;
    const [key, label] = [this.keyIn(cells), this.labelIn(cells)];
    if (key instanceof Stray || label === null) return this.readOddLine(cells, row, key);
    const width = grid.rows[this.assignment.found.row].length;
    if (cells.length > width && grid.isText && this.overflows(cells, width))
      reportExtra(reading, textOf(cells[width]), placeIn(grid, row, width));
    const isSample = this.lines++ < SAMPLE_ROWS;
    for (const target of this.targets) {
      const { parameter, column, lines } = target;
      const value = amountIn(reading, parameter, cells[column], grid, () => placeIn(grid, row, column));
      lines.add(
        key,
        lines.periodOf(label, () => placeIn(grid, row, this.periodColumns[0][1])),
        value,
        row,
      );
      target.sum += value || 0;
      if (isSample) this.sample(column, Number.isNaN(value) ? '' : figure(value));
    }
    this.checks.see(key, cells, row);
    if (!isSample) return;
    for (const column of this.keyColumns) this.sample(column, labelOf(cells[column]));
    for (const [, column] of this.periodColumns) this.sample(column, withoutClock(textOf(cells[column])));
  }

  /** A spare separator at the end of every line shifts nothing. */
  private overflows(cells: readonly Cell[], width: number): boolean {
    const body = this.grid.rows.slice(this.assignment.found.row + 1, this.assignment.found.row + 20);
    return !isBlank(cells[width]) || body.some((other) => firstFilled(other) >= 0 && other.length <= width);
  }

  private sample(column: number, text: string): void {
    this.samples.set(column, [...(this.samples.get(column) ?? []), text]);
  }

  private keyIn(cells: readonly Cell[]): string | Stray {
    const [first, second] = this.keyColumns;
    if (first === undefined) return '';
    const [outer, inner] = [labelOf(cells[first]), second === undefined ? '' : labelOf(cells[second])];
    let known = this.keys.get(outer);
    if (!known) this.keys.set(outer, (known = new Map()));
    let key = known.get(inner);
    if (key === undefined) known.set(inner, (key = this.rowKey.find(cells)));
    return key;
  }

  /** Null if the cell is blank, faulty or the label of a total. */
  private labelIn(cells: readonly Cell[]): string | null {
    const texts = this.periodColumns.map(([, column]) => {
      const cell = cells[column];
      return typeof cell === 'object' && cell && 'serial' in cell
        ? Math.floor(cell.serial)
        : withoutClock(textOf(cell));
    });
    const id = texts.length === 1 ? `${typeof texts[0] === 'number' ? '@' : ''}${texts[0]}` : texts.join('\0');
    let label = this.labels.get(id);
    if (label === undefined) {
      const [own, ...rest] = texts.map((text, at) => {
        const [kind, column] = this.periodColumns[at];
        if (typeof text === 'number') return isoDate(text);
        return kind === yearKey && at > 0 ? yearLabel(this.assignment.found.headers[column].text, text) : text;
      });
      const isWhole = !!(periodLabel(own)?.year ?? periodLabel(own)?.days);
      const isOdd = own === '' || !!faultOf(own) || isTotalLabel(own, true) || (!isWhole && rest.includes(''));
      this.labels.set(id, (label = isOdd ? null : [...(isWhole ? [] : rest.toReversed()), own].join(' ')));
    }
    return label;
  }

  /** A repeated header, a total, a note, or a line with a fault. */
  private readOddLine(cells: readonly Cell[], row: number, key: string | Stray): void {
    const { grid, targets } = this;
    const { findings } = this.reading;
    const labelColumns = [...this.keyColumns, ...this.periodColumns.map(([, column]) => column)];
    const header = grid.rows[this.assignment.found.row];
    const [start, [{ column: amount, sum }]] = [firstFilled(cells), targets];
    const isEmpty = (column: number): boolean => isBlank(cells[column]);
    if ([...labelColumns, ...targets.map(({ column }) => column)].every(isEmpty)) return;
    if (labelColumns.every((column) => labelOf(cells[column]) === (grid.matched?.[column] ?? textOf(header[column]))))
      return;

    const isSum = labelColumns.every(isEmpty) && Math.abs(this.reading.number(cells[amount], grid) - sum) <= 2e-3 * sum;
    const worded = labelColumns.find((column) => isTotalLabel(cells[column], !this.keyColumns.includes(column)));
    const lone = countFilled(cells) === 1 && key instanceof Stray ? textOf(cells[start]) : '';
    if (isSum || worded !== undefined)
      findings.warn(
        placeIn(grid, row, worded ?? amount),
        `This row is taken as a total or summary of ${grid.name}, and is not read.`,
      );
    else if (NOTE.test(lone) || /\p{L}/u.test(lone))
      findings.warn(placeIn(grid, row, start), `${quoted(lone)} is taken as a note in ${grid.name}, and is not read.`);
    else if (key instanceof Stray) this.strays.add(key, () => placeIn(grid, row, key.column));
    else {
      const [{ name }, column] =
        this.periodColumns.find(([, at]) => isEmpty(at) || faultOf(cells[at])) ?? this.periodColumns[0];
      const message = faultOf(cells[column]) ?? `This row has no ${name}. Type it in every row, or clear the row.`;
      this.strays.add(new Stray('', column, message), () => placeIn(grid, row, column));
    }
  }
}
