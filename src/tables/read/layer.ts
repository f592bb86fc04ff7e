import type { Dimension } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Parsed } from './values.js';

/** The keys of a table's entries: its rows, or for a matrix its cells. */
export class Keys {
  readonly rows: (readonly string[])[] = [];
  private readonly positions = new Map<string, number>();

  constructor(readonly dimensions: readonly Dimension[]) {}

  find(labels: readonly string[]): number | undefined {
    return this.positions.get(joined(labels));
  }

  add(labels: readonly string[]): void {
    this.positions.set(joined(labels), this.rows.length);
    this.rows.push(labels);
  }
}

function joined(labels: readonly string[]): string {
  return labels.length === 1 ? labels[0] : labels.join('\0');
}

/** Higher ranks win. A table ranks as a cell plus the number of its keys. */
export const RANK = { setting: 1, override: 2, cell: 3 } as const;

/** One source of a parameter's values: a setting, a column or a matrix. */
export interface Layer {
  readonly rank: number;
  readonly keys: Keys;
  /** By the position of the key. Undefined is blank, and null a cell that was refused. */
  readonly values: readonly (Parsed | undefined | null)[];
  /** The cell of an entry, or without one the header. */
  place(position?: number): Place;
}

export function singleValue(rank: number, value: Parsed | undefined | null, place: Place): Layer {
  const keys = new Keys([]);
  keys.add([]);
  return { rank, keys, values: [value], place: () => place };
}

export function hasValues(layer: Layer): boolean {
  return layer.values.some((value) => value !== undefined);
}
