import type { Dimension, Parameter } from '../declare.js';
import type { Grid } from '../grid.js';
import { Assignment } from '../headers/assign.js';
import { bestRow, findHeader, type ListShape } from '../headers/find.js';
import { headerOf, mentions, namesDimension, namesKey, type Header } from '../headers/header.js';
import { columnNames } from '../names.js';
import { readPeriodsAcross } from '../series/read-across.js';
import { readLines } from '../series/read-lines.js';
import { unitsRowUnder } from '../units/cells.js';
import { listed } from '../words.js';
import { candidateRows, countFilled, firstFilled, isBlank, placeIn, textOf } from './cells.js';
import { warnOfOutside, whole } from './find.js';
import { RANK } from './layer.js';
import { readList } from './list.js';
import { frameMatrix } from './matrix-frame.js';
import { readMatrix } from './matrix.js';
import { readSingle } from './read-layer.js';
import type { Reading } from './reading.js';

const namesValues = (header: Header, parameter: Parameter): boolean =>
  mentions(header, ['Value', ...columnNames(parameter)]);

/**
 * A planner's sheet that happens to be called `Model` is not that setting, and a name that they put on one column
 * of a list, for their own formulas, is not a second table.
 */
export function couldHold(grid: Grid, { index, list, incidental }: Parameter): boolean {
  if (incidental) return false;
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
    const header = second && headerOf(first.cell);
    const isHeader = namesKey(headerOf(cell), parameter);
    return readSingle(reading, parameter, { cell: isHeader ? null : cell, grid, place, rank: RANK.cell, header });
  }

  const shape = { keys: [], extraKeys: parameter.index, defines: parameter.defines, owner: parameter };
  const inFull = (): Grid | null => whole(grid, reading.findings);
  if (parameter.series && readPeriodsAcross(reading, parameter, grid, inFull)) return;
  const isList = isListShaped(reading, grid, parameter, shape) || isListInOtherWords(reading, grid, parameter, shape);
  if (isList && parameter.series && readLines(reading, grid, parameter, shape)) return;
  const all = inFull();
  if (!all) return reading.addRefused(parameter, first.place);
  if (isList) return void readList(reading, all, shape);
  warnOfOutside(reading.findings, grid);
  const frame = parameter.index.length > 0 ? frameMatrix(reading, all, parameter) : undefined;
  if (frame) return readMatrix(reading, all, parameter, frame);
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
  const found = bestRow(reading, grid, shape, namesDimension);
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

/** Every key has a column under some name, and none of those can be a column of a matrix's values. */
function isListInOtherWords(reading: Reading, grid: Grid, parameter: Parameter, shape: ListShape): boolean {
  const found = findHeader(reading, grid, shape);
  if (!found) return false;
  const assignment = new Assignment(reading, found, shape);
  const isLabel = (column: number): boolean =>
    parameter.index.some((key) => reading.labels.of(key).knows(textOf(grid.rows[found.row][column])));
  const isWorded = ([key, column]: [Dimension | Parameter, number]): boolean =>
    assignment.grounds.get(column) !== 'declared' || !('type' in key || parameter.index.includes(key));
  const usesOtherWords = assignment.questions.length > 0 || [...assignment.keys, ...assignment.values].some(isWorded);
  if (!usesOtherWords || [...assignment.grounds.keys()].some(isLabel)) return false;
  const hasValues = assignment.values.has(parameter) || assignment.questions.length > 0;
  const holdsLabels = ([key, column]: [Dimension, number]): boolean =>
    namesDimension(found.headers[column], key) || !!parameter.series || !assignment.holdsNumbers(column);
  const hasAllKeys = parameter.index.every((key) => key.mayBeBlank || assignment.dimensions.includes(key));
  const hasColumns = parameter.index.length > 1 && assignment.free.length > 0;
  return hasValues || (hasAllKeys && hasColumns && [...assignment.keys].every(holdsLabels));
}
