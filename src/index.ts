import { isWantedName } from './solve/catalogue.js';
import { toJson, type Check, type Overrides, type Progress, type ResultJson } from './solve/result.js';
import { check as checkGrids, solve as solveGrids } from './solve/solve.js';
import { gridOf, type Grid, type Value } from './tables/grid.js';
import { MATCHES } from './tables/matches.js';
import { openWorkbook } from './workbook/open.js';
import { readInput } from './workbook/workbook.js';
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
  /** Takes the place of the table `Matches`. */
  readonly matches?: Table;
  readonly onProgress?: (progress: Progress) => void;
  /** Polled while solving. Once it is true, the best plan so far is returned. */
  readonly shouldStop?: () => boolean;
}

/**
 * Solves as `messo solve --json` does, on the calling thread. Faults in the tables come back as the status
 * `invalid`; a file that cannot be opened throws an `InputError`.
 */
export async function solve(input: Input, options: Options = {}): Promise<ResultJson> {
  const { settings, matches, onProgress, shouldStop } = options;
  const startedAt = performance.now();
  return toJson(await solveGrids(await gridsOf(input, matches), { settings, onProgress, shouldStop, startedAt }));
}

/** Says what was found and what is wrong, without solving. */
export async function check(
  input: Input,
  { settings, matches }: Pick<Options, 'settings' | 'matches'> = {},
): Promise<Check> {
  return checkGrids(await gridsOf(input, matches), settings);
}

async function gridsOf(input: Input, table?: Table): Promise<Grid[]> {
  const matches: Grid | undefined = table && { ...gridOf(MATCHES, rowsOf(table)), origin: 'chosen' };
  if (typeof input === 'string') return readInput(await openWorkbook(input), isWantedName, matches);
  if (input instanceof Uint8Array) return readInput(XlsxWorkbook.open(input), isWantedName, matches);
  return [...(matches ? [matches] : []), ...Object.entries(input).map(([name, rows]) => gridOf(name, rowsOf(rows)))];
}

function rowsOf(table: Table): readonly (readonly Value[])[] {
  if (table.every((row) => Array.isArray(row))) return table as readonly (readonly Value[])[];
  const records = (table as readonly Record<string, Value | undefined>[]).map((row) => new Map(Object.entries(row)));
  const header = [...new Set(records.flatMap((record) => [...record.keys()]))];
  return [header, ...records.map((record) => header.map((column) => record.get(column) ?? null))];
}
