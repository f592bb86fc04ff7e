/** What a sheet can be given to hold. `null` is a blank cell. */
export type Value = string | number | boolean | null;

/** A cell with no usable value: `#N/A` and its kin, or a formula that was never calculated. */
export interface FaultyCell {
  readonly fault: string;
}

/** A number that the workbook shows as a date or a clock time. */
export interface DateCell {
  readonly serial: number;
}

/** A number that the workbook shows as a percentage, so 1 is 100%. */
export interface PercentCell {
  readonly fraction: number;
}

/** A number whose format adds to what it says: leading zeros, a unit or a currency. */
export interface FormattedCell {
  readonly number: number;
  readonly format: string;
}

export type Cell = Value | FaultyCell | DateCell | PercentCell | FormattedCell;

/** A rectangle of cells, counted from 0. */
export interface Area {
  readonly top: number;
  readonly left: number;
  readonly height: number;
  readonly width: number;
}

/** Where a grid was found. Of two grids with one name, the earlier origin is used. */
export const ORIGINS = ['chosen', 'name', 'table', 'sheet', 'file'] as const;
export type Origin = (typeof ORIGINS)[number];

/** The rows of a long file past those that a grid holds. They are parsed anew each time that they are walked. */
export interface MoreRows extends Iterable<readonly Cell[]> {
  /** Changes when any of them does. */
  readonly digest: string;
}

/** A named rectangle of cells. But for `more`, it is plain data that can be posted to a worker. */
export interface Grid {
  readonly name: string;
  readonly origin: Origin;
  /** The sheet or file that messages point at. */
  readonly sheet: string;
  /** The position of `rows[0][0]` on its sheet, counted from 0. */
  readonly top: number;
  readonly left: number;
  /** Rows may differ in length; what is missing is blank. */
  readonly rows: readonly (readonly Cell[])[];
  /** It comes from a CSV file, where a separator inside a value can shift a row. */
  readonly isText?: boolean;
  readonly more?: MoreRows;
  /** Row by row, the headed columns that adjoin a defined name or an Excel table on its right. */
  readonly beside?: readonly (readonly Cell[])[];
  /** The planner's own header of each column that a match has renamed. */
  readonly matched?: readonly (string | null)[];
  /** Only its name is known: no model has a table so called, so its cells were not read. */
  readonly unopened?: boolean;
  /** Merged cells, in sheet positions. Left out where the host cannot tell. */
  readonly merges?: readonly Area[];
  /** Why the grid cannot be read, such as a name on a deleted range, with the fix. */
  readonly fault?: string;
  /** Something that the host had to assume in reading it, passed on as a warning. */
  readonly notice?: string;
  /** The first cell of data that lies right below a defined name's range, in sheet positions. */
  readonly continuesAt?: { readonly row: number; readonly column: number };
  /** The decimal mark of numbers written as text, where the file or the host tells. */
  readonly decimalMark?: '.' | ',';
}

/** A grid made in code, placed at A1 of a sheet with the same name. */
export function gridOf(name: string, rows: readonly (readonly Cell[])[]): Grid {
  return { name, origin: 'sheet', sheet: name, top: 0, left: 0, rows };
}

/** The fault of a grid that has been reported already, at its row of `Matches`. */
export const REPORTED = 'reported';
