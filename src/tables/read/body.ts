import type { Dimension } from '../declare.js';
import type { Cell, Grid } from '../grid.js';
import { fold, quoted } from '../names.js';
import { firstFilled, isBlank, placeIn, textOf } from './cells.js';
import type { Reading } from './reading.js';

const TOTAL = /^((grand|sub)[- ]?)?(totals?|sum|summe|gesamt|合计|总计):?$/i;
const NOTE = /^((notes?|sources?|nb|comments?|exported|generated|printed)\b.*[: ]|[#*] ?\p{L}+ )/iu;

export function isTotalLabel(cell: Cell | undefined): boolean {
  return typeof cell === 'string' && cell.length < 20 && TOTAL.test(cell.trim());
}

/** Where a table's cells are within its grid. */
export interface Frame {
  readonly grid: Grid;
  readonly headerRow: number;
  readonly keyColumns: readonly number[];
  readonly dimensions: readonly Dimension[];
  readonly valueColumns: readonly number[];
}

/** Whether `total` is the sum of `parts`, give or take the rounding of what is shown. */
export function addsUp(
  reading: Reading,
  grid: Grid,
  total: Cell | undefined,
  parts: readonly (Cell | undefined)[],
): boolean {
  const numberIn = (cell: Cell | undefined): number => {
    const read = typeof cell === 'number' ? { value: cell } : reading.marks.read(textOf(cell), grid);
    return read && 'value' in read ? read.value : NaN;
  };
  const sum = parts.reduce<number>((soFar, cell) => soFar + (numberIn(cell) || 0), 0);
  return sum !== 0 && Math.abs(numberIn(total) - sum) <= 1e-3 * Math.abs(sum);
}

/** The rows below the header that hold data: not blank rows, repeated headers, totals or notes. */
export function dataRows(reading: Reading, frame: Frame): number[] {
  const { grid, headerRow, keyColumns, valueColumns } = frame;
  const columns = [...keyColumns, ...valueColumns];
  const header = columns.map((column) => fold(textOf(grid.rows[headerRow][column])));
  const firstHeader = grid.rows[headerRow][columns[0]];
  const rows: number[] = [];
  for (let row = headerRow + 1; row < grid.rows.length; row++) {
    const cells = grid.rows[row];
    if (columns.every((column) => isBlank(cells[column]))) continue;
    const repeatsHeader =
      cells[columns[0]] === firstHeader && columns.every((column, at) => fold(textOf(cells[column])) === header[at]);
    if (!repeatsHeader) rows.push(row);
  }
  dropNotes(reading, frame, rows);
  if (grid.origin === 'file') refuseOverflow(reading, frame, rows);
  return withoutTotals(reading, frame, rows);
}

/** A note is a lone piece of text at the foot of the table, set off by a blank row or worded as a note. */
function dropNotes(reading: Reading, frame: Frame, rows: number[]): void {
  const { grid, keyColumns, valueColumns, dimensions } = frame;
  const columns = [...keyColumns, ...valueColumns];
  const loneText = (row: number): string | undefined => {
    const filled = columns.filter((column) => !isBlank(grid.rows[row][column]));
    const cell = grid.rows[row][filled[0]];
    const known = (text: string): boolean => dimensions.some((dimension) => reading.labels.of(dimension).knows(text));
    return filled.length === 1 && typeof cell === 'string' && /\p{L}/u.test(cell) && !known(cell)
      ? cell.trim()
      : undefined;
  };
  let start = rows.length;
  while (columns.length > 1 && start > 1 && loneText(rows[start - 1]) !== undefined) start--;
  // In a list that is mostly bare labels, a bare label is no note.
  const setOff = (at: number): boolean => rows[at] > rows[at - 1] + 1 && loneText(rows[0]) === undefined;
  while (start < rows.length && !setOff(start) && !NOTE.test(loneText(rows[start])!)) start++;
  for (const row of rows.splice(start)) {
    const place = placeIn(grid, row, firstFilled(grid.rows[row]));
    reading.findings.warn(place, `${quoted(loneText(row)!)} is taken as a note below ${grid.name}, and is not read.`);
  }
}

/** In a CSV file, a number past the last header means that a separator inside a value has shifted the row. */
function refuseOverflow(reading: Reading, { grid, headerRow }: Frame, rows: readonly number[]): void {
  const width = grid.rows[headerRow].length;
  for (const row of rows) {
    if (grid.rows[row].length <= width || !/^[-\d.,%]*$/.test(textOf(grid.rows[row][width]))) continue;
    // A spare separator at the end of every row shifts nothing.
    if (isBlank(grid.rows[row][width]) && rows.every((other) => grid.rows[other].length > width)) return;
    reading.findings.fail(
      placeIn(grid, row, width),
      'This row has more values than the header has columns. Put quotes round any value that holds a separator, or add the header.',
    );
  }
}

function withoutTotals(reading: Reading, frame: Frame, rows: readonly number[]): number[] {
  const { grid, keyColumns, valueColumns, dimensions } = frame;
  const kept: number[] = [];
  let groupStart = 0;
  for (const row of rows) {
    const cells = grid.rows[row];
    const isLast = row === rows.at(-1);
    const at = keyColumns.findIndex((column) => isTotalLabel(cells[column]));
    const unlabelled =
      isLast && kept.length > 1 && keyColumns.length > 0 && keyColumns.every((column) => isBlank(cells[column]));
    const labels = at >= 0 ? reading.labels.of(dimensions[at]) : undefined;
    if (labels ? labels.knows(textOf(cells[keyColumns[at]])) : !unlabelled) {
      kept.push(row);
      continue;
    }
    const sums = (parts: number[]): boolean =>
      valueColumns.some((column) =>
        addsUp(
          reading,
          grid,
          cells[column],
          parts.map((part) => grid.rows[part][column]),
        ),
      );
    const empty = valueColumns.every((column) => isBlank(cells[column]));
    const place = placeIn(grid, row, keyColumns[Math.max(at, 0)]);
    if (labels?.isDefined || (labels && empty && isLast) || sums(kept.slice(groupStart)) || (isLast && sums(kept))) {
      reading.findings.warn(place, `This row is taken as a total of ${grid.name}, and is not read.`);
      groupStart = kept.length;
    } else if (labels && isLast && kept.length > 0) {
      const name = dimensions[at].name;
      reading.findings.fail(
        place,
        `This looks like a totals row, but is not the sum of those above. Delete it or, if it is a real ${name}, move it up.`,
      );
    } else {
      kept.push(row);
    }
  }
  return kept;
}
