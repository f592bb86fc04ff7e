import { isList, isRequired, type List, type Parameter, type Schema } from '../../src/tables/declare.js';
import { gridOf, type Cell, type Grid } from '../../src/tables/grid.js';
import { fold, namesOf, quoted } from '../../src/tables/names.js';
import { countFilled, textOf, unmerged } from '../../src/tables/read/cells.js';
import { headerOf, says } from '../../src/tables/read/headers.js';
import type { ChosenTable } from './kept.js';

const PREFIX = 'MESSO_';
const HEADER_SEARCH = 30;

/** One of a model's columns, to which one of the planner's can be matched. */
export interface Target {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly help: string;
  /** It labels the rows, so the table cannot be read without it. */
  readonly key: boolean;
  readonly required: boolean;
}

export const isChosenName = (name: string): boolean => name.startsWith(PREFIX);

/** A defined name for a chosen table that none of the workbook's has. */
export function freeName(table: string, found: readonly Grid[]): string {
  for (let copy = 1; ; copy++) {
    const name = `${PREFIX}${table.replace(/\W/g, '')}${copy === 1 ? '' : `_${copy}`}`;
    if (!found.some((grid) => fold(grid.name) === fold(name))) return name;
  }
}

/** The tables of a model that a range can stand in for. */
export function choosableTables({ lists, parameters }: Schema): (List | Parameter)[] {
  return [...lists, ...parameters.filter(({ list, index }) => !list && index.length > 0)];
}

export function targetsOf(table: List | Parameter, { parameters }: Schema): Target[] {
  const keys = (isList(table) ? table.keys : table.index).map((key) => {
    const needed = isList(table) && !key.mayBeBlank;
    return { name: key.name, aliases: namesOf(key), help: 'The names or codes.', key: needed, required: needed };
  });
  const values = (isList(table) ? parameters.filter(({ list }) => list === table) : [table]).map((parameter) => ({
    name: parameter.column ?? parameter.name,
    aliases: [parameter.column ?? parameter.name, ...namesOf(parameter)],
    help: parameter.help,
    key: false,
    required: isList(table) && isRequired(parameter),
  }));
  return [...keys, ...values];
}

/** The position of the header row: the first that is more than a title. */
export function headerRowOf({ rows }: Grid): number {
  const filled = rows.slice(0, HEADER_SEARCH).map((cells) => countFilled(cells));
  const most = Math.max(...filled);
  return filled.findIndex((count) => count > most / 2);
}

/** For each target, the header that names it. A table's only key is otherwise taken to be its first column. */
export function guessMatches(targets: readonly Target[], headers: readonly string[]): Map<string, string> {
  const matches = new Map<string, string>();
  const isFree = (header: string): boolean => ![...matches.values()].includes(header);
  for (const { name, aliases } of targets) {
    const header = headers.find((text) => isFree(text) && says(headerOf(text), aliases));
    if (header !== undefined) matches.set(name, header);
  }
  const keys = targets.filter(({ key }) => key);
  if (keys.length === 1 && !matches.has(keys[0].name) && isFree(headers[0])) matches.set(keys[0].name, headers[0]);
  return matches;
}

/** The workbook's grids with the chosen tables in place. Of two choices for one table, the later counts. */
export function withChosen(found: readonly Grid[], chosen: readonly ChosenTable[]): Grid[] {
  const latest = new Map(chosen.map((choice) => [fold(choice.table), choice]));
  const standIns = [...latest.values()].map((choice) => {
    const cells = found.find(({ name, origin }) => origin === 'name' && name === choice.name);
    return { ...standIn(choice, cells), name: choice.table, origin: 'chosen' as const };
  });
  return [...standIns, ...found.filter(({ name }) => !isChosenName(name))];
}

/** Columns are found by their headers, never their positions, so that moving one cannot feed it to another input. */
function standIn({ table, columns }: ChosenTable, found: Grid | undefined): Grid {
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
    if (copies !== 1)
      return { ...grid, fault: `Your column ${quoted(header)}, matched to ${column}, ${problem}. ${fix}` };
  }

  // A unit in brackets stays on the header, where the reader checks it.
  const renamed = headers.map((text) => {
    const match = columns.find(({ header }) => header === text);
    const note = /[([][^()[\]]*[)\]]$/.exec(text)?.[0] ?? (text.includes('%') ? '(%)' : '');
    return match ? `${match.column} ${note}`.trim() : null;
  });
  const matchedOnly = (cells: readonly Cell[]): Cell[] => cells.map((cell, at) => (renamed[at] ? cell : null));
  const rows = [renamed, ...grid.rows.slice(headerRow + 1).map(matchedOnly)];
  return { ...grid, top: grid.top + headerRow, rows, merges: undefined };
}
