import { areaAddress, cellAddress, onSheet, SHEET_ROWS } from '../../src/tables/address.js';
import type { Value } from '../../src/tables/grid.js';
import { explain, protectedSheet } from '../../src/workbook/excel/errors.js';
import { missingCells, readChosen } from '../../src/workbook/excel/read.js';
import { entryOf } from '../../src/workbook/excel/sheet-writer.js';
import { locate, rangeOf, sameName, survey } from '../../src/workbook/excel/survey.js';
import { ExcelError, ExcelWorkbook as Base } from '../../src/workbook/excel/workbook.js';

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

export class ExcelWorkbook extends Base {
  editCells(edits: readonly CellEdit[]): Promise<void> {
    return Excel.run((context) => editCells(context, edits)).catch((error) =>
      Promise.reject(explain(error, 'change the cells')),
    );
  }

  nameRange(name: string, reference: string): Promise<void> {
    return Excel.run((context) => nameRange(context, name, reference)).catch((error) =>
      Promise.reject(explain(error, `name ${reference}`)),
    );
  }

  async showTable(name: string): Promise<void> {
    const { tables } = await Excel.run(survey).catch((error) => Promise.reject(explain(error, `show ${name}`)));
    const found = tables.find(({ table }) => sameName(table.name, name));
    if (!found) throw new ExcelError('refused', `The table ${name} is no longer in this workbook.`);
    return this.select(onSheet(found.sheet.name, cellAddress(found.area.top, found.area.left)));
  }
}
