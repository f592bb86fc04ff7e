import type { Area, Cell, Grid } from '../tables/grid.js';

/** So many columns are looked at on the right of a range. */
export const MOST_BESIDE = 8;
/** A range may begin with a title, so its header is looked for in this many rows. */
const HEADER_SEARCH = 5;

/**
 * A name does not grow when a row is typed just below it, or a column just beside it. `others` are the named
 * ranges and tables of the sheet: one that starts right beside this is a table of its own.
 */
export function continuation(
  rows: readonly (readonly Cell[] | undefined)[],
  { top, left, height, width }: Area,
  others: readonly Area[],
): Pick<Grid, 'continuesAt' | 'beside'> {
  if (height === 1 || width === 1) return {};
  const isNumber = (cell: Cell | undefined): boolean =>
    typeof cell === 'number' || (typeof cell === 'object' && cell !== null);
  const below = rows[top + height]?.slice(left, left + width) ?? [];
  const runsOn = below[0] && (below.some(isNumber) || below.filter(Boolean).length === width);

  const own = Array.from(rows.slice(top, top + height), (cells) => cells ?? []);
  const edge = left + width;
  const header = own.slice(0, HEADER_SEARCH).find((cells) => cells[edge - 1]) ?? [];
  const isTaken = (column: number): boolean =>
    others.some(
      (other) => other.left === column && other.width > 1 && other.top < top + height && top < other.top + other.height,
    );
  let end = edge;
  while (end < edge + MOST_BESIDE && header[end] && !isTaken(end)) end++;
  return {
    ...(runsOn && { continuesAt: { row: top + height, column: left } }),
    ...(end > edge && { beside: own.map((cells) => cells.slice(edge, end)) }),
  };
}
