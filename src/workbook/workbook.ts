import type { Grid } from '../tables/grid.js';
import type { SheetPlan } from '../tables/sheet-plan.js';

/** Somewhere that tables are kept: Excel, an `.xlsx` file or a folder of CSV files. */
export interface Workbook {
  /** Every defined name, Excel table and sheet whose name is wanted. Result sheets are never among them. */
  read(isWanted: (name: string) => boolean): Promise<Grid[]>;
  /**
   * Each plan has one block. The sheet that already holds that Excel table is reused, so that formulas survive;
   * otherwise a sheet is added. Result tables of an earlier solve that are not among them are emptied.
   */
  writeResults(sheets: readonly SheetPlan[]): Promise<void>;
  /** Adds new sheets with a defined name on each block. Refuses, changing nothing, if one of the names is in use. */
  addInputs(sheets: readonly SheetPlan[]): Promise<void>;
}

/** A sheet name of at most 31 characters that is not in `taken`: `Costs`, else `Costs (2)`. */
export function freeSheetName(preferred: string, taken: readonly string[]): string {
  // Excel keeps the name History for itself.
  const used = new Set([...taken, 'History'].map((name) => name.toLowerCase()));
  for (let copy = 1; ; copy++) {
    const suffix = copy === 1 ? '' : ` (${copy})`;
    const name = preferred.slice(0, 31 - suffix.length) + suffix;
    if (!used.has(name.toLowerCase())) return name;
  }
}
