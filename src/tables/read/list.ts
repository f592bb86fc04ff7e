import { baseOf } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Grid } from '../grid.js';
import { quoted } from '../names.js';
import { listed } from '../words.js';
import { dataRows, type Frame } from './body.js';
import { candidateRows, firstFilled, placeIn } from './cells.js';
import { Keys, RANK } from './layer.js';
import { findHeader, keyColumnsOf, valueColumnsOf, type ListShape } from './list-header.js';
import type { Reading } from './reading.js';
import { unitIn, unitsRowUnder } from './unit-cells.js';

/** The rows of a list as they were read. */
export interface ListRows {
  readonly keys: Keys;
  /** The first key cell of a row, or without one the header. */
  place(position?: number): Place;
}

/**
 * Reads key columns and every column that names a parameter. Undefined if there is nothing to read. A table that is
 * `incidental` may be the planner's own, such as a sheet `Products`, and is passed over if it holds no input.
 */
export function readList(reading: Reading, grid: Grid, shape: ListShape, incidental = false): ListRows | undefined {
  const found = findHeader(reading, grid, shape);
  if (!found) return reportNoHeader(reading, grid, shape, incidental);
  const { row: headerRow, headers } = found;
  const keyColumn = keyColumnsOf(reading, found, shape);
  const [dimensions, keyColumns] = [[...keyColumn.keys()], [...keyColumn.values()]];
  const firstKey = keyColumns.find((column) => column >= 0)!;
  const corner = placeIn(grid, headerRow, firstKey);
  const columns = valueColumnsOf(reading, found, keyColumn, shape);
  const { owner } = shape;
  if (owner && !columns.has(owner)) {
    reading.findings.fail(corner, `It is not clear which column holds ${grid.name}. Head it ${owner.name} or Value.`);
    reading.addRefused(owner, corner);
  }
  if (incidental && columns.size === 0) {
    reading.findings.warn(corner, `${grid.name} is not read: none of its columns is an input of this model.`);
    return undefined;
  }

  const unitsRow = unitsRowUnder(grid, headerRow, keyColumns);
  const valueColumns = [...new Set(columns.values())];
  const frame = { grid, top: headerRow, headerRow, unitsRow, dimensions, keyColumns, valueColumns };
  const { keys, rows } = distinctRows(reading, frame, shape, firstKey);
  const placeOf = (column: number) => (position?: number) =>
    placeIn(grid, position === undefined ? headerRow : rows[position], column);
  for (const [parameter, column] of columns) {
    const place = placeOf(column);
    const inPercent = [
      reading.units.note(headers[column], parameter, place()),
      unitsRow !== undefined &&
        reading.units.note(unitIn(grid.rows[unitsRow][column], true), parameter, placeIn(grid, unitsRow, column)),
    ].includes(true);
    const values = rows.map((row, at) =>
      reading.value(parameter, grid.rows[row][column], grid, () => place(at), inPercent),
    );
    reading.addLayer(parameter, { rank: RANK.cell + dimensions.length, keys, values, place });
  }
  return { keys, place: placeOf(firstKey) };
}

/** The rows whose keys are whole and not repeated. The others are reported. */
function distinctRows(
  reading: Reading,
  frame: Frame,
  shape: ListShape,
  firstKey: number,
): { keys: Keys; rows: number[] } {
  const { grid, dimensions, keyColumns } = frame;
  const defines = dimensions.map((key) => !!shape.defines?.some((one) => one === key || one === baseOf(key)));
  const keys = new Keys(dimensions);
  const rows: number[] = [];
  for (const row of dataRows(reading, frame)) {
    const labels = dimensions.map((key, at) => reading.label(key, grid, row, keyColumns[at], defines[at]));
    if (!labels.every((label) => label !== undefined)) continue;
    const earlier = keys.find(labels);
    if (earlier === undefined) {
      keys.add(labels);
      rows.push(row);
      continue;
    }
    const first = placeIn(grid, rows[earlier], firstKey).cell;
    const message = `${quoted(labels.filter(Boolean).join(', '))} is listed twice: it is also at ${first}. Keep one row, or rename one.`;
    reading.findings.fail(placeIn(grid, row, firstKey), message);
  }
  return { keys, rows };
}

function reportNoHeader(reading: Reading, grid: Grid, { keys }: ListShape, incidental: boolean): undefined {
  const top = candidateRows(grid)[0] ?? 0;
  const wanted = listed(keys.filter((key) => !key.mayBeBlank).map((key) => key.name));
  const mayBePlanners = incidental && !reading.namesAnInput(grid);
  reading.findings[mayBePlanners ? 'warn' : 'fail'](
    placeIn(grid, top, Math.max(0, firstFilled(grid.rows[top]))),
    mayBePlanners
      ? `${grid.name} is not read: it has no header that names ${wanted}.`
      : `${grid.name} needs a header row that names ${wanted}, with one row for each entry below it. Add or correct the header.`,
  );
}
