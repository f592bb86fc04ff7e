import type { Dimension, Parameter } from '../declare.js';
import type { Cell, Grid } from '../grid.js';
import { listed } from '../words.js';
import { countFilled, firstFilled, isBlank, placeIn, textOf } from './cells.js';
import { headerOf, namesDimension, namesKey } from '../headers/header.js';
import { isWordedAs } from '../headers/phrases.js';
import { findHeaderRows, underOwnCaption } from './matrix-header.js';
import { readingsOf } from './numbers.js';
import { bestAssignments, type Slot } from './orientation.js';
import type { Reading } from './reading.js';
import { isTotalLabel } from './totals.js';

/** Label columns are looked for among this many, blank ones included. */
const KEY_SEARCH = 30;

/** A matrix's label columns, and the columns that its last index runs across. */
export interface MatrixFrame {
  /** Captions first; the last holds the labels that run across. */
  readonly headerRows: readonly number[];
  readonly keyColumns: readonly number[];
  readonly dimensions: readonly Dimension[];
  readonly across: Dimension;
  readonly acrossColumns: readonly number[];
}

/** A matrix whose header has been found, but not yet its columns. */
interface Outline {
  readonly grid: Grid;
  readonly parameter: Parameter;
  readonly headerRows: readonly number[];
  readonly headerRow: number;
  readonly body: readonly (readonly Cell[])[];
  readonly left: number;
}

export function frameMatrix(reading: Reading, grid: Grid, parameter: Parameter): MatrixFrame | undefined {
  const headerRows = findHeaderRows(grid, parameter);
  const headerRow = headerRows.at(-1);
  if (headerRow === undefined) return undefined;
  const body = grid.rows.slice(headerRow + 1).filter((cells) => countFilled(cells) > 1);
  const left = Math.min(...[...headerRows.map((row) => grid.rows[row]), ...body.slice(0, 1)].map(firstFilled));
  const outline = { grid, parameter, headerRows, headerRow, body, left };

  const keyColumns = keyColumnsOf(reading, outline);
  // A row of values under a row of labels may have a caption in its first column.
  const captioned = keyColumns.length === 0 && (namedIn(outline, left) !== undefined || holdsText(outline, left));
  const first = (keyColumns.at(-1) ?? left - 1) + 1 + Number(captioned);
  const headed = [...grid.rows[headerRow].keys()].filter((at) => at >= first && !isBlank(grid.rows[headerRow][at]));
  const acrossColumns = underOwnCaption(reading, grid, headerRows.slice(0, -1), parameter, headed);
  if (acrossColumns.length === 0) return undefined;

  const astray = acrossColumns.find(
    (column) => namesKey(headerOf(grid.rows[headerRow][column]), parameter) && holdsText(outline, column),
  );
  if (astray !== undefined) {
    const message = `The label columns of ${grid.name} must come before all others. Move this one to the left, and any that is no input away.`;
    reading.findings.fail(placeIn(grid, headerRow, astray), message);
  }

  const chosen = orient(reading, outline, keyColumns, acrossColumns, first);
  return chosen && { headerRows, keyColumns, dimensions: chosen.slice(0, -1), across: chosen.at(-1)!, acrossColumns };
}

function namedIn({ grid, parameter, headerRows }: Outline, column: number): Dimension | undefined {
  return parameter.index.find((dimension) =>
    headerRows.some((row) => namesDimension(headerOf(grid.rows[row][column]), dimension)),
  );
}

function holdsText({ body }: Outline, column: number): boolean {
  return body.some((cells) => !isBlank(cells[column]) && !readingsOf(textOf(cells[column])));
}

/** The first column, and those after it that name a dimension, or hold labels under no header of their own. */
function keyColumnsOf(reading: Reading, outline: Outline): number[] {
  const { grid, parameter, headerRow, left } = outline;
  const isKey = (column: number): boolean => {
    const header = headerOf(grid.rows[headerRow][column]);
    const named = parameter.index.filter((dimension) => namesDimension(header, dimension));
    // A lone DC may be called just that, and then heads a column of values.
    if (named.some((dimension) => !reading.labels.of(dimension).knows(header.text) || holdsText(outline, column)))
      return true;
    if (holdsText(outline, column) && parameter.index.some((one) => isWordedAs(header, one, 'also'))) return true;
    const unheaded =
      header.text === '' || header.text.startsWith('(') || header.text === textOf(grid.rows[headerRow - 1]?.[column]);
    return unheaded && (namedIn(outline, column) !== undefined || holdsText(outline, column));
  };
  const isGap = (column: number): boolean => grid.rows.slice(headerRow).every((cells) => isBlank(cells[column]));
  const columns: number[] = [];
  const end = Math.min(grid.rows[headerRow].length, left + KEY_SEARCH);
  for (let column = left; columns.length < parameter.index.length - 1 && column < end; column++) {
    if (column === left || isKey(column)) columns.push(column);
    else if (!isGap(column)) break;
  }
  return columns;
}

/** The dimension of each key column, and last the one that runs across. */
function orient(
  reading: Reading,
  outline: Outline,
  keyColumns: readonly number[],
  acrossColumns: readonly number[],
  first: number,
): Dimension[] | undefined {
  const { grid, parameter, headerRows, headerRow, body, left } = outline;
  const captions = headerRows.slice(0, -1).flatMap((row) => grid.rows[row].slice(first).map(headerOf));
  const labelsIn = (cells: readonly Cell[]): string[] =>
    cells.filter((cell) => !isBlank(cell) && !isTotalLabel(cell)).map(textOf);
  const slots: Slot[] = [
    ...keyColumns.map((at) => ({ named: namedIn(outline, at), labels: labelsIn(body.map((cells) => cells[at])) })),
    {
      named: parameter.index.find((dimension) => captions.some((caption) => namesDimension(caption, dimension))),
      labels: labelsIn(acrossColumns.map((at) => grid.rows[headerRow][at])),
    },
  ];
  const [chosen, rival] = bestAssignments(reading, grid, parameter, slots);
  if (!chosen) return undefined;

  const corner = placeIn(grid, headerRow, left);
  const names = chosen.map(({ name }) => name);
  const down = names.length > 1 ? `${listed(names.slice(0, -1))} down the side and ` : '';
  const way = `It is read with ${down}${names.at(-1)} across`;
  if (slots[0].named && slots[0].named !== chosen[0]) {
    const message = `The labels of ${grid.name} do not fit its corner. ${way}; type ${names[0]} here to be sure.`;
    reading.findings.warn(corner, message);
  } else if (rival) {
    const message = `The labels of ${grid.name} fit more than one way. ${way}; name them in the header to be sure.`;
    reading.findings.warn(corner, message);
  }
  const hidden = parameter.index.find(
    (dimension) => !chosen.includes(dimension) && captions.some(({ text }) => reading.labels.of(dimension).knows(text)),
  );
  if (hidden) {
    const message = `Only one index may run across ${grid.name}. Move ${hidden.name} into a label column.`;
    reading.findings.fail(corner, message);
  }
  return chosen;
}
