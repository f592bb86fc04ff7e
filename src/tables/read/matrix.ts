import { baseOf, type Dimension, type Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Grid } from '../grid.js';
import { LIMITS } from '../limits.js';
import { quoted } from '../names.js';
import { dataRows } from './body.js';
import { filledRows, firstFilled, isBlank, placeIn, textOf } from './cells.js';
import { headerOf, namesKey } from './headers.js';
import { Keys, RANK } from './layer.js';
import type { MatrixFrame } from './matrix-frame.js';
import type { Reading } from './reading.js';
import { withoutTotals } from './totals.js';
import { unitIn, unitsRowUnder, withoutUnit } from './unit-cells.js';
import type { Parsed } from './values.js';

const NOTE_HEADER = /^(notes?|comments?|remarks?|description|units?)$/i;

/** Reads a matrix as the thesis prints it: label columns for all indices but one, which runs across. */
export function readMatrix(reading: Reading, grid: Grid, parameter: Parameter, frame: MatrixFrame): void {
  const { headerRows, keyColumns, dimensions, across } = frame;
  const [top, headerRow] = [headerRows[0], headerRows.at(-1)!];
  const defines = (dimension: Dimension): boolean =>
    !!parameter.defines?.some((defined) => defined === dimension || defined === baseOf(dimension));
  if (filledRows(grid) * frame.acrossColumns.length > LIMITS.cellsInMatrix) {
    const limit = LIMITS.cellsInMatrix.toLocaleString('en-US');
    const corner = placeIn(grid, headerRow, frame.acrossColumns[0]);
    reading.findings.fail(corner, `${grid.name} spans more than ${limit} cells. Give its filled cells as a list.`);
    return reading.addRefused(parameter, corner);
  }
  const unitsRow = unitsRowUnder(grid, headerRow, keyColumns);
  const valueColumns = withoutNotes(reading, grid, frame);
  const rows = dataRows(reading, { grid, top, headerRow, unitsRow, keyColumns, dimensions, valueColumns });

  const labelled = {
    ...grid,
    rows: grid.rows.with(
      headerRow,
      grid.rows[headerRow].map((cell) => (reading.labels.of(across).knows(textOf(cell)) ? cell : withoutUnit(cell))),
    ),
  };
  const acrossKeys = new DistinctKeys(reading, [across]);
  const columns = dataColumns(reading, grid, frame, valueColumns, rows).filter((column) =>
    acrossKeys.add(
      [reading.label(across, labelled, headerRow, column, defines(across))],
      placeIn(grid, headerRow, column),
    ),
  );
  const allInPercent = noteCaptions(reading, grid, parameter, headerRow, columns[0]);
  const inPercent = columns.map((column) => {
    const units = [headerRow, unitsRow ?? -1].map((row) =>
      reading.units.note(unitIn(grid.rows[row]?.[column], row === unitsRow), parameter, placeIn(grid, row, column)),
    );
    return allInPercent || units.includes(true);
  });

  const rowKeys = new DistinctKeys(reading, dimensions);
  const keys = new Keys([...dimensions, across]);
  const values: (Parsed | undefined | null)[] = [];
  const keptRows = rows.filter((row) => {
    const labels = dimensions.map((key, at) => reading.label(key, grid, row, keyColumns[at], defines(key)));
    if (!rowKeys.add(labels, placeIn(grid, row, keyColumns[0] ?? frame.acrossColumns[0]))) return false;
    columns.forEach((column, at) => {
      keys.add([...labels, acrossKeys.keys.rows[at][0]]);
      const place = (): Place => placeIn(grid, row, column);
      values.push(reading.value(parameter, grid.rows[row][column], grid, place, inPercent[at]));
    });
    return true;
  });
  const place = (position?: number): Place =>
    position === undefined
      ? placeIn(grid, headerRow, keyColumns[0] ?? frame.acrossColumns[0])
      : placeIn(grid, keptRows[Math.floor(position / columns.length)], columns[position % columns.length]);
  reading.addLayer(parameter, { rank: RANK.cell + keys.dimensions.length, keys, values, place });
}

