import { baseOf, type Dimension, type List, type Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Grid } from '../grid.js';
import { namesOf, nearestName, quoted } from '../names.js';
import { listed } from '../words.js';
import { dataRows } from './body.js';
import { firstFilled, isBlank, placeIn } from './cells.js';
import { headerOf, mentions, namesDimension, says, type Header } from './headers.js';
import { Keys, RANK } from './layer.js';
import type { Reading } from './reading.js';

/** A header is looked for in this many rows that are not blank. */
const HEADER_SEARCH = 30;

/** The rows of a list as they were read. */
export interface ListRows {
  readonly keys: Keys;
  /** The first key cell of a row, or without one the header. */
  place(position?: number): Place;
}

export interface ListShape {
  /** Key columns that must be there, unless they may be blank. */
  readonly keys: readonly Dimension[];
  /** Key columns that may be there. */
  readonly extraKeys?: readonly Dimension[];
  readonly defines?: readonly Dimension[];
  /** The declared list, whose own columns win over other parameters with the same header. */
  readonly list?: List;
  /** The parameter that the table is named after. Its column may also be headed `Value`. */
  readonly owner?: Parameter;
}

export function columnNames(parameter: Parameter): string[] {
  return parameter.column ? [parameter.column, ...namesOf(parameter)] : namesOf(parameter);
}

export function candidateRows(grid: Grid): number[] {
  const rows: number[] = [];
  for (let row = 0; row < grid.rows.length && rows.length < HEADER_SEARCH; row++) {
    if (firstFilled(grid.rows[row]) >= 0) rows.push(row);
  }
  return rows;
}

/** The row that names the most known columns, among those that name every key. */
export function findHeader(
  reading: Reading,
  grid: Grid,
  shape: ListShape,
): { row: number; headers: Header[] } | undefined {
  const needed = shape.keys.filter((key) => !key.mayBeBlank);
  const keys = [...shape.keys, ...(shape.extraKeys ?? [])];
  const known = ['Value', ...reading.schema.parameters.flatMap(columnNames)];
  let best: { row: number; headers: Header[]; score: number } | undefined;
  for (const row of candidateRows(grid)) {
    const headers = Array.from(grid.rows[row], headerOf);
    const names = (dimension: Dimension): boolean => headers.some((header) => namesDimension(header, dimension));
    if (!needed.every(names) || !keys.some(names)) continue;
    const score = keys.filter(names).length + headers.filter((header) => says(header, known)).length;
    if (!best || score > best.score) best = { row, headers, score };
  }
  return best;
}

/** Reads key columns and every column that names a parameter. Undefined if there is no header. */
export function readList(reading: Reading, grid: Grid, shape: ListShape): ListRows | undefined {
  const found = findHeader(reading, grid, shape);
  if (!found) {
    const top = candidateRows(grid)[0] ?? 0;
    const wanted = listed(shape.keys.filter((key) => !key.mayBeBlank).map((key) => key.name));
    const place = placeIn(grid, top, Math.max(0, firstFilled(grid.rows[top])));
    reading.findings.fail(
      place,
      `${grid.name} needs a header row that names ${wanted}, with one row for each entry below it. Add or correct the header.`,
    );
    return undefined;
  }
  const { row: headerRow, headers } = found;
  const keyColumn = new Map<Dimension, number>();
  for (const key of [...shape.keys, ...(shape.extraKeys ?? [])]) {
    const exact = headers.flatMap((header, column) => (says(header, [key.name]) ? [column] : []));
    const loose = headers.flatMap((header, column) => (namesDimension(header, key) ? [column] : []));
    const [column, twin] = exact.length > 0 ? exact : loose;
    if (twin !== undefined) refuseTwin(reading, grid, headerRow, key.name, column, twin);
    if (column !== undefined || shape.keys.includes(key)) keyColumn.set(key, column ?? -1);
  }
  const dimensions = [...keyColumn.keys()];
  const keyColumns = [...keyColumn.values()];
  const columns = matchColumns(reading, grid, headerRow, headers, keyColumn, shape);
  const frame = { grid, headerRow, dimensions, keyColumns, valueColumns: [...new Set(columns.values())] };

  const keys = new Keys(dimensions);
  const rows: number[] = [];
  const defines = dimensions.map(
    (key) => !!shape.defines?.some((defined) => defined === key || defined === baseOf(key)),
  );
  for (const row of dataRows(reading, frame)) {
    const labels = dimensions.map((key, at) => reading.label(key, grid, row, keyColumns[at], defines[at]));
    if (!labels.every((label) => label !== undefined)) continue;
    const earlier = keys.find(labels);
    if (earlier !== undefined) {
      const first = placeIn(grid, rows[earlier], keyColumns[0]).cell;
      const message = `${quoted(labels.filter(Boolean).join(', '))} is listed twice: it is also at ${first}. Keep one row, or rename one.`;
      reading.findings.fail(placeIn(grid, row, Math.max(0, keyColumns[0])), message);
      continue;
    }
    keys.add(labels);
    rows.push(row);
  }

  const placeOf = (column: number) => (position?: number) =>
    placeIn(grid, position === undefined ? headerRow : rows[position], column);
  for (const [parameter, column] of columns) {
    const place = placeOf(column);
    const inPercent = reading.units.note(headers[column], parameter, place());
    const values = rows.map((row, at) =>
      reading.value(parameter, grid.rows[row][column], grid, () => place(at), inPercent),
    );
    reading.addLayer(parameter, { rank: RANK.cell + dimensions.length, keys, values, place });
  }
  return { keys, place: placeOf(keyColumns.find((column) => column >= 0)!) };
}

