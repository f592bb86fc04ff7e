import { baseOf, type Dimension } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import { nearestName, quoted } from '../names.js';
import { listed } from '../words.js';
import { faultOf, labelOf, placeIn, textOf } from './cells.js';
import { joinParts } from './parts.js';
import type { Reading } from './reading.js';

/** A key that names nothing in the table that defines it. */
export class Stray {
  constructor(
    readonly text: string,
    readonly column: number,
    readonly message: string,
    /** It is whole and unambiguous, and only not listed. */
    readonly isUnlisted = false,
  ) {}
}

/** Reads one key from the rows of a table: from its own column, or from those of its parts. */
export class RowKey {
  /** The columns that make the key, with the dimension of each. Empty if the table has none. */
  readonly columns: readonly (readonly [Dimension, number])[];
  private readonly parts: readonly Dimension[];
  private strays = 0;

  constructor(
    private readonly reading: Reading,
    private readonly grid: Grid,
    private readonly key: Dimension,
    private readonly found: ReadonlyMap<Dimension, number>,
    private readonly defines: boolean,
  ) {
    this.parts = baseOf(key).parts ?? [];
    const present = found.has(key) ? [key] : (key.parts ?? []).filter((part) => found.has(part));
    const { given } = reading.labels.partsOf(key);
    if (defines) for (const part of key.parts ?? []) if (found.has(part)) given.add(part);
    if (defines) reading.labels.partsOf(key).hasWhole = found.has(key);
    // A site means nothing to stages that have none.
    const telling = present.filter((part) => given.has(part) || (part === this.parts[0] && given.size === 0));
    this.columns = (telling.length > 0 ? telling : present).map((one) => [one, found.get(one)!]);
  }

  /** The label in a row. If there is none, that is reported and the result is undefined. */
  labelIn(row: number): string | undefined {
    const { reading, grid, key, columns } = this;
    const cells = grid.rows[row];
    const place = (column: number) => (): Place => placeIn(grid, row, Math.max(0, column));
    if (key.numbersRows) return String(row);
    const [first = [key, -1]] = columns;
    if (this.defines && this.parts.length > 0) return this.define(cells, place);
    const isPlain = first[0] === key && reading.labels.partsOf(key).given.size === 0;
    if (isPlain || !reading.labels.of(key).isDefined)
      return reading.label(key, cells[first[1]], place(first[1]), this.defines ? grid.name : undefined);
    const label = this.find(cells);
    if (!(label instanceof Stray)) return label;
    reading.findings.fail(place(label.column)(), label.message);
    return undefined;
  }

  /** Looks a row's key up among the labels that are defined. Nothing is reported. */
  find(cells: readonly Cell[]): string | Stray {
    const { labels } = this.reading;
    const { key, columns, parts } = this;
    const [set, index] = [labels.of(key), labels.partsOf(key)];
    const texts = columns.map(([, column]) => labelOf(cells[column]));
    for (const [at, [{ name }, column]] of columns.entries()) {
      const blank = texts[at] === '' && `This row has no ${name}. Type its label in every row, or clear the row.`;
      const fault = blank || faultOf(cells[column]);
      if (fault) return new Stray('', column, fault);
    }
    const spelt = (dimension: Dimension, column: number): string =>
      labels.of(dimension).find(labelOf(cells[column]), textOf(cells[column])) ?? labelOf(cells[column]);
    const [text, [[dimension, column]]] = [joinParts(texts), columns];
    const asWhole = columns.length === 1 ? spelt(key, column) : (set.find(text) ?? text);
    const isWhole = dimension === key;
    if (!set.isDefined || (isWhole && set.knows(asWhole))) return asWhole;
    if (key.or && index.has(key.or, spelt(key.or, column))) return spelt(key.or, column);

    const columnOf = (part: Dimension): number | undefined =>
      isWhole ? (part === parts[0] ? column : undefined) : columns.find(([one]) => one === part)?.[1];
    const wanted = parts.map((part) => (columnOf(part) === undefined ? '' : spelt(part, columnOf(part)!)));
    const fitting = index.having(wanted);
    if (fitting.length === 1) return fitting[0];
    if (fitting.length === 0 && set.knows(asWhole)) return asWhole;
    const name = baseOf(key).name;
    if (fitting.length > 1) {
      const lacking = parts.filter((part, at) => index.given.has(part) && wanted[at] === '').map((part) => part.name);
      const fix = isWhole || lacking.length === 0 ? `Name one ${name} in full` : `Add a ${listed(lacking)} column`;
      return new Stray(text, column, `${quoted(text)} could be ${listed(fitting.map(quoted), 'or', 4)}. ${fix}.`);
    }
    const others = key.or ? index.labelsOf(key.or) : [];
    const kind = others.length > 0 ? `${key.or!.name} or ${name}` : name;
    const partial = !isWhole && columns.length < index.given.size && nearestName(text, index.labelsOf(dimension));
    const message = set.describeStray(text, this.strays++, kind, partial ? [partial] : others);
    return new Stray(text, column, message, true);
  }

  private define(cells: readonly Cell[], place: (column: number) => () => Place): string | undefined {
    const { reading, grid, key, found, parts } = this;
    const isWhole = found.has(key);
    const partLabels = parts.map((part) => {
      const column = found.get(part);
      if (column === undefined || (isWhole && (textOf(cells[column]) === '' || faultOf(cells[column])))) return '';
      return reading.label(part, cells[column], place(column));
    });
    if (!partLabels.every((label) => label !== undefined)) return undefined;
    const [[, column]] = this.columns;
    const cell = this.columns.length === 1 ? cells[column] : joinParts(partLabels);
    const label = reading.label(key, cell, place(column), grid.name);
    if (label === undefined) return undefined;
    // Without a column for the thing itself, each row is a thing of its own.
    partLabels[0] ||= reading.label(parts[0], cell, place(column))!;
    reading.labels.partsOf(key).add(label, partLabels);
    return label;
  }
}