/** The labels along one side of a matrix. */
class DistinctKeys {
  readonly keys: Keys;
  private readonly places: Place[] = [];

  constructor(
    private readonly reading: Reading,
    dimensions: readonly Dimension[],
  ) {
    this.keys = new Keys(dimensions);
  }

  /** False for labels that are faulty or repeated, which is reported. */
  add(labels: (string | undefined)[], place: Place): labels is string[] {
    if (!labels.every((label) => label !== undefined)) return false;
    const earlier = this.keys.find(labels);
    if (earlier === undefined) {
      this.keys.add(labels);
      this.places.push(place);
      return true;
    }
    const name = labels.length > 0 ? quoted(labels.join(', ')) : 'The row of values';
    const message = `${name} is listed twice: it is also at ${this.places[earlier].cell}. Keep one, or rename one.`;
    this.reading.findings.fail(place, message);
    return false;
  }
}

/** A matrix states its unit in the caption over its values, or in its title. Returns whether that is a percentage. */
function noteCaptions(reading: Reading, grid: Grid, parameter: Parameter, headerRow: number, column: number): boolean {
  let inPercent = false;
  grid.rows.slice(0, headerRow).forEach((cells, row) => {
    const filled = [...cells.keys()].filter((at) => !isBlank(cells[at]));
    const at = filled.length === 1 ? filled[0] : column;
    const caption = headerOf(cells[at]);
    // The letter in `Warehouses (w)` is an index, not weeks.
    if (!namesKey(caption, parameter) && reading.units.note(caption, parameter, placeIn(grid, row, at)))
      inPercent = true;
  });
  return inPercent;
}

function withoutNotes(reading: Reading, grid: Grid, { headerRows, across, acrossColumns }: MatrixFrame): number[] {
  const headerRow = headerRows.at(-1)!;
  const body = grid.rows.slice(headerRow + 1).filter((cells) => firstFilled(cells) >= 0);
  return acrossColumns.filter((column, at) => {
    const header = textOf(grid.rows[headerRow][column]);
    const apart = at > 0 && column > acrossColumns[at - 1] + 1;
    if (!(apart || NOTE_HEADER.test(header)) || reading.labels.of(across).knows(header)) return true;
    if (body.some((cells) => reading.isNumeric(cells[column], grid))) return true;
    const message = `The column ${quoted(header)} is taken as notes, and is not read.`;
    reading.findings.warn(placeIn(grid, headerRow, column), message);
    return false;
  });
}

/** Leaves out totals. Other numbers in or right beside the matrix with no label above them would vanish unseen. */
function dataColumns(
  reading: Reading,
  grid: Grid,
  { headerRows, keyColumns, acrossColumns, across }: MatrixFrame,
  headed: readonly number[],
  rows: readonly number[],
): number[] {
  const headerRow = headerRows.at(-1)!;
  const isUnheaded = (column: number): boolean => isBlank(grid.rows[headerRow][column]);
  const hasNumbers = new Set<number>();
  const [first, last] = [(keyColumns.at(-1) ?? acrossColumns[0]) + 1, acrossColumns.at(-1)! + 1];
  for (const row of rows) {
    for (let column = first; column <= last && column < grid.rows[row].length; column++)
      if (isUnheaded(column) && reading.isNumeric(grid.rows[row][column], grid)) hasNumbers.add(column);
  }
  const columns = withoutTotals(reading, {
    grid,
    noun: 'column',
    lines: [...headed, ...hasNumbers].sort((a, b) => a - b),
    keys: [headerRow],
    dimensions: [across],
    positions: rows,
    cell: (column, row) => grid.rows[row][column],
    place: (column, row) => placeIn(grid, row, column),
  });
  for (const column of columns.filter(isUnheaded)) {
    const message = `This column has numbers but no ${across.name} above them. Type its label, or clear the column.`;
    reading.findings.fail(placeIn(grid, headerRow, column), message);
  }
  return columns.filter((column) => !isUnheaded(column));
}
