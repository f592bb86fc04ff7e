import type { Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import { gridOf, type Cell, type Grid, type Value } from '../grid.js';
import { columnNames, fold, namesOf, nearestName, quoted } from '../names.js';
import { candidateRows, countFilled, firstFilled, isBlank, placeIn, textOf } from './cells.js';
import { headerOf, says, type Header } from './headers.js';
import { RANK, singleValue } from './layer.js';
import type { Reading } from './reading.js';

export const SETTINGS = 'Settings';

/** One name and value, from a row of `Settings` or an override. */
export interface Setting {
  readonly name: Header;
  readonly cell: Cell;
  readonly grid: Grid;
  readonly place: Place;
  readonly rank: number;
  /** A CSV row that runs on past its header, as an unquoted decimal comma makes it. */
  readonly overflows?: boolean;
  /** It may be a title, or a setting that a sort has moved there. */
  readonly isAboveHeader?: boolean;
}

/** Where the names and values of `Settings` are. Without a header, they are the first two columns in use. */
export function settingsLayout(grid: Grid): { header?: number; nameColumn: number; valueColumn: number } {
  const columnOf = (row: number, names: string[]): number =>
    grid.rows[row].findIndex((cell) => says(headerOf(cell), names));
  const rows = candidateRows(grid);
  const names = ['Setting', 'Settings', 'Name', 'Parameter', 'Key'];
  const header = rows.find((row) => columnOf(row, names) >= 0 && columnOf(row, ['Value', 'Values']) >= 0);
  const first = rows.find((row) => countFilled(grid.rows[row]) > 1) ?? rows[0];
  const nameColumn = header === undefined ? firstFilled(grid.rows[first]) : columnOf(header, names);
  const nextFilled = (grid.rows[first] ?? []).findIndex((cell, column) => column > nameColumn && !isBlank(cell));
  const valueColumn =
    header === undefined ? Math.max(nameColumn + 1, nextFilled) : columnOf(header, ['Value', 'Values']);
  return { header, nameColumn, valueColumn };
}

/** The rows of `Settings`. */
export function settingsIn(grid: Grid): Setting[] {
  const { header, nameColumn, valueColumn } = settingsLayout(grid);
  const width = grid.origin === 'file' && header !== undefined ? grid.rows[header].length : Infinity;
  return grid.rows.flatMap((cells, row) => {
    const isAboveHeader = row < (header ?? 0);
    if (row === header || (isBlank(cells[valueColumn]) && (isAboveHeader || isBlank(cells[nameColumn])))) return [];
    const [name, cell, place] = [
      headerOf(cells[nameColumn]),
      cells[valueColumn] ?? null,
      placeIn(grid, row, valueColumn),
    ];
    const overflows = !isAboveHeader && /^[\d.]+%?$/.test(textOf(cells[width]));
    return [{ name, cell, grid, place, rank: RANK.setting, overflows, isAboveHeader }];
  });
}

export function settingsFrom(overrides: Readonly<Record<string, Value>>): Setting[] {
  const grid: Grid = { ...gridOf(SETTINGS, []), decimalMark: '.' };
  const place = { table: SETTINGS, cell: null };
  return Object.entries(overrides).map(([name, cell]) => ({
    name: headerOf(name),
    cell,
    grid,
    place,
    rank: RANK.override,
  }));
}

/** A header that several lists share, such as `HoldingCost`, sets all of them unless one parameter owns the name. */
function parametersCalled(reading: Reading, name: Header): Parameter[] {
  const { parameters } = reading.schema;
  const named = parameters.filter((parameter) => says(name, namesOf(parameter)));
  const byColumn = parameters.filter((parameter) => !named.includes(parameter) && says(name, columnNames(parameter)));
  return named.length > 0 ? named : byColumn;
}

export function readSettings(reading: Reading, settings: readonly Setting[]): void {
  const { findings, schema } = reading;
  const mark = textOf(settings.findLast(({ name }) => says(name, ['DecimalMark']))?.cell);
  if (/point|comma/i.test(mark)) reading.marks.stated = /point/i.test(mark) ? '.' : ',';
  for (const { name, cell, grid, place, rank, overflows, isAboveHeader } of settings) {
    const parameters = parametersCalled(reading, name);
    if (overflows)
      findings.fail(place, 'This row has more values than the header has columns. Put quotes round the value.');
    if (parameters.length === 0 && !isBlank(cell) && !isAboveHeader) {
      const nearest = nearestName(name.text, schema.parameters.flatMap(columnNames));
      const message = `${name.text ? quoted(name.text) : 'A blank name'} is not a setting of this model.${nearest ? ` Did you mean ${nearest}?` : ''}`;
      if (rank === RANK.override) findings.fail(place, `${message} Correct it, or leave it out.`);
      else findings.warn(place, `${message} It is not read.`);
    }
    for (const parameter of parameters) {
      const value = reading.value(parameter, cell, grid, () => place, reading.units.note(name, parameter, place));
      // A name of its own beats a header that it shares: LMDK beats SafetyFactor.
      const shared =
        parameter.column !== undefined && !namesOf(parameter).some((own) => name.names.includes(fold(own)));
      reading.addLayer(parameter, singleValue(rank - (shared ? 0.5 : 0), value, place));
    }
  }
}
