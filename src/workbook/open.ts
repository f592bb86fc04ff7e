import { stat } from 'node:fs/promises';
import { dirname, extname, resolve } from 'node:path';
import { InputError } from '../tables/diagnostics.js';
import type { Grid } from '../tables/grid.js';
import { MATCHES } from '../tables/matches.js';
import { quoted } from '../tables/names.js';
import type { SheetPlan } from '../tables/sheet-plan.js';
import { CsvFolder, readTableFile } from './csv/folder.js';
import { readBounded, writeAtomically } from './files.js';
import type { Workbook } from './workbook.js';
import { XlsxWorkbook } from './xlsx/workbook.js';

const isWorkbookName = (path: string): boolean => /\.xls[xm]$/i.test(path);

/** Opens an `.xlsx` file or a folder of CSV files. */
export async function openWorkbook(path: string): Promise<Workbook> {
  const entry = await stat(path).catch(() => undefined);
  if (!entry) throw new InputError(`There is no file or folder ${path}. Check the path.`);
  if (entry.isDirectory()) return new CsvFolder(path);
  if (/\.[ct]sv$/i.test(path))
    throw new InputError(`Give the folder that holds the tables, even if there is only one: ${dirname(path)}`);
  return XlsxWorkbook.open(await readBounded(path));
}

/** The table of `--matches`, which takes the place of any in the input. */
export async function openMatches(path: string | undefined): Promise<Grid | undefined> {
  return path === undefined ? undefined : { ...(await readTableFile(path, MATCHES)), name: MATCHES, origin: 'chosen' };
}

/**
 * Settles where results will go before the solve, so that a bad path costs no waiting. A workbook is written as a
 * copy of the input. An existing file is replaced only if it is the input, or an earlier result with no
 * sheet that the input lacks.
 */
export async function resultWriter(
  source: Workbook,
  input: string,
  out: string,
): Promise<(sheets: SheetPlan[]) => Promise<void>> {
  if (!isWorkbookName(out)) {
    await refuseNonFolder(out);
    return (sheets) => new CsvFolder(out).writeResults(sheets);
  }
  const workbook = source instanceof XlsxWorkbook ? source : XlsxWorkbook.blank();
  if (extname(out).toLowerCase() !== workbook.extension) {
    const why = workbook.extension === '.xlsm' ? 'The workbook may hold macros' : 'The workbook has no macros';
    throw new InputError(`${why}, so Excel would not open it as ${out}. End the name in ${workbook.extension}.`);
  }
  const existing = await stat(out).catch(() => undefined);
  if (existing && existing.size > 0 && resolve(out) !== resolve(input)) {
    const why = await whyNotReplace(out, workbook);
    if (why)
      throw new InputError(
        `${out} already exists and ${why}, so it is not replaced. Choose another name, or delete it.`,
      );
  }
  return async (sheets) => {
    await workbook.writeResults(sheets);
    await save(workbook, out);
  };
}

/** Writes new input tables. It never replaces a file. */
export async function createInput(path: string, sheets: readonly SheetPlan[]): Promise<void> {
  if (!/\.xlsx$/i.test(path)) {
    await refuseNonFolder(path);
    return new CsvFolder(path).addInputs(sheets);
  }
  if ((await stat(path).catch(() => undefined))?.size)
    throw new InputError(`${path} already exists. Choose another name, or delete it.`);
  const workbook = XlsxWorkbook.blank();
  await workbook.addInputs(sheets);
  await save(workbook, path);
}

async function save(workbook: XlsxWorkbook, path: string): Promise<void> {
  await writeAtomically(path, workbook.save());
}

async function whyNotReplace(path: string, replacement: XlsxWorkbook): Promise<string | undefined> {
  let existing: XlsxWorkbook | undefined;
  try {
    existing = XlsxWorkbook.open(await readBounded(path));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (!existing?.hasResults) return 'holds no earlier results';
  const kept = new Set(replacement.plannersSheets);
  const lost = existing.plannersSheets.find((name) => !kept.has(name));
  return lost && `has a sheet ${quoted(lost)} that would be lost`;
}

async function refuseNonFolder(path: string): Promise<void> {
  const entry = await stat(path).catch(() => undefined);
  if (entry ? !entry.isDirectory() : /\.(csv|xls[bm]?|ods|json|txt)$/i.test(path)) {
    throw new InputError(`${path} cannot be written. Give a name that ends in .xlsx, or a folder for CSV files.`);
  }
}
