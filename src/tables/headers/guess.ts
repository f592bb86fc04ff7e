import { allKeys, isList, isRequired, type List, type Parameter, type Schema } from '../declare.js';
import type { Grid } from '../grid.js';
import { isCalled } from '../names.js';
import { textOf, unmerged } from '../read/cells.js';
import { Reading } from '../read/reading.js';
import { periodColumns } from '../series/read-across.js';
import { Assignment } from './assign.js';
import { findHeader, needsColumn } from './find.js';
import { headerOf } from './header.js';
import { isWordedAs } from './phrases.js';
import { choosableTables } from './targets.js';

/** What speaks for a table, where a column that is surely one of its own counts 1. */
const WORTH = { name: 3, vague: 0.5, needed: 1, periods: 2, repeats: -3, enough: 2 };

/** Which of a model's tables each grid is, by its name and its headers. No table is given to two. */
export function guessTables(schema: Schema, grids: readonly Grid[]): (string | undefined)[] {
  const reading = new Reading(schema, grids);
  const fits = grids
    .flatMap((grid, at) =>
      choosableTables(schema).map((table) => ({ at, table, fit: fitOf(reading, unmerged(grid), table) })),
    )
    .filter(({ fit }) => fit >= WORTH.enough)
    .sort((one, other) => other.fit - one.fit);
  const guesses = grids.map((): string | undefined => undefined);
  for (const { at, table } of fits) if (!guesses.includes(table.name)) guesses[at] ??= table.name;
  return guesses;
}

function fitOf(reading: Reading, grid: Grid, table: List | Parameter): number {
  const byName = isCalled(table, grid.name) || isWordedAs(headerOf(grid.name), table, 'also') ? WORTH.name : 0;
  const shape = isList(table)
    ? { keys: table.keys, extraKeys: table.optionalKeys, list: table }
    : { keys: [], extraKeys: table.index, owner: table };
  const found = findHeader(reading, grid, shape);
  const assignment = found && new Assignment(reading, found, shape);
  if (!assignment?.isKeyed) return byName;

  const { values, grounds, keys, questions, dimensions } = assignment;
  const history = reading.schema.parameters.find(({ series, defines }) => series && defines);
  const mayRunAcross = history && (table === history || (isList(table) && table.defines && values.size > 0));
  const runsAcross = !!mayRunAcross && periodColumns(assignment, history, true).size > 0;
  const saysSomething = isList(table)
    ? values.size + questions.length > 0 || allKeys(table).filter(needsColumn).length > 1
    : values.has(table) && table.index.every((key) => key.mayBeBlank || dimensions.includes(key));
  if (!saysSomething && !runsAcross) return byName;

  const columns = [...grounds.values()].reduce((sum, ground) => sum + (ground === 'perhaps' ? WORTH.vague : 1), 0);
  const labels = grid.rows
    .slice(found!.row + 1, found!.row + 500)
    .map((cells) => [...keys.values()].map((at) => textOf(cells[at])).join(''));
  const mayRepeat = !isList(table) || table.keys.some((key) => key.numbersRows);
  const repeats = !mayRepeat && new Set(labels.filter(Boolean)).size < 0.9 * labels.filter(Boolean).length;
  const hasNeeded = [...values.keys()].some((one) => isRequired(one) && one.list === table);
  return (
    byName +
    columns +
    WORTH.vague * questions.length +
    (hasNeeded ? WORTH.needed : 0) +
    (runsAcross ? WORTH.periods : 0) +
    (repeats ? WORTH.repeats : 0) +
    // A table that could be either is the item master, unless it has a time or a site.
    (isList(table) && table.incidental ? WORTH.vague / 2 : 0)
  );
}
