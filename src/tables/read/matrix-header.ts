import type { Parameter } from '../declare.js';
import type { Grid } from '../grid.js';
import { columnNames, quoted } from '../names.js';
import { candidateRows, countFilled, firstFilled, isBlank, placeIn, textOf } from './cells.js';
import { headerOf, mentions, namesKey, type Header } from '../headers/header.js';
import type { Reading } from './reading.js';
import { unitsRowUnder } from '../units/cells.js';

/** The rows of a matrix's header: any captions, then the labels that run across. Empty if there are none. */
export function findHeaderRows(grid: Grid, parameter: Parameter): number[] {
  const rows = candidateRows(grid);
  const start = headerStart(grid, parameter, rows);
  if (start < 0) return [];
  const edge = Math.min(...rows.slice(start, start + 4).map((row) => firstFilled(grid.rows[row])));
  let end = start + 1;
  // The last row holds values, even if its label is the dimension's own name, as a lone plant's may be.
  while (end < rows.length - 1 && isCaptionOver(grid, parameter, rows[end - 1], rows[end], edge)) end++;
  return rows.slice(start, end);
}

/** The position among `rows` of the first that names a dimension, else of the first that is more than a title. */
function headerStart(grid: Grid, parameter: Parameter, rows: readonly number[]): number {
  const indent = (row: number): number => firstFilled(grid.rows[row]);
  const left = Math.min(...rows.map(indent));
  const wide = (row: number): boolean => countFilled(grid.rows[row]) > 1 || indent(row) > left;
  let start = rows.findIndex((row) => namesKey(headerOf(grid.rows[row][indent(row)]), parameter) && wide(row));
  if (start < 0) start = rows.findIndex((row) => countFilled(grid.rows[row]) > 1 || (wide(row) && row === rows[0]));
  // Captions above the dimension's row, such as two parameters' names side by side, belong to the header.
  while (start > 0 && rows[start - 1] === rows[start] - 1 && indent(rows[start - 1]) > indent(rows[start])) start--;
  return start;
}

/** Whether the header runs on from `row` into `next`. The table starts in the column `edge`. */
function isCaptionOver(grid: Grid, parameter: Parameter, row: number, next: number, edge: number): boolean {
  const [above, below] = [grid.rows[row], grid.rows[next]];
  const corner = headerOf(below[edge]);
  if (namesKey(corner, parameter)) return true;
  if (unitsRowUnder(grid, row, [edge]) === next) return false;
  if (corner.text !== '' && !/^\(.*\)$/.test(corner.text) && corner.text !== textOf(above[edge])) return false;
  const captions = above.slice(edge + 1).flatMap((cell) => (isBlank(cell) ? [] : headerOf(cell)));
  return (
    captions.length < countFilled(below.slice(edge + 1)) ||
    captions.some((caption) => namesKey(caption, parameter) || mentions(caption, columnNames(parameter)))
  );
}

/** The thesis prints two parameters side by side. Keeps the columns under this one's caption, if it has one. */
export function underOwnCaption(
  reading: Reading,
  grid: Grid,
  captionRows: readonly number[],
  parameter: Parameter,
  columns: readonly number[],
): readonly number[] {
  const isOwn = (caption: Header): boolean => mentions(caption, columnNames(parameter));
  for (const row of captionRows) {
    const captions = columns.flatMap((column) =>
      isBlank(grid.rows[row][column]) ? [] : { column, header: headerOf(grid.rows[row][column]) },
    );
    if (!captions.some(({ header }) => isOwn(header))) continue;
    for (const { column, header } of captions) {
      if (reading.schema.parameters.some((known) => mentions(header, columnNames(known)))) continue;
      const message = `The columns under ${quoted(header.text)} are not read as part of ${grid.name}. If they belong to it, clear this caption.`;
      reading.findings.warn(placeIn(grid, row, column), message);
    }
    // A caption centred over its columns also covers those to its left.
    const verdicts = new Map(captions.map(({ column, header }) => [column, isOwn(header)]));
    let own = isOwn(captions[0].header);
    return columns.filter((column) => (own = verdicts.get(column) ?? own));
  }
  return columns;
}
