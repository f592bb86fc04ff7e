import type { Cell, Grid } from '../grid.js';
import { isBlank, textOf } from './cells.js';
import type { Header } from './headers.js';
import { isPlaceholder } from './values.js';

const TIME_UNITS: readonly (readonly [string, RegExp])[] = [
  ['minutes', /^min(ute)?s?$/i],
  ['hours', /^(h|hrs?|hours?)$/i],
  ['days', /^(d|days?)$/i],
  ['weeks', /^(w|wks?|weeks?)$/i],
  ['months', /^(mo|months?)$/i],
  ['years', /^(y|yrs?|years?)$/i],
];

const BRACKETED = /\s*[([]([^()[\]]+)[)\]]$/;
const OTHER_UNIT = /^(%|percent|[km]?\p{Sc}[km]?|USD|EUR|GBP|CHF|units?|pcs|pieces|each)$/iu;

export function timeUnit(note: string): string | undefined {
  const word = note.replace(/^(in )?((working|work|business|calendar) ?)?/i, '');
  return TIME_UNITS.find(([, shape]) => shape.test(word))?.[0];
}

/** Such as `days`, `%` or `$ per unit`. A lone letter is more often an index or a label. */
function isUnit(text: string): boolean {
  const words = text.length > 30 ? [] : text.split(/\s*(?:\/|\bper\b)\s*/).filter(Boolean);
  return words.length > 0 && words.every((word) => OTHER_UNIT.test(word) || (word.length > 1 && timeUnit(word)));
}

/** The unit that a cell ends with in brackets or, in a row of units, consists of. */
export function unitIn(cell: Cell | undefined, isUnitsRow: boolean): Header {
  const text = textOf(cell).slice(0, 300);
  const note = BRACKETED.exec(text)?.[1].trim() ?? (isUnitsRow ? text : '');
  return { text, names: [], notes: isUnitsRow || isUnit(note) ? [note] : [] };
}

/** `North (days)` across the top of a matrix is the label `North`. */
export function withoutUnit(cell: Cell): Cell {
  const { text, notes } = unitIn(cell, false);
  return (notes.length > 0 && text.replace(BRACKETED, '')) || cell;
}

/** The row right under the header, if it has no labels and holds nothing but units. */
export function unitsRowUnder(grid: Grid, headerRow: number, keyColumns: readonly number[]): number | undefined {
  const [above, cells = []] = [grid.rows[headerRow], grid.rows[headerRow + 1]];
  // A header cell merged over both rows repeats itself.
  const own = [...cells.keys()].filter((column) => !isBlank(cells[column]) && cells[column] !== above[column]);
  const isAside = (column: number): boolean => /^[([](?![\d.,\s]+[)\]]).*[)\]]$/.test(textOf(cells[column]));
  const fits = (column: number): boolean =>
    isAside(column) ||
    isPlaceholder(cells[column]) ||
    (keyColumns.includes(column) ? /^units?$/i.test(textOf(cells[column])) : isUnit(textOf(cells[column])));
  const statesUnit = (column: number): boolean =>
    !keyColumns.includes(column) && (isPlaceholder(cells[column]) || isUnit(unitIn(cells[column], true).notes[0]));
  return own.some(statesUnit) && own.every(fits) ? headerRow + 1 : undefined;
}
