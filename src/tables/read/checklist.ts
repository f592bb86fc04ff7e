import { isList, isRequired, type List, type Parameter, type Schema } from '../declare.js';
import type { Grid } from '../grid.js';
import { fold, namesOf, nearestName } from '../names.js';
import { listed } from '../words.js';
import { filledRows, placeIn } from './cells.js';
import { rangeOf } from './find.js';
import type { ListRows } from './list.js';
import { SETTINGS } from './settings.js';
import type { TableInputs } from './table-inputs.js';

/** One line of the checklist of inputs. */
export interface FoundTable {
  readonly name: string;
  readonly help: string;
  readonly required: boolean;
  /** Where it was found, such as `Stages!A1:H9`, or null. */
  readonly range: string | null;
  readonly rows: number;
}

/** What the search for a schema's tables gave. A grid is undefined if there is none, and null if it is unreadable. */
export interface Found {
  readonly settings: Grid | null | undefined;
  readonly grids: ReadonlyMap<List | Parameter, Grid | null | undefined>;
  readonly lists: ReadonlyMap<List, ListRows>;
}

/** A table that says what exists, without which the model's own checks would only mislead. */
function isStructural(table: List | Parameter): boolean {
  return isList(table) ? !table.optional : !table.list && isRequired(table) && !!(table.blankMeans ?? table.defines);
}

const hasOwnTable = (table: List | Parameter): boolean => isList(table) || (table.index.length > 0 && !table.list);

/** The tables that were found, and those that the planner should know are not there. */
export function checklistOf(schema: Schema, inputs: TableInputs, { settings, grids, lists }: Found): FoundTable[] {
  const isExpected = (table: List | Parameter): boolean =>
    isList(table)
      ? schema.lists.includes(table)
      : isStructural(table) || (hasOwnTable(table) && isRequired(table) && !inputs.has(table));
  const extent = (grid: Grid | null | undefined): Pick<FoundTable, 'range' | 'rows'> => ({
    range: grid ? rangeOf(grid) : null,
    rows: Math.max(0, (grid ? filledRows(grid) : 0) - 1),
  });
  const tables = [...grids]
    .filter(([table, grid]) => grid !== undefined || isExpected(table))
    .map(([table, grid]) => {
      const { range, rows } = extent(grid);
      const read = isList(table) ? lists.get(table)?.keys.rows.length : undefined;
      const required = isList(table) ? !table.optional : isRequired(table);
      return { name: table.name, help: table.help, required, range, rows: read ?? rows };
    });
  const help = 'The model to run, and values that hold for every row.';
  return [...tables, { name: SETTINGS, help, required: false, ...extent(settings) }];
}

/** Reports each table that the model cannot do without and is missing or empty. Returns whether there was one. */
export function reportAbsent(schema: Schema, inputs: TableInputs, found: Found): boolean {
  const absent = [...found.grids.keys()].filter((table) => isStructural(table) && !inputs.has(table));
  if (absent.length === 0) return false;
  for (const table of absent) reportOneAbsent(inputs, table, found);
  // The model will not be asked for its values, so what it would have missed is reported here.
  for (const parameter of schema.parameters) {
    const isMissed = isRequired(parameter) && !isStructural(parameter) && !inputs.has(parameter);
    if (isMissed && found.grids.get(parameter) !== null && (!parameter.list || inputs.has(parameter.list)))
      inputs.reportMissing(parameter);
  }
  return true;
}

function reportOneAbsent(inputs: TableInputs, table: List | Parameter, { grids, lists }: Found): void {
  const grid = grids.get(table);
  if (grid === null) return;
  const { name, help } = table;
  if (grid && (!isList(table) || lists.has(table))) {
    const message = `${name} has no ${isList(table) ? 'rows' : 'values'} yet. ${help} Fill it in below the header.`;
    inputs.fail(inputs.where(table), message);
  } else if (!isList(table)) {
    inputs.reportMissing(table);
  } else if (!grid) {
    const columns = listed(table.keys.map((key) => key.name));
    const message = `The table ${name} is missing. ${help} Add a named range, table or sheet called ${name}, with ${columns} in its header.`;
    inputs.fail(inputs.where(table), message);
  }
}

/** An optional input under a misspelt name, or in a shape that it cannot have, would be left out in silence. */
export function warnOfUnused(inputs: TableInputs, unused: readonly Grid[], { settings, grids }: Found): void {
  const missing = [...grids].flatMap(([table, grid]) => (grid === undefined ? [table] : []));
  const names = [...missing.filter(hasOwnTable).flatMap(namesOf), ...(settings === undefined ? [SETTINGS] : [])];
  const exact = new Set(missing.flatMap(namesOf).map(fold));
  for (const grid of unused.filter(({ fault }) => !fault)) {
    const nearest = nearestName(grid.name, names);
    const why = exact.has(fold(grid.name))
      ? ': it is neither one value nor a table with labels. If it is that input, put it in Settings or give it a header.'
      : nearest && `. If it is the table ${nearest}, rename it.`;
    if (why) inputs.warn(placeIn(grid, 0, 0), `${grid.name} is not read${why}`);
  }
}
