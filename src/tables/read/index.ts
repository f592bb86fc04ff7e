import { isList, isRequired, type List, type Parameter, type Schema } from '../declare.js';
import type { Grid, Value } from '../grid.js';
import { isCalled, namesOf, nearestName } from '../names.js';
import { listed } from '../words.js';
import { countFilled, placeIn } from './cells.js';
import { Finder, impliedLists, rangeOf } from './find.js';
import type { Findings } from './findings.js';
import { fingerprintOf } from './fingerprint.js';
import { says } from './headers.js';
import { readList, type ListRows } from './list.js';
import { readOwnTable } from './own-table.js';
import { Reading } from './reading.js';
import { readSettings, SETTINGS, settingsFrom, settingsIn } from './settings.js';
import { TableInputs } from './table-inputs.js';

/** One line of the checklist of inputs. */
export interface FoundTable {
  readonly name: string;
  readonly help: string;
  readonly required: boolean;
  /** Where it was found, such as `Stages!A1:H9`, or null. */
  readonly range: string | null;
  readonly rows: number;
}

export interface TablesRead {
  readonly inputs: TableInputs;
  readonly findings: Findings;
  readonly tables: readonly FoundTable[];
  /** False if a table that the model cannot do without is missing or unreadable. */
  readonly complete: boolean;
  readonly fingerprint: string;
}

/** A table that says what exists, without which the model's own checks would only mislead. */
export function isStructural(table: List | Parameter): boolean {
  return isList(table) ? !table.optional : !table.list && isRequired(table) && !!(table.blankMeans ?? table.defines);
}

/** Reads every table of a schema, whatever its shape and wherever the grids came from. */
export function readTables(
  schema: Schema,
  grids: readonly Grid[],
  overrides: Readonly<Record<string, Value>> = {},
): TablesRead {
  const reading = new Reading(schema, grids);
  const finder = new Finder(grids, reading.findings);
  const settingsGrid = finder.find([SETTINGS]);
  const settings = [...(settingsGrid ? settingsIn(settingsGrid) : []), ...settingsFrom(overrides)];
  const mark = settings.findLast(({ name }) => says(name, ['DecimalMark']))?.cell;
  if (typeof mark === 'string' && /point|comma/i.test(mark)) reading.marks.stated = /point/i.test(mark) ? '.' : ',';
  readSettings(reading, settings);

  const implied = impliedLists(schema);
  const found = new Map<List | Parameter, Grid | null | undefined>();
  for (const list of [...schema.lists, ...implied]) found.set(list, finder.find(namesOf(list)));
  for (const parameter of schema.parameters) {
    const names = namesOf(parameter).filter((name) => !schema.lists.some((list) => isCalled(list, name)));
    found.set(
      parameter,
      finder.find(names, (grid) => parameter.index.length > 0 || couldBeOneValue(grid)),
    );
  }

  const lists = new Map<List, ListRows>();
  const definersFirst = [...found].sort(([a], [b]) => Number(!a.defines) - Number(!b.defines));
  for (const [table, grid] of definersFirst) {
    if (!grid) continue;
    if (!isList(table)) {
      readOwnTable(reading, grid, table);
      continue;
    }
    const others = implied.includes(table)
      ? schema.parameters.filter(({ index }) => index.includes(table.keys[0]))
      : [];
    const extraKeys = [...new Set(others.flatMap(({ index }) => index))].filter((key) => !table.keys.includes(key));
    const rows = readList(reading, grid, { keys: table.keys, extraKeys, defines: table.defines, list: table });
    if (rows) lists.set(table, rows);
  }
  reading.units.finish();

  const inputs = new TableInputs(reading, lists);
  const absent = [...found.keys()].filter((table) => isStructural(table) && !inputs.has(table));
  for (const table of absent) reportAbsent(inputs, table, found.get(table), lists.has(table as List));
  if (absent.length > 0) {
    // The model will not be asked for its values, so what it would have missed is reported here.
    const unasked = schema.parameters.filter(
      (parameter) => isRequired(parameter) && !isStructural(parameter) && !inputs.has(parameter),
    );
    for (const parameter of unasked) {
      if (found.get(parameter) !== null && (!parameter.list || inputs.has(parameter.list)))
        inputs.reportMissing(parameter);
    }
  }
  warnOfNearNames(
    inputs,
    grids.filter((grid) => !finder.used.has(grid)),
    found,
  );

  const line = (
    name: string,
    help: string,
    required: boolean,
    grid: Grid | null | undefined,
    rows?: number,
  ): FoundTable => ({
    name,
    help,
    required,
    range: grid ? rangeOf(grid) : null,
    rows: rows ?? Math.max(0, (grid?.rows.filter((cells) => countFilled(cells) > 0).length ?? 0) - 1),
  });
  const tables = [...found]
    .filter(
      ([table, grid]) =>
        grid !== undefined ||
        isStructural(table) ||
        schema.lists.includes(table as List) ||
        (!isList(table) && table.index.length > 0 && !table.list && isRequired(table) && !inputs.has(table)),
    )
    .map(([table, grid]) =>
      line(
        table.name,
        table.help,
        isList(table) ? !table.optional : isRequired(table),
        grid,
        lists.get(table as List)?.keys.rows.length,
      ),
    );
  tables.push(line(SETTINGS, 'The model to run, and values that hold for every row.', false, settingsGrid));
  const unreadable = settingsGrid === null || [...found.values()].includes(null);
  return {
    inputs,
    findings: reading.findings,
    tables,
    complete: absent.length === 0 && !unreadable,
    fingerprint: fingerprintOf(finder.chosen, overrides),
  };
}

/** A planner's own sheet that happens to be called `Model` or `Solver` is not that setting. */
function couldBeOneValue(grid: Grid): boolean {
  return (
    (grid.origin !== 'sheet' && grid.origin !== 'table') ||
    grid.rows.reduce((filled, cells) => filled + countFilled(cells), 0) <= 2
  );
}

function reportAbsent(
  inputs: TableInputs,
  table: List | Parameter,
  grid: Grid | null | undefined,
  hasHeader: boolean,
): void {
  if (grid === null) return;
  if (grid && (hasHeader || !isList(table))) {
    const place = inputs.where(table);
    inputs.fail(
      place,
      `${table.name} has no ${isList(table) ? 'rows' : 'values'} yet. ${table.help} Fill it in below the header.`,
    );
  } else if (!isList(table)) {
    inputs.reportMissing(table);
  } else if (!grid) {
    const columns = listed(table.keys.map(({ name }) => name));
    const message = `The table ${table.name} is missing. ${table.help} Add a named range, table or sheet called ${table.name}, with ${columns} in its header.`;
    inputs.fail(inputs.where(table), message);
  }
}

/** An optional table under a misspelt name would otherwise be left out in silence. */
function warnOfNearNames(
  inputs: TableInputs,
  unused: readonly Grid[],
  found: ReadonlyMap<List | Parameter, Grid | null | undefined>,
): void {
  const missing = [...found].filter(
    ([table, grid]) => grid === undefined && (isList(table) || (table.index.length > 0 && !table.list)),
  );
  const names = missing.flatMap(([table]) => namesOf(table));
  for (const grid of unused) {
    const nearest = grid.fault ? undefined : nearestName(grid.name, names);
    if (nearest)
      inputs.warn(placeIn(grid, 0, 0), `${grid.name} is not read. If it is the table ${nearest}, rename it.`);
  }
}
