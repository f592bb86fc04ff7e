import { isList, type List, type Parameter, type Schema } from '../declare.js';
import type { Grid, Value } from '../grid.js';
import { isCalled, namesOf } from '../names.js';
import { checklistOf, reportAbsent, warnOfUnused, type Found, type FoundTable } from './checklist.js';
import { Finder, impliedLists } from './find.js';
import type { Findings } from './findings.js';
import { fingerprintOf } from './fingerprint.js';
import { readList, type ListRows } from './list.js';
import { couldHold, readOwnTable } from './own-table.js';
import { Reading } from './reading.js';
import { readSettings, SETTINGS, settingsFrom, settingsIn } from './settings.js';
import { TableInputs } from './table-inputs.js';

export interface TablesRead {
  readonly inputs: TableInputs;
  readonly findings: Findings;
  readonly tables: readonly FoundTable[];
  /** False if a table that the model cannot do without is missing or unreadable. */
  readonly complete: boolean;
  readonly fingerprint: string;
}

/** Reads every table of a schema, whatever its shape and wherever the grids came from. */
export function readTables(
  schema: Schema,
  all: readonly Grid[],
  overrides: Readonly<Record<string, Value>> = {},
): TablesRead {
  const reading = new Reading(schema, all);
  const { findings } = reading;
  const finder = new Finder(all, findings);
  const settings = finder.find([SETTINGS]);
  readSettings(reading, [...(settings ? settingsIn(settings) : []), ...settingsFrom(overrides)]);
  const grids = findGrids(schema, finder);
  const found = { settings, grids, lists: readGrids(reading, grids) };
  reading.units.finish();

  const inputs = new TableInputs(reading, found.lists);
  const lacksTable = reportAbsent(schema, inputs, found);
  const unused = all.filter((grid) => !finder.used.has(grid));
  warnOfUnused(inputs, unused, found);
  return {
    inputs,
    findings,
    tables: checklistOf(schema, inputs, found),
    complete: !lacksTable && ![settings, ...grids.values()].includes(null),
    fingerprint: fingerprintOf(finder.chosen, overrides),
  };
}

function findGrids(schema: Schema, finder: Finder): Found['grids'] {
  const grids = new Map<List | Parameter, Grid | null | undefined>();
  for (const list of [...schema.lists, ...impliedLists(schema)]) grids.set(list, finder.find(namesOf(list)));
  for (const parameter of schema.parameters) {
    const names = namesOf(parameter).filter((name) => !schema.lists.some((list) => isCalled(list, name)));
    grids.set(
      parameter,
      finder.find(names, (grid) => couldHold(grid, parameter)),
    );
  }
  return grids;
}

/** Tables that define labels are read first, so that the others can be checked against them. */
function readGrids(reading: Reading, grids: Found['grids']): Map<List, ListRows> {
  const { schema } = reading;
  const present = [...grids].flatMap(([table, grid]) => (grid ? [{ table, grid }] : []));
  for (const { table, grid } of present) if (!isList(table)) reading.sightings.add(grid, table.index);
  const lists = new Map<List, ListRows>();
  for (const { table, grid } of present.sort((a, b) => Number(!a.table.defines) - Number(!b.table.defines))) {
    if (!isList(table)) {
      readOwnTable(reading, grid, table);
      continue;
    }
    const { keys, defines } = table;
    const isImplied = !schema.lists.includes(table);
    const others = isImplied ? schema.parameters.filter(({ index }) => index.includes(keys[0])) : [];
    const extraKeys = [...new Set(others.flatMap(({ index }) => index))].filter((key) => !keys.includes(key));
    const rows = readList(reading, grid, { keys, extraKeys, defines, list: table }, isImplied);
    if (rows) lists.set(table, rows);
  }
  return lists;
}
