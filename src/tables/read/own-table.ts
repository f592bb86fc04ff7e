import type { Parameter } from '../declare.js';
import type { Grid } from '../grid.js';
import { columnNames } from '../names.js';
import { listed } from '../words.js';
import { candidateRows, countFilled, firstFilled, isBlank, placeIn } from './cells.js';
import { headerOf, mentions, namesDimension, namesKey, type Header } from './headers.js';
import { RANK, singleValue } from './layer.js';
import { findHeader, type ListShape } from './list-header.js';
import { readList } from './list.js';
import { frameMatrix } from './matrix-frame.js';
import { readMatrix } from './matrix.js';
import type { Reading } from './reading.js';
import { unitsRowUnder } from './unit-cells.js';

const namesValues = (header: Header, parameter: Parameter): boolean =>
  mentions(header, ['Value', ...columnNames(parameter)]);

/**
 * A planner's sheet that happens to be called `Model` is not that setting, and a name that they put on one column
 * of a list, for their own formulas, is not a second table.
 */
export function couldHold(grid: Grid, { index, list }: Parameter): boolean {
  const filled = candidateRows(grid).map((row) => countFilled(grid.rows[row]));
  if (list && grid.origin === 'name') return filled.length < 2 || filled.some((cells) => cells > 1) || isHeaded(grid);
  const isSheet = grid.origin === 'sheet' || grid.origin === 'table';
  return index.length > 0 || !isSheet || filled.reduce((sum, cells) => sum + cells, 0) <= 2;
}

/** One value under a caption. */
function isHeaded(grid: Grid): boolean {
  const rows = candidateRows(grid).map((row) => grid.rows[row]);
  return rows.length === 2 && typeof rows[0][firstFilled(rows[0])] === 'string';
}

/** Reads the table that is named after a parameter, in whichever of the three shapes it has. */
export function readOwnTable(reading: Reading, found: Grid, parameter: Parameter): void {
  const grid = withKeyHeader(found, parameter);
  const filled = candidateRows(grid).flatMap((row) =>
    grid.rows[row].flatMap((cell, column) => (isBlank(cell) ? [] : [{ cell, place: placeIn(grid, row, column) }])),
  );
  const [first = { cell: null, place: placeIn(grid, 0, 0) }, second] = filled;
  if (filled.length <= 1 || (filled.length === 2 && namesValues(headerOf(first.cell), parameter))) {
    const { cell, place } = second ?? first;
    const inPercent = !!second && reading.units.note(headerOf(first.cell), parameter, first.place);
    const isHeader = namesKey(headerOf(cell), parameter);
    const value = isHeader ? undefined : reading.value(parameter, cell, grid, () => place, inPercent);
    reading.addLayer(parameter, singleValue(RANK.cell, value, place));
    return;
  }

  const shape = { keys: [], extraKeys: parameter.index, defines: parameter.defines, owner: parameter };
  if (isListShaped(reading, grid, parameter, shape)) {
    readList(reading, grid, shape);
    return;
  }
  const frame = parameter.index.length > 0 ? frameMatrix(reading, grid, parameter) : undefined;
  if (frame) return readMatrix(reading, grid, parameter, frame);
  const keys = listed(parameter.index.map(({ name }) => name));
  const fix = keys
    ? `Give it a header that names ${keys}, with the labels and values below.`
    : 'Make it one cell, or a row of Settings.';
  reading.findings.fail(first.place, `${grid.name} has no shape that can be read. ${fix}`);
  reading.addRefused(parameter, first.place);
}

/** With one index, a blank corner beside the parameter's name can only stand for that index. */
function withKeyHeader(grid: Grid, parameter: Parameter): Grid {
  const [row, next] = candidateRows(grid);
  const corner = firstFilled(grid.rows[next]);
  if (parameter.index.length !== 1 || corner < 0 || !isBlank(grid.rows[row][corner])) return grid;
  if (!namesValues(headerOf(grid.rows[row][corner + 1]), parameter)) return grid;
  return { ...grid, rows: grid.rows.with(row, grid.rows[row].with(corner, parameter.index[0].name)) };
}

function isListShaped(reading: Reading, grid: Grid, parameter: Parameter, shape: ListShape): boolean {
  const { index } = parameter;
  const found = findHeader(reading, grid, shape);
  if (!found) return false;
  const { row, headers } = found;
  // A caption over a row of labels looks like a list's header, but the row below it has no key.
  const keyColumn = headers.findIndex((header) => namesKey(header, parameter));
  const below = grid.rows[(unitsRowUnder(grid, row, [keyColumn]) ?? row) + 1] ?? [];
  const key = headerOf(below[keyColumn]).text;
  const lacksKey = countFilled(below) > 0 && (key === '' || /^\(.\)$/.test(key) || key === headers[keyColumn].text);
  if (lacksKey && index.length > 1 && !index.some(({ mayBeBlank }) => mayBeBlank)) return false;
  if (headers.some((header) => namesValues(header, parameter))) return true;
  const others = countFilled(grid.rows[row]) - index.length;
  const hasAllKeys = index.every((dimension) => headers.some((header) => namesDimension(header, dimension)));
  return hasAllKeys && (others === 1 || (others > 1 && index.length > 1));
}
