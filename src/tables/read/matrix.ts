import { baseOf, type Dimension, type Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Grid } from '../grid.js';
import { quoted } from '../names.js';
import { addsUp, dataRows, isTotalLabel } from './body.js';
import { isBlank, placeIn, textOf } from './cells.js';
import { headerOf } from './headers.js';
import { Keys, RANK } from './layer.js';
import type { MatrixFrame } from './matrix-frame.js';
import { readingsOf } from './numbers.js';
import type { Reading } from './reading.js';
import type { Parsed } from './values.js';

const NOTE_HEADER = /^(notes?|comments?|remarks?|description|units?)$/i;

/** Reads a matrix as the thesis prints it: label columns for all indices but one, which runs across. */
export function readMatrix(reading: Reading, grid: Grid, parameter: Parameter, frame: MatrixFrame): void {
  const { headerRows, keyColumns, dimensions, across } = frame;
  const headerRow = headerRows.at(-1)!;
  const defines = (dimension: Dimension): boolean =>
    !!parameter.defines?.some((defined) => defined === dimension || defined === baseOf(dimension));
  const columns = valueColumns(reading, grid, frame);
  const rows = dataRows(reading, { grid, headerRow, keyColumns, dimensions, valueColumns: columns });
  refuseUnheaded(reading, grid, frame, rows);
  const inPercent = headerRows
    .slice(0, -1)
    .some((row) => reading.units.note(headerOf(grid.rows[row][columns[0]]), parameter, placeIn(grid, row, columns[0])));

  const once = (keys: Keys, places: Place[], labels: (string | undefined)[], place: Place): labels is string[] => {
    if (!labels.every((label) => label !== undefined)) return false;
    const earlier = keys.find(labels);
    if (earlier !== undefined) {
      const name = labels.length > 0 ? quoted(labels.join(', ')) : 'The row of values';
      reading.findings.fail(
        place,
        `${name} is listed twice: it is also at ${places[earlier].cell}. Keep one, or rename one.`,
      );
      return false;
    }
    keys.add(labels);
    places.push(place);
    return true;
  };
  const [acrossKeys, acrossPlaces] = [new Keys([across]), [] as Place[]];
  const kept = columns.filter((column) => {
    const label = reading.label(across, grid, headerRow, column, defines(across));
    return once(acrossKeys, acrossPlaces, [label], placeIn(grid, headerRow, column));
  });

  const [rowKeys, rowPlaces] = [new Keys(dimensions), [] as Place[]];
  const keys = new Keys([...dimensions, across]);
  const values: (Parsed | undefined | null)[] = [];
  const keptRows: number[] = [];
  for (const row of rows) {
    const labels = dimensions.map((dimension, at) =>
      reading.label(dimension, grid, row, keyColumns[at], defines(dimension)),
    );
    if (!once(rowKeys, rowPlaces, labels, placeIn(grid, row, keyColumns[0] ?? columns[0]))) continue;
    keptRows.push(row);
    kept.forEach((column, at) => {
      keys.add([...labels, acrossKeys.rows[at][0]]);
      values.push(reading.value(parameter, grid.rows[row][column], grid, () => placeIn(grid, row, column), inPercent));
    });
  }
  const place = (position?: number): Place =>
    position === undefined
      ? placeIn(grid, headerRow, keyColumns[0] ?? frame.acrossColumns[0])
      : placeIn(grid, keptRows[Math.floor(position / kept.length)], kept[position % kept.length]);
  reading.addLayer(parameter, { rank: RANK.cell + keys.dimensions.length, keys, values, place });
}

/** Leaves out a column of totals, and notes beside the table. */
function valueColumns(reading: Reading, grid: Grid, { headerRows, across, acrossColumns }: MatrixFrame): number[] {
  const headerRow = headerRows.at(-1)!;
  const body = grid.rows.slice(headerRow + 1);
  const labels = reading.labels.of(across);
  return acrossColumns.filter((column, at) => {
    const header = grid.rows[headerRow][column];
    if (labels.knows(textOf(header))) return true;
    const place = placeIn(grid, headerRow, column);
    const before = acrossColumns.slice(0, at);
    const sums = (): boolean =>
      body.some((cells) =>
        addsUp(
          reading,
          grid,
          cells[column],
          before.map((other) => cells[other]),
        ),
      );
    const hasNumbers = body.some((cells) => !isBlank(cells[column]) && readingsOf(textOf(cells[column])));
    const apart = at > 0 && column > acrossColumns[at - 1] + 1;
    const kind =
      isTotalLabel(header) && (labels.isDefined || sums())
        ? 'totals'
        : !hasNumbers && (apart || NOTE_HEADER.test(textOf(header)))
          ? 'notes'
          : undefined;
    if (kind)
      reading.findings.warn(place, `The column ${quoted(textOf(header))} is taken as ${kind}, and is not read.`);
    return !kind;
  });
}

/** Numbers within or right beside the matrix that have no label above them would otherwise vanish. */
function refuseUnheaded(reading: Reading, grid: Grid, frame: MatrixFrame, rows: readonly number[]): void {
  const { headerRows, keyColumns, acrossColumns, across } = frame;
  const headerRow = headerRows.at(-1)!;
  for (let column = (keyColumns.at(-1) ?? acrossColumns[0]) + 1; column <= acrossColumns.at(-1)! + 1; column++) {
    if (!isBlank(grid.rows[headerRow][column]) || !rows.some((row) => readingsOf(textOf(grid.rows[row][column]))))
      continue;
    reading.findings.fail(
      placeIn(grid, headerRow, column),
      `This column has numbers but no ${across.name} above them. Type its label, or clear the column.`,
    );
  }
}
