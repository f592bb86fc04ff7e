import type { Area, Cell, Grid } from '../tables/grid.js';

/** A name does not grow when a row is typed just below it, or a column just beside it. */
export function continuation(
  rows: readonly (readonly Cell[] | undefined)[],
  { top, left, height, width }: Area,
): Grid['continuesAt'] {
  if (height === 1 || width === 1) return undefined;
  const isNumber = (cell: Cell | undefined): boolean =>
    typeof cell === 'number' || (typeof cell === 'object' && cell !== null);
  const below = rows[top + height]?.slice(left, left + width) ?? [];
  if (below[0] && (below.some(isNumber) || below.filter(Boolean).length === width))
    return { row: top + height, column: left };
  const beside = left + width;
  return rows[top]?.[beside] && isNumber(rows[top + 1]?.[beside]) ? { row: top, column: beside } : undefined;
}