function refuseTwin(reading: Reading, grid: Grid, row: number, name: string, first: number, second: number): void {
  const message = `${name} has two columns: this one and ${placeIn(grid, row, first).cell}. Delete or rename one.`;
  reading.findings.fail(placeIn(grid, row, second), message);
}

function matchColumns(
  reading: Reading,
  grid: Grid,
  headerRow: number,
  headers: readonly Header[],
  keyColumn: ReadonlyMap<Dimension, number>,
  { list, owner }: ListShape,
): Map<Parameter, number> {
  const { parameters } = reading.schema;
  const keys = [...keyColumn.keys()];
  const keyColumns = new Set(keyColumn.values());
  const fitting = parameters.filter((parameter) => keys.every((key) => parameter.index.includes(key)));
  const own = fitting.filter((parameter) => parameter === owner || (list !== undefined && parameter.list === list));
  const columns = new Map<Parameter, number>();
  const unknown: number[] = [];
  headers.forEach((header, column) => {
    if (keyColumns.has(column)) return;
    const matches = [
      own.filter((parameter) =>
        says(header, parameter === owner ? ['Value', ...columnNames(parameter)] : columnNames(parameter)),
      ),
      fitting.filter((parameter) => says(header, namesOf(parameter))),
      fitting.filter((parameter) =>
        mentions(
          header,
          namesOf(parameter).filter((name) => name.length > 1),
        ),
      ),
      fitting.filter((parameter) => says(header, columnNames(parameter))),
    ].find((found) => found.length > 0);
    if (!matches) unknown.push(column);
    for (const parameter of matches ?? []) {
      if (columns.has(parameter)) refuseTwin(reading, grid, headerRow, header.text, columns.get(parameter)!, column);
      else columns.set(parameter, column);
    }
  });

  const named = unknown.filter((column) => headers[column].text !== '');
  if (owner && !columns.has(owner) && named.length === 1) return columns.set(owner, named[0]);
  const unread = fitting.filter((parameter) => !columns.has(parameter)).flatMap(columnNames);
  for (const column of unknown) {
    const header = headers[column];
    const warn = (why: string): void => reading.findings.warn(placeIn(grid, headerRow, column), why);
    const nearest = header.text && nearestName(header.names[1], unread);
    if (nearest) warn(`The column ${quoted(header.text)} is not read. Did you mean ${nearest}?`);
    else if (parameters.some((parameter) => says(header, columnNames(parameter)))) {
      warn(
        `The column ${quoted(header.text)} is not read: it cannot be given by ${listed(keys.map((key) => key.name))}.`,
      );
    } else if (!header.text && holdsNumbers(reading, grid, headerRow, column)) {
      warn('This column has numbers but no header, and is not read. Give it a header if it is an input.');
    }
  }
  return columns;
}

function holdsNumbers(reading: Reading, grid: Grid, headerRow: number, column: number): boolean {
  return grid.rows.some((cells, row) => {
    const cell = cells[column];
    return (
      row > headerRow && !isBlank(cell) && (typeof cell !== 'string' || reading.marks.read(cell, grid) !== undefined)
    );
  });
}
