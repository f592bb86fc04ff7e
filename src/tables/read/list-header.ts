import type { Dimension, List, Parameter } from '../declare.js';
import type { Grid } from '../grid.js';
import { columnNames, fold, namesOf, nearestName, quoted } from '../names.js';
import { listed } from '../words.js';
import { candidateRows, placeIn } from './cells.js';
import { headerOf, mentions, namesDimension, says, type Header } from './headers.js';
import type { Reading } from './reading.js';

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

export interface ListHeader {
  readonly grid: Grid;
  readonly row: number;
  readonly headers: readonly Header[];
}

/** The row that names the most known columns, among those that name every key. */
export function findHeader(reading: Reading, grid: Grid, shape: ListShape): ListHeader | undefined {
  const needed = shape.keys.filter((key) => !key.mayBeBlank);
  const keys = [...shape.keys, ...(shape.extraKeys ?? [])];
  const known = new Set(['Value', ...reading.schema.parameters.flatMap(columnNames)].map(fold));
  let best: (ListHeader & { score: number }) | undefined;
  for (const row of candidateRows(grid)) {
    const headers = Array.from(grid.rows[row], headerOf);
    const names = (dimension: Dimension): boolean => headers.some((header) => namesDimension(header, dimension));
    if (!needed.every(names) || !keys.some(names)) continue;
    const columns = headers.filter((header) => header.names.some((name) => known.has(name)));
    const score = keys.filter(names).length + columns.length;
    if (!best || score > best.score) best = { grid, row, headers, score };
  }
  return best;
}

/** The column of each key: -1 for one that may be blank and is left out. */
export function keyColumnsOf(reading: Reading, found: ListHeader, shape: ListShape): Map<Dimension, number> {
  const where = (test: (header: Header) => boolean): number[] =>
    found.headers.flatMap((header, column) => (test(header) ? [column] : []));
  const columns = new Map<Dimension, number>();
  for (const key of [...shape.keys, ...(shape.extraKeys ?? [])]) {
    const exact = where((header) => says(header, [key.name]));
    const [column, twin] = exact.length > 0 ? exact : where((header) => namesDimension(header, key));
    if (twin !== undefined) refuseTwin(reading, found, key.name, column, twin);
    if (column !== undefined || shape.keys.includes(key)) columns.set(key, column ?? -1);
  }
  return columns;
}

/** The column of each parameter that the header names. Warns of the others that may have been meant as inputs. */
export function valueColumnsOf(
  reading: Reading,
  found: ListHeader,
  keyColumns: ReadonlyMap<Dimension, number>,
  shape: ListShape,
): Map<Parameter, number> {
  const keys = [...keyColumns.keys()];
  const taken = new Set(keyColumns.values());
  const fitting = reading.schema.parameters.filter(({ index }) => keys.every((key) => index.includes(key)));
  const columns = new Map<Parameter, number>();
  found.headers.forEach((header, column) => {
    if (taken.has(column) || header.text === '') return;
    for (const parameter of parametersHeaded(header, fitting, shape)) {
      if (columns.has(parameter)) refuseTwin(reading, found, header.text, columns.get(parameter)!, column);
      else columns.set(parameter, column);
      taken.add(column);
    }
  });

  const unknown = [...found.headers.keys()].filter((column) => !taken.has(column) && found.headers[column].text !== '');
  const numeric = numericColumns(reading, found, taken);
  const { owner } = shape;
  if (owner && !columns.has(owner)) {
    const options = unknown.length === 1 ? unknown : unknown.filter((column) => numeric.has(column));
    if (options.length === 1) return columns.set(owner, options[0]);
  }
  const unread = fitting.filter((parameter) => !columns.has(parameter)).flatMap(columnNames);
  for (const column of unknown) {
    const why = whyUnread(reading, found.headers[column], numeric.has(column), unread, keys);
    if (why) reading.findings.warn(placeIn(found.grid, found.row, column), why);
  }
  for (const column of numeric) {
    if (found.headers[column]?.text) continue;
    const message = 'This column has numbers but no header, and is not read. Give it a header if it is an input.';
    reading.findings.warn(placeIn(found.grid, found.row, column), message);
  }
  return columns;
}

/** The table's own columns first, then any parameter's name, its symbol in brackets, and a header that lists share. */
function parametersHeaded(header: Header, fitting: readonly Parameter[], { list, owner }: ListShape): Parameter[] {
  const tests: ((parameter: Parameter) => boolean)[] = [
    (one) => one === owner && says(header, ['Value', ...columnNames(one)]),
    (one) => list !== undefined && one.list === list && says(header, columnNames(one)),
    (one) => says(header, namesOf(one)),
    (one) =>
      mentions(
        header,
        namesOf(one).filter((name) => name.length > 1),
      ),
    (one) => says(header, columnNames(one)),
  ];
  const test = tests.find((matches) => fitting.some(matches));
  return test ? fitting.filter(test) : [];
}

function whyUnread(
  reading: Reading,
  header: Header,
  isNumeric: boolean,
  unread: readonly string[],
  keys: readonly Dimension[],
): string | undefined {
  const subject = `The column ${quoted(header.text)} is not read`;
  // `MaxServiceTime days` and `Weekly DemandSD` hold a name whole.
  const within = unread.filter((name) => isNumeric && name.length > 3 && header.names[1].includes(fold(name)));
  const nearest = nearestName(header.names[1], unread) ?? within.sort((a, b) => b.length - a.length)[0];
  if (nearest) return `${subject}. Did you mean ${nearest}?`;
  return reading.schema.parameters.some((parameter) => says(header, columnNames(parameter)))
    ? `${subject}: it cannot be given by ${listed(keys.map((key) => key.name))}.`
    : undefined;
}

/** The columns with a number below the header, but for those that are `taken`. */
function numericColumns(reading: Reading, { grid, row }: ListHeader, taken: ReadonlySet<number>): Set<number> {
  const numeric = new Set<number>();
  // Past the header of a CSV file, each row is reported by itself.
  const width = grid.origin === 'file' ? grid.rows[row].length : Infinity;
  for (const cells of grid.rows.slice(row + 1)) {
    for (let column = 0; column < Math.min(width, cells.length); column++)
      if (!taken.has(column) && !numeric.has(column) && reading.isNumeric(cells[column], grid)) numeric.add(column);
  }
  return numeric;
}

function refuseTwin(reading: Reading, { grid, row }: ListHeader, name: string, first: number, second: number): void {
  const message = `${name} has two columns: this one and ${placeIn(grid, row, first).cell}. Delete or rename one.`;
  reading.findings.fail(placeIn(grid, row, second), message);
}
