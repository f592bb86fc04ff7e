import { textOf } from '../../src/tables/read/cells.js';
import { count } from '../../src/tables/words.js';
import type { Figures, SavedTable, Scenario } from '../state/kept.js';
import { called, cellChanges, isSettings, settingChanges, type CellChange } from './snapshot.js';

/** Up to this many changed cells of a table are listed one by one. */
const MOST_LISTED = 6;

/** One line of a comparison. A side that lacks the thing is undefined. */
export interface Pair<T> {
  readonly label: string;
  readonly first: T | undefined;
  readonly second: T | undefined;
}

export function pairUp(first: Figures, second: Figures): Pair<number>[] {
  const [left, right] = [first, second].map((figures) => {
    const sums = new Map<string, number>();
    for (const [label, value] of figures) sums.set(label, (sums.get(label) ?? 0) + value);
    return sums;
  });
  return [...new Set([...left.keys(), ...right.keys()])].map((label) => ({
    label,
    first: left.get(label),
    second: right.get(label),
  }));
}

/** The pairs that differ by more than rounding, the largest change first. */
export function largestChanges(pairs: readonly Pair<number>[]): Pair<number>[] {
  const change = ({ first = 0, second = 0 }: Pair<number>): number => Math.abs(second - first);
  return pairs.filter((pair) => change(pair) > 1e-9 * Math.abs(pair.first ?? 0)).sort((a, b) => change(b) - change(a));
}

export function inputChanges(first: Scenario, second: Scenario): Pair<string>[] {
  const settings = settingChanges(first.tables, second.tables).map(({ name, from, to }) => ({
    label: name,
    first: textOf(from) || undefined,
    second: textOf(to) || undefined,
  }));
  const added = second.tables.filter(({ name }) => !called(first.tables, name));
  const tables = [...first.tables, ...added].filter((table) => !isSettings(table));
  return [
    ...settings,
    ...tables.flatMap(({ name }) => tableChanges(name, called(first.tables, name), called(second.tables, name))),
  ];
}

function tableChanges(name: string, first: SavedTable | undefined, second: SavedTable | undefined): Pair<string>[] {
  if (!first || !second) return [{ label: name, first: first && 'given', second: second && 'given' }];
  const changes = cellChanges(first, second);
  if (changes.length > MOST_LISTED)
    return [{ label: name, first: 'as saved', second: `${count(changes.length, 'cell')} differ` }];
  return changes.map((change) => ({
    label: labelOf(first, change),
    first: textOf(change.from) || undefined,
    second: textOf(change.to) || undefined,
  }));
}

/** Such as `Stages: Frame, Time`: the texts that lead the cell's row, and the first above it. */
function labelOf({ name, rows }: SavedTable, { row, column }: CellChange): string {
  const leading = (rows[row] ?? []).slice(0, column).filter((cell, at) => at === 0 || typeof cell === 'string');
  const header = rows.slice(0, row).find((cells) => textOf(cells[column]) !== '')?.[column];
  const parts = [...leading.slice(0, 3), header].map((cell) => textOf(cell)).filter(Boolean);
  return parts.length > 0 ? `${name}: ${parts.join(', ')}` : name;
}
