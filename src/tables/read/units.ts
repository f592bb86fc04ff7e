import type { Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import { isBlank, textOf } from './cells.js';
import type { Findings } from './findings.js';
import type { Header } from './headers.js';

const TIME_UNITS: readonly (readonly [string, RegExp])[] = [
  ['minutes', /^min(ute)?s?$/i],
  ['hours', /^(h|hrs?|hours?)$/i],
  ['days', /^(d|days?)$/i],
  ['weeks', /^(w|wks?|weeks?)$/i],
  ['months', /^(mo|months?)$/i],
  ['years', /^(y|yrs?|years?)$/i],
];
const MULTIPLE = /\b(thousands?|millions?|000s?)\b|^[km]\p{Sc}$|^\p{Sc}[km]$|^[km](EUR|USD)$/iu;

const BRACKETED = /\s*[([]([^()[\]]+)[)\]]$/;
const OTHER_UNIT = /^(%|percent|[km]?\p{Sc}[km]?|USD|EUR|GBP|CHF|units?|pcs|pieces|each)$/iu;

function timeUnit(note: string): string | undefined {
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
    (keyColumns.includes(column) ? /^units?$/i.test(textOf(cells[column])) : isUnit(textOf(cells[column])));
  const statesUnit = (column: number): boolean =>
    !keyColumns.includes(column) && isUnit(unitIn(cells[column], true).notes[0]);
  return own.some(statesUnit) && own.every(fits) ? headerRow + 1 : undefined;
}

interface Stated {
  readonly unit: string;
  readonly header: Header;
  readonly place: Place;
}

/** Nothing is ever converted, so units in headers that contradict each other must not pass in silence. */
export class Units {
  private time: Stated | undefined;
  private readonly rates: Stated[] = [];

  constructor(private readonly findings: Findings) {}

  /** Returns whether the header marks its values as percentages. */
  note(header: Header, parameter: Parameter, place: Place): boolean {
    const declared = (parameter.unit ?? '').split(/\W+/).flatMap((word) => timeUnit(word) ?? []);
    for (const note of header.notes) {
      const unit = timeUnit(note);
      const rate = timeUnit(/(?:per\s+|\/\s*)(\w+)$/i.exec(note)?.[1] ?? '');
      const given = unit ?? rate;
      if (MULTIPLE.test(note)) {
        this.findings.fail(
          place,
          `"${header.text}" says that its values are scaled. Write them in full, and drop that from the header.`,
        );
      } else if (given && declared.length > 0) {
        if (declared.includes(given)) continue;
        this.findings.fail(
          place,
          `"${header.text}" is in ${given}, but must be in ${parameter.unit}. Convert the values and the header.`,
        );
      } else if (unit && this.time && this.time.unit !== unit) {
        const other = `"${this.time.header.text}" (${this.time.place.cell})`;
        this.findings.fail(
          place,
          `"${header.text}" is in ${unit} and ${other} in ${this.time.unit}. Convert them to one unit.`,
        );
      } else if (unit) {
        this.time = { unit, header, place };
      } else if (rate && !/cost|rate/i.test(parameter.name + (parameter.aliases?.[0] ?? ''))) {
        // A cost may be per any period: that only sets the unit of the result.
        this.rates.push({ unit: rate, header, place });
      }
    }
    return header.notes.some((note) => /^(in )?(%|percent)$/i.test(note));
  }

  finish(): void {
    for (const { unit, header, place } of this.rates) {
      if (!this.time || this.time.unit === unit) continue;
      this.findings.fail(
        place,
        `"${header.text}" counts in ${unit}, but times are in ${this.time.unit}. Convert them to one unit.`,
      );
    }
  }
}
