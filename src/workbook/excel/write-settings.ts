import { areaAddress, cellAddress, onSheet, parseReference } from '../../tables/address.js';
import type { Area, Cell, Grid, Value } from '../../tables/grid.js';
import { fold } from '../../tables/names.js';
import { countFilled, isBlank } from '../../tables/read/cells.js';
import { headerOf, says } from '../../tables/headers/header.js';
import { SETTINGS, settingsLayout } from '../../tables/read/settings.js';
import type { SheetPlan } from '../../tables/sheet-plan.js';
import { ExcelError, protectedSheet } from './errors.js';
import { findSources, isSource, readSources, type Source } from './read.js';
import { entryOf, setFormat } from './sheet-writer.js';
import { rangeOf, survey } from './survey.js';
import { addInputs } from './write-inputs.js';

const HEADERS = ['Setting', 'Value'];

type Entry = readonly [name: string, value: Value];

function newSheet(entries: readonly Entry[]): SheetPlan {
  const block = { name: SETTINGS, top: 0, left: 0, rows: [HEADERS, ...entries], formats: ['General', 'General'] };
  return { name: SETTINGS, widths: [24, 16], captions: [], blocks: [block], charts: [] };
}

function plainValue(cell: Cell): Cell {
  return cell !== null && typeof cell === 'object' && 'fraction' in cell ? cell.fraction : cell;
}

function writeCell(cell: Excel.Range, value: Value, oldFormat?: string): void {
  // In a cell formatted as text, a number would be stored as text.
  if (oldFormat === undefined || oldFormat === '@') setFormat(cell, 'General');
  cell.values = [[entryOf(value)]];
}

/** The rows for new settings: below the last one, which on a bare sheet is the last before a gap. */
function areaForNew(source: Source, grid: Grid, height: number): Area {
  const { header, nameColumn, valueColumn } = settingsLayout(grid);
  const isNamed = (cells: readonly Cell[]): boolean => !isBlank(cells[nameColumn]);
  const first = header ?? grid.rows.findIndex((cells) => countFilled(cells) > 1);
  const gap = grid.rows.findIndex((cells, row) => row > first && !isNamed(cells));
  const next = source.origin === 'sheet' && gap >= 0 ? gap : grid.rows.findLastIndex(isNamed) + 1;
  return { top: grid.top + next, left: grid.left, height, width: Math.max(grid.rows[0].length, valueColumn + 1) };
}

/** Makes the rows of `area` empty and part of the table, moving what is in the way down. */
function makeRoom({ sheet, area: whole, table, definedName }: Source, area: Area, isFree: boolean): void {
  const end = whole.top + whole.height;
  if (!isFree && !(table && area.top >= end)) rangeOf(sheet.worksheet, area).getEntireRow().insert('Down');
  // Rows inserted inside a name or table stretch it by themselves.
  const missing = !isFree && area.top < end ? 0 : area.top + area.height - end;
  if (missing <= 0) return;
  if (table) table.rows.add(undefined, Array<string[]>(missing).fill(Array<string>(whole.width).fill('')));
  if (definedName && parseReference(definedName.formula)) {
    definedName.formula = `=${onSheet(sheet.name, areaAddress({ ...whole, height: whole.height + missing }, '$'))}`;
  }
}

export async function writeSettings(
  context: Excel.RequestContext,
  entries: readonly Entry[],
  aliasesOf: (name: string) => readonly string[],
): Promise<void> {
  const found = await survey(context);
  const [source] = (await findSources(context, found, (name) => fold(name) === fold(SETTINGS))).filter(isSource);
  const [grid] = source ? await readSources(context, found, [source]) : [];
  if (grid?.fault) throw new ExcelError('refused', grid.fault);
  if (!grid || (grid.origin === 'sheet' && grid.rows.length === 0)) {
    const given = entries.filter(([, value]) => value !== null);
    if (given.length > 0) await addInputs(context, [newSheet(given)]);
    return;
  }

  const { worksheet, name: sheetName, isProtected } = source.sheet;
  const {
    header = -1,
    nameColumn,
    valueColumn,
  } = grid.rows.length > 0 ? settingsLayout(grid) : { nameColumn: -1, valueColumn: 0 };
  if (nameColumn < 0 || valueColumn >= (source.origin === 'sheet' ? Infinity : source.area.width)) {
    throw new ExcelError(
      'refused',
      `Give the Settings table on "${sheetName}" the headers Setting and Value, then try again.`,
    );
  }
  const rowOf = (name: string): number =>
    grid.rows.findIndex((cells, row) => row > header && says(headerOf(cells[nameColumn]), [name, ...aliasesOf(name)]));
  const added = entries.filter(([name, value]) => rowOf(name) < 0 && value !== null);
  const changed = entries
    .map(([name, value]) => ({ name, value, row: rowOf(name) }))
    .filter(({ value, row }) => row >= 0 && plainValue(grid.rows[row][valueColumn] ?? null) !== value);
  if (added.length + changed.length === 0) return;
  if (isProtected) throw protectedSheet(sheetName);

  const valueCell = (row: number): Excel.Range => worksheet.getCell(grid.top + row, grid.left + valueColumn);
  const before = changed.map(({ row }) => valueCell(row).load('formulas,values,numberFormat'));
  const area = areaForNew(source, grid, Math.max(1, added.length));
  const below = rangeOf(worksheet, area).load('formulas');
  await context.sync();
  const computed = changed.find((_, at) => before[at].formulas[0][0] !== before[at].values[0][0]);
  if (computed) {
    const place = onSheet(sheetName, cellAddress(grid.top + computed.row, grid.left + valueColumn));
    throw new ExcelError('refused', `${computed.name} comes from a formula in ${place}. Change it there.`);
  }

  changed.forEach(({ row, value }, at) => writeCell(valueCell(row), value, before[at].numberFormat[0][0]));
  const isFree = below.formulas.flat().every((formula) => formula === '');
  if (added.length > 0) makeRoom(source, area, isFree);
  added.forEach(([name, value], at) => {
    const cell = (column: number): Excel.Range => worksheet.getCell(area.top + at, grid.left + column);
    // A new row takes over the validation of the row above, which is meant for another setting.
    cell(valueColumn).dataValidation.clear();
    writeCell(cell(nameColumn), name);
    writeCell(cell(valueColumn), value);
  });
  await context.sync();
}
