import { createHash } from 'node:crypto';
import { join, parse } from 'node:path';
import { isoDate } from '../../tables/dates.js';
import { InputError } from '../../tables/diagnostics.js';
import { gridOf, type Grid, type Value } from '../../tables/grid.js';
import { LIMITS } from '../../tables/limits.js';
import { fold } from '../../tables/names.js';
import { DATE_FORMAT, isResultName, RESULT_PREFIX, type Block, type SheetPlan } from '../../tables/sheet-plan.js';
import { count } from '../../tables/words.js';
import { filesIn, readBounded, writeAtomically } from '../files.js';
import type { Workbook } from '../workbook.js';
import { XlsxWorkbook } from '../xlsx/workbook.js';
import { decodeText } from './decode.js';
import { formatCsv, parseCsv } from './parse.js';

/** A folder with one `Name.csv` for each table. Results are `Result_Name.csv`. */
export class CsvFolder implements Workbook {
  readonly isFolder = true;

  constructor(private readonly path: string) {}

  /** A workbook in the folder stands for one table too, unless a CSV file has its name. */
  async read(isWanted: (name: string) => boolean): Promise<Grid[]> {
    const texts = await this.files();
    const taken = new Set(texts.map((file) => fold(parse(file).name)));
    const books = (await filesIn(this.path)).filter(
      (file) => /^[^~.].*\.xls[xm]$/i.test(file) && !taken.has(fold(parse(file).name)),
    );
    const grids: Grid[] = [];
    for (const file of [...texts, ...books.sort()]) {
      const { name } = parse(file);
      if (!name.startsWith(RESULT_PREFIX) && isWanted(name)) grids.push(await readTableFile(join(this.path, file)));
    }
    return grids;
  }

  async writeResults(sheets: readonly SheetPlan[]): Promise<void> {
    const earlier = (await this.files()).filter((file) => file.endsWith('.csv') && isResultName(parse(file).name));
    const written = await this.write(sheets);
    // With no summary, there has been no solve here, and a file such as Result_Sales.csv is the planner's.
    if (!earlier.includes(`${RESULT_PREFIX}Summary.csv`)) return;
    for (const file of earlier.filter((name) => !written.includes(name))) {
      const path = join(this.path, file);
      const bytes = await readBounded(path);
      const [header, ...rest] = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes).split('\r\n');
      const isAsWritten = header.startsWith('\ufeff') && rest.at(-1) === '';
      if (isAsWritten) await writeAtomically(path, `${header}\r\n`);
    }
  }

  async addInputs(sheets: readonly SheetPlan[]): Promise<void> {
    const taken = new Set((await this.files()).map((file) => parse(file).name.toLowerCase()));
    const clash = sheets.flatMap(({ blocks }) => blocks).find(({ name }) => taken.has(name.toLowerCase()));
    if (clash) throw new InputError(`${clash.name}.csv is already in ${this.path}. Choose an empty folder.`);
    await this.write(sheets);
  }

  private async write(sheets: readonly SheetPlan[]): Promise<string[]> {
    const blocks = sheets.flatMap((sheet) => sheet.blocks);
    for (const block of blocks) {
      await writeAtomically(
        join(this.path, `${block.name}.csv`),
        formatCsv(withDates(block).filter((row) => row.some((value) => value !== null))),
      );
    }
    return blocks.map(({ name }) => `${name}.csv`);
  }

  private async files(): Promise<string[]> {
    return (await filesIn(this.path)).filter((file) => /\.(csv|tsv|txt)$/i.test(file)).sort();
  }
}

/** A CSV file, or a workbook of one sheet, as a table with the file's name. */
export async function readTableFile(path: string, sheetName?: string): Promise<Grid> {
  const { name, base, ext } = parse(path);
  if (!/^\.xls[xm]$/i.test(ext)) {
    const bytes = await readBounded(path, LIMITS.csvBytes);
    const { pieces, notice } = decodeText(bytes, base);
    return { ...parseCsv(name, pieces, () => createHash('sha1').update(bytes).digest('hex')), notice };
  }
  const sheets = XlsxWorkbook.open(await readBounded(path)).readSheets();
  const sheet = sheets.length === 1 ? sheets[0] : sheets.find((one) => fold(one.name) === fold(sheetName ?? name));
  if (sheet) return { ...sheet, name, origin: 'file', sheet: name };
  const fault = `${base} has ${count(sheets.length, 'sheet')} in use, and a file in a folder stands for one table. Save the sheet as a file of its own, or give the workbook itself as the input.`;
  return { ...gridOf(name, []), origin: 'file', fault };
}

/** A date is a number only to a workbook. */
function withDates({ rows, formats }: Block): Value[][] {
  return rows.map((cells) =>
    cells.map((value, at) => (typeof value === 'number' && formats[at] === DATE_FORMAT ? isoDate(value) : value)),
  );
}
