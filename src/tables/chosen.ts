import { gridOf, type Cell, type Grid } from './grid.js';
import { headerOf, IGNORED } from './headers/header.js';
import { fold, quoted } from './names.js';
import { fingerprintOf } from './read/fingerprint.js';
import { countFilled, textOf, unmerged } from './read/cells.js';

const PREFIX = 'MESSO_';
const HEADER_SEARCH = 30;

/** Cells that stand in for one of a model's tables. */
export interface ChosenTable {
  /** The model's name for the table. */
  readonly table: string;
  /** The defined name on the cells, which Excel keeps in step as they move. */
  readonly name: string;
  /** The planner's header for each of the model's columns, or for `''` one to ignore. With none, the cells are read as they are. */
  readonly columns: readonly { readonly header: string; readonly column: string }[];
  /** Columns that are not listed are read by their own headers. Without this, as in the first release, they are not read. */
  readonly readsOthers?: boolean;
  /** No cells stand in: the table, an example's, is not read for as long as it has this fingerprint. */
  readonly setAside?: string;
  /** Set on a copy that restoring this scenario made. */
  readonly scenario?: string;
}

export const isChosenName = (name: string): boolean => name.startsWith(PREFIX);

/** A defined name for a chosen table that none of the workbook's has. */
export function freeName(table: string, found: readonly Grid[]): string {
  for (let copy = 1; ; copy++) {
    const name = `${PREFIX}${table.replace(/\W/g, '')}${copy === 1 ? '' : `_${copy}`}`;
    if (!found.some((grid) => fold(grid.name) === fold(name))) return name;
  }
}

/** The position of the header row: the first that is more than a title. */
export function headerRowOf({ rows }: Grid): number {
  const filled = rows.slice(0, HEADER_SEARCH).map((cells) => countFilled(cells));
  const most = Math.max(...filled);
  return filled.findIndex((count) => count > most / 2);
}

export function fingerprintOfTable(found: readonly Grid[], table: string): string {
  return fingerprintOf(found.filter(({ name }) => fold(name) === fold(table)).slice(0, 1), {});
}

/** The workbook's grids with the chosen tables in place. Of two choices for one table, the later counts. */
export function withChosen(found: readonly Grid[], chosen: readonly ChosenTable[]): Grid[] {
  const latest = new Map(chosen.map((choice) => [fold(choice.table), choice]));
  const standIns = [...latest.values()]
    .filter(({ setAside }) => !setAside)
    .map((choice) => {
      const cells = found.find(({ name, origin }) => origin === 'name' && name === choice.name);
      return { ...standIn(choice, cells), name: choice.table, origin: 'chosen' as const };
    });
  const isReplaced = ({ name, origin }: Grid): boolean => {
    const choice = latest.get(fold(name));
    return !!choice && (choice.setAside ? choice.setAside === fingerprintOfTable(found, name) : origin === 'chosen');
  };
  return [...standIns, ...found.filter((grid) => !isChosenName(grid.name) && !isReplaced(grid))];
}

/** Columns are found by their headers, never their positions, so that moving one cannot feed it to another input. */
function standIn({ table, columns, readsOthers }: ChosenTable, found: Grid | undefined): Grid {
  const fix = 'Choose "Use my own table" again, or stop using it.';
  if (!found || found.fault) return { ...gridOf(table, []), fault: `The cells chosen for ${table} are gone. ${fix}` };
  if (columns.length === 0) return found;

  const grid = unmerged(found);
  const candidates = grid.rows.slice(0, HEADER_SEARCH).map((cells) => cells.map((cell) => textOf(cell)));
  const scores = candidates.map((texts) => columns.filter(({ header }) => texts.includes(header)).length);
  const headerRow = scores.indexOf(Math.max(...scores));
  const headers = candidates[headerRow] ?? [];
  for (const { header, column } of columns) {
    const copies = headers.filter((text) => text === header).length;
    const problem = copies === 0 ? 'is no longer there' : 'is there twice';
    if (copies !== 1 && column !== '')
      return { ...grid, fault: `Your column ${quoted(header)}, matched to ${column}, ${problem}. ${fix}` };
  }

  const matches = new Map(
    headers.flatMap((text, at) =>
      columns.filter(({ header }) => header === text).map(({ column }) => [at, column] as const),
    ),
  );
  const { rows, matched } = renamed(grid, headerRow, matches);
  if (readsOthers) return { ...grid, rows, matched, merges: undefined };
  const matchedOnly = (cells: readonly Cell[]): Cell[] => cells.map((cell, at) => (matches.has(at) ? cell : null));
  const kept = rows.slice(headerRow).map(matchedOnly);
  return { ...grid, top: grid.top + headerRow, rows: kept, matched, merges: undefined, beside: undefined };
}

/** The grid with the model's name on each matched column, and `''` marked as ignored. A header keeps its unit. */
export function renamed(grid: Grid, headerRow: number, columns: ReadonlyMap<number, string>): Grid {
  const own = Array.from(grid.rows[headerRow], (cell) => textOf(cell));
  const headers = Array.from(grid.rows[headerRow], (cell, at) => {
    const column = columns.get(at);
    return column === undefined
      ? cell
      : column === ''
        ? `${own[at]} ${IGNORED}`
        : `${column} ${unitNote(own[at])}`.trim();
  });
  const matched = own.map((text, at) => (columns.has(at) ? text : null));
  return { ...grid, rows: grid.rows.with(headerRow, headers), matched };
}

function unitNote(text: string): string {
  const brackets = /[([][^()[\]]*[)\]]$/.exec(text)?.[0] ?? '';
  const { time, per, currency, lot, percent } = headerOf(text.slice(0, text.length - brackets.length)).stated;
  const words = [percent && '%', currency, lot && `per ${lot}`, time && `${time.name}s`, per && `per ${per.name}`];
  return [words.some(Boolean) && `(${words.filter(Boolean).join(' ')})`, brackets].filter(Boolean).join(' ');
}
