import type { Cell, Grid } from '../grid.js';
import { headerOf, type Header } from '../headers/header.js';
import { isBlank, textOf } from '../read/cells.js';
import { isPlaceholder } from '../read/values.js';
import { unitOf } from './stated.js';

const BRACKETED = /\s*[([]([^()[\]]+)[)\]]$/;
export const SCALED =
  /\b(thousands?|millions?|cents?|pence)\b|(^|\D)(\b000s?)\b|^[km]\p{Sc}$|^\p{Sc}[km]$|^[km](EUR|USD)$/iu;

/** Such as `days`, `%` or `$ per unit`. A lone letter is more often an index or a label. */
function isUnit(text: string): boolean {
  return !/^\p{L}$/u.test(text) && (unitOf(text) !== undefined || SCALED.test(text));
}

function noteIn(cell: Cell | undefined, isUnitsRow: boolean): string {
  const text = textOf(cell).slice(0, 300);
  const note = BRACKETED.exec(text)?.[1].trim() ?? (isUnitsRow ? text : '');
  return isUnitsRow || (note !== '' && isUnit(note)) ? note : '';
}

/** The unit that a cell ends with in brackets or, in a row of units, consists of, as a header that says only that. */
export function unitIn(cell: Cell | undefined, isUnitsRow: boolean): Header {
  const note = noteIn(cell, isUnitsRow);
  return headerOf(note && `(${note})`);
}

/** `North (days)` across the top of a matrix is the label `North`. */
export function withoutUnit(cell: Cell): Cell {
  return (noteIn(cell, false) && textOf(cell).replace(BRACKETED, '')) || cell;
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
    !keyColumns.includes(column) && (isPlaceholder(cells[column]) || isUnit(noteIn(cells[column], true)));
  return own.every(fits) && own.some(statesUnit) ? headerRow + 1 : undefined;
}
