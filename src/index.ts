import { isWantedName } from './solve/catalogue.js';
import { toJson, type Check, type Overrides, type Progress, type ResultJson } from './solve/result.js';
import { check as checkGrids, solve as solveGrids } from './solve/solve.js';
import { gridOf, type Grid, type Value } from './tables/grid.js';
import { openWorkbook } from './workbook/open.js';
import { XlsxWorkbook } from './workbook/xlsx/workbook.js';

export type { Check, Overrides as Settings, Progress, ResultJson as Result, Status } from './solve/result.js';
export { InputError, type Diagnostic } from './tables/diagnostics.js';
export type { Value } from './tables/grid.js';
export type { Row } from './tables/report.js';

/** A table as rows of cells with the header first, or as one object a row. */
export type Table = readonly (readonly Value[])[] | readonly Readonly<Record<string, Value | undefined>>[];

/** The path of an `.xlsx` file or a folder of CSV files, the bytes of an `.xlsx` file, or tables by name. */
export type Input = string | Uint8Array | Readonly<Record<string, Table>>;

export interface Options {
  /** These take the place of the same rows of `Settings`. */
  readonly settings?: Overrides;
  readonly onProgress?: (progress: Progress) => void;
  /** Polled while solving. Once it is true, the best plan so far is returned. */
  readonly shouldStop?: () => boolean;
}

/**
 * Solves as `messo solve --json` does, on the calling thread. Faults in the tables come back as the status
 * `invalid`; a file that cannot be opened throws an `InputError`.
 */
export async function solve(input: Input, { settings, onProgress, shouldStop }: Options = {}): Promise<ResultJson> {
  const startedAt = performance.now();
  return toJson(await solveGrids(await gridsOf(input), { settings, onProgress, shouldStop, startedAt }));
}

/** Says what was found and what is wrong, without solving. */
export async function check(input: Input, { settings }: Pick<Options, 'settings'> = {}): Promise<Check> {
  return checkGrids(await gridsOf(input), settings);
}

async function gridsOf(input: Input): Promise<Grid[]> {
  if (typeof input === 'string') return (await openWorkbook(input)).read(isWantedName);
  if (input instanceof Uint8Array) return XlsxWorkbook.open(input).read(isWantedName);
  return Object.entries(input).map(([name, table]) => gridOf(name, rowsOf(table)));
}

function rowsOf(table: Table): readonly (readonly Value[])[] {
  if (table.every((row) => Array.isArray(row))) return table as readonly (readonly Value[])[];
  const records = (table as readonly Record<string, Value | undefined>[]).map((row) => new Map(Object.entries(row)));
  const header = [...new Set(records.flatMap((record) => [...record.keys()]))];
  return [header, ...records.map((record) => header.map((column) => record.get(column) ?? null))];
}
