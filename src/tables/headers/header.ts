import type { Dimension, Parameter } from '../declare.js';
import type { Cell } from '../grid.js';
import { fold, namesOf } from '../names.js';
import { textOf } from '../read/cells.js';
import { unitOf, type Stated } from '../units/stated.js';
import { wordingOf, type Wording } from './vocabulary.js';

/** A header cell taken apart: `Time (days)` is the name `time` with the note `days`. */
export interface Header extends Wording {
  readonly text: string;
  /** Folded: the whole text, then the text without its notes. */
  readonly names: readonly string[];
  readonly notes: readonly string[];
}

const NOTE = /[([]([^()[\]]*)[)\]]/g;
/** Marks a column that the planner does not want read, nor to be warned of. */
export const IGNORED = '(ignored)';
const MOST_REMEMBERED = 20_000;

const remembered = new Map<string, Header>();

export function headerOf(cell: Cell | undefined): Header {
  const text = textOf(cell).slice(0, 300);
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  if (!remembered.has(text)) remembered.set(text, takenApart(text));
  return remembered.get(text)!;
}

/** `Calendar Year/Week` is the week. */
const WITHIN_YEAR = /\b(?:year|yr)[ /_-]*(week|month|quarter)\b/i;
/** What some systems' names mean, unit included. */
const SPELT: readonly (readonly [RegExp, string])[] = [
  [/(\p{L})\(s\)/gu, '$1s'],
  [WITHIN_YEAR, '$1'],
  [/^yyyy-?ww$/i, 'week'],
  [/^yyyy-?mm$/i, 'month'],
  [/^ausch$/i, 'scrap (%)'],
  [/^plifz$/i, 'planned delivery time (days)'],
  [/^[dw]zeit$/i, 'planned time (working days)'],
  [/^(time|lead ?time)\s*\/\s*(days|weeks)$/i, '$1 ($2)'],
  [/^(bom|order) lines?\/(?=\p{L})/iu, ''],
  [/\s*\((cun|bun)\)$/i, ''],
];

function takenApart(text: string): Header {
  const spelt = SPELT.reduce((soFar, [shape, meaning]) => soFar.replace(shape, meaning), text);
  const notes = [...spelt.matchAll(NOTE)].map((note) => note[1].trim());
  const bare = spelt.replace(NOTE, '').replace(/\s*(?:,|\sin\s|(?<!\d\s*)(?=%))\s*([^,]{1,12})$/, (_, unit: string) => {
    notes.push(unit);
    return '';
  });
  const pieces = notes.flatMap((note) => (unitOf(note) ? note : note.split(/[,;] /)));
  const outside = wordingOf(bare);
  // The months of "Demand last 12 months" and the percent of "Cost at 20%" are no unit.
  const own = outside.words.some((word) => /^\d/.test(word)) ? {} : outside.stated;
  const stated: Stated = Object.assign({}, own, ...pieces.map(unitOf));
  const remarks = pieces.filter((piece) => !unitOf(piece)).flatMap((piece) => wordingOf(piece).words);
  const names = text ? [fold(text), fold(bare.replace(/[*:]\s*$/, '').replaceAll('-', ''))] : [];
  return { text, names, notes, words: [...outside.words, ...remarks], stated };
}

export function isIgnored({ notes }: Header): boolean {
  return notes.some((note) => /^ignored?$/i.test(note));
}

export function says(header: Header, names: readonly string[]): boolean {
  return names.some((name) => header.names.includes(fold(name)));
}

/** As `says`, but a symbol in brackets counts too, as in `Holding cost (HD)`. */
export function mentions(header: Header, names: readonly string[]): boolean {
  return (
    says(header, names) ||
    header.notes.some((note) => names.some((name) => note === name || note.startsWith(`${name}_`)))
  );
}

/** Plurals count, and so does the part before the slash in a corner such as `Product \ DC`. */
export function namesDimension(header: Header, dimension: Dimension): boolean {
  const names = namesOf(dimension).flatMap((name) => [name, `${name}s`]);
  const isCorner = /[\\/]/.test(header.text) && !WITHIN_YEAR.test(header.text);
  return says(header, names) || (isCorner && says(headerOf(header.text.split(/[\\/]/)[0]), names));
}

/** Whether the header names one of the parameter's dimensions. */
export function namesKey(header: Header, { index }: Parameter): boolean {
  return index.some((dimension) => namesDimension(header, dimension));
}
