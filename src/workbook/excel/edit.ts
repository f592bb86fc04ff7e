import { areaAddress, onSheet, SHEET_ROWS } from '../../tables/address.js';
import type { Value } from '../../tables/grid.js';
import { protectedSheet } from './errors.js';
import { missingCells, readChosen } from './read.js';
import { entryOf } from './sheet-writer.js';
import { locate, rangeOf, sameName, survey } from './survey.js';

/** Each edit takes about a kilobyte of a request. */
const EDITS_PER_TRIP = 2000;

/** A change to one cell, by its position on a sheet. */
export interface CellEdit {
  readonly sheet: string;
  readonly row: number;
  readonly column: number;
  readonly from: Value;
  readonly to: Value;
}

/** Passes over any cell that holds a formula, or no longer holds `from`. */
export async function editCells(context: Excel.RequestContext, edits: readonly CellEdit[]): Promise<void> {
  if (edits.length === 0) return;
  const { sheets } = await survey(context);
  const placed = edits.flatMap((edit) => {
    const sheet = sheets.find(({ name }) => sameName(name, edit.sheet));
    if (sheet?.isProtected) throw protectedSheet(sheet.name);
    return sheet ? [{ ...edit, worksheet: sheet.worksheet }] : [];
  });
  for (let first = 0; first < placed.length; first += EDITS_PER_TRIP) {
    const some = placed.slice(first, first + EDITS_PER_TRIP);
    const cells = some.map(({ worksheet, row, column }) => worksheet.getCell(row, column).load('formulas'));
    await context.sync();
    some.forEach(({ from, to }, at) => {
      if (cells[at].formulas[0][0] === (from ?? '')) cells[at].values = [[entryOf(to)]];
    });
    await context.sync();
  }
}

/** With nothing below the cells, the name runs to the foot of the sheet, so that rows added later are in it. */
export async function nameRange(context: Excel.RequestContext, name: string, reference: string): Promise<void> {
  const location = locate((await survey(context)).sheets, reference);
  if (!location) throw missingCells(reference);
  const { sheet, area } = location;
  const end = area.top + area.height;
  const rest = { ...area, top: end, height: SHEET_ROWS - end };
  const [below] = rest.height > 0 ? await readChosen(context, [onSheet(sheet.name, areaAddress(rest))]) : [];
  const isFree = below && !below.fault && below.rows.every((cells) => cells.every((cell) => cell === null));
  const height = isFree ? SHEET_ROWS - area.top : area.height;
  context.workbook.names.add(name, rangeOf(sheet.worksheet, { ...area, height }));
  await context.sync();
}
