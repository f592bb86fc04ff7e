import { join, parse } from 'node:path';
import { InputError } from '../../tables/diagnostics.js';
import type { Grid } from '../../tables/grid.js';
import { LIMITS, refuseAbove } from '../../tables/limits.js';
import { isResultName, RESULT_PREFIX, type SheetPlan } from '../../tables/sheet-plan.js';
import { filesIn, readBounded, writeAtomically } from '../files.js';
import type { Workbook } from '../workbook.js';
import { decodeText } from './decode.js';
import { formatCsv, parseCsv } from './parse.js';

/** A folder with one `Name.csv` for each table. Results are `Result_Name.csv`. */
export class CsvFolder implements Workbook {
  constructor(private readonly path: string) {}

  async read(isWanted: (name: string) => boolean): Promise<Grid[]> {
    const grids: Grid[] = [];
    for (const file of await this.files()) {
      const { name } = parse(file);
      if (name.startsWith(RESULT_PREFIX) || !isWanted(name)) continue;
      const { text, notice } = decodeText(await readBounded(join(this.path, file)), file);
      refuseAbove(
        LIMITS.cellsInInput,
        separatorsIn(text),
        `${file} has too many cells`,
        'Remove the rows and columns that are not needed.',
      );
      grids.push({ ...parseCsv(name, text), notice });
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
    for (const { name, rows } of blocks) {
      await writeAtomically(
        join(this.path, `${name}.csv`),
        formatCsv(rows.filter((row) => row.some((value) => value !== null))),
      );
    }
    return blocks.map(({ name }) => `${name}.csv`);
  }

  private async files(): Promise<string[]> {
    return (await filesIn(this.path)).filter((file) => /\.(csv|tsv|txt)$/i.test(file)).sort();
  }
}

function separatorsIn(text: string): number {
  if (text.length <= LIMITS.cellsInInput) return 0;
  let separators = 0;
  for (const pattern = /[,;\t|\n\r]/g; separators <= LIMITS.cellsInInput && pattern.test(text);) separators++;
  return separators;
}
