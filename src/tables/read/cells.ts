import { cellAddress, onSheet } from '../address.js';
import { isoDate } from '../dates.js';
import type { Place } from '../diagnostics.js';
import type { Cell, FormattedCell, Grid } from '../grid.js';
import { LIMITS } from '../limits.js';
import { shownAs } from '../number-format.js';

/** A header is looked for in this many rows that are not blank. */
const HEADER_SEARCH = 30;

export function isBlank(cell: Cell | undefined): cell is null | undefined | '' {
  if (typeof cell !== 'string') return cell === null || cell === undefined;
  const first = cell.charCodeAt(0);
  return !(first > 32 && first < 127) && !/[^\s\u200b]/.test(cell);
}

/** A cell as a label or a header. Text is only trimmed, so `001`, `1` and `1.0` stay different. */
export function textOf(cell: Cell | undefined): string {
  if (isBlank(cell)) return '';
  if (typeof cell === 'string') return cell.trim();
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  if ('fault' in cell) return cell.fault;
  if ('fraction' in cell) return `${Number((100 * cell.fraction).toPrecision(12))}%`;
  return 'serial' in cell ? isoDate(cell.serial) : String(cell.number);
}

export function isFormatted(cell: Cell | undefined): cell is FormattedCell {
  return typeof cell === 'object' && cell !== null && 'format' in cell;
}

/** A label is what its cell shows, leading zeros included. */
export function labelOf(cell: Cell | undefined): string {
  return isFormatted(cell) ? shownAs(cell) : textOf(cell);
}

const ERROR_TEXT = /^#(N\/A|NV|REF!|BEZUG!|VALUE!|WERT!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)$/i;

/** What to tell the planner if the cell holds an error, whether as a workbook stores it or as a CSV file spells it. */
export function faultOf(cell: Cell | undefined): string | undefined {
  if (typeof cell === 'object' && cell !== null && 'fault' in cell && !cell.fault.startsWith('#')) {
    return `This cell is ${cell.fault}. Open the workbook in Excel, let it calculate, and save it.`;
  }
  const text = typeof cell === 'object' || (typeof cell === 'string' && cell.includes('#')) ? textOf(cell) : '';
  return ERROR_TEXT.test(text) ? `This cell shows ${text}. Mend its formula, or type the value in.` : undefined;
}

/** The place of a cell given by its position within a grid. */
export function placeIn(grid: Grid, row: number, column: number): Place {
  return { table: grid.name, cell: onSheet(grid.sheet, cellAddress(Math.max(0, grid.top + row), grid.left + column)) };
}

export function firstFilled(row: readonly Cell[] | undefined): number {
  return row?.findIndex((cell) => !isBlank(cell)) ?? -1;
}

export function countFilled(row: readonly Cell[]): number {
  return row.reduce<number>((filled, cell) => filled + Number(!isBlank(cell)), 0);
}

export function filledRows({ rows }: Grid): number {
  return rows.reduce((filled, row) => filled + Number(firstFilled(row) >= 0), 0);
}

export function widthOf({ rows }: Grid): number {
  return rows.reduce((widest, { length }) => Math.max(widest, length), 0);
}

/** A grid with the columns that adjoin it. */
export function widened({ beside, ...grid }: Grid): Grid {
  const width = widthOf(grid);
  const rows = grid.rows.map((cells, row) =>
    beside?.[row]?.length ? [...cells, ...Array<null>(width - cells.length).fill(null), ...beside[row]] : cells,
  );
  return { ...grid, rows };
}

/** The rows that might be a header. */
export function candidateRows(grid: Grid): number[] {
  const rows: number[] = [];
  for (let row = 0; row < grid.rows.length && rows.length < HEADER_SEARCH; row++) {
    if (firstFilled(grid.rows[row]) >= 0) rows.push(row);
  }
  return rows;
}

/** The grid with each cell of a merge holding the merge's value, as the planner sees it. */
export function unmerged(grid: Grid): Grid {
  if (!grid.merges?.length) return grid;
  const rows = [...grid.rows];
  const copied = new Set<number>();
  const width = widthOf(grid);
  let cells = 0;
  for (const merge of grid.merges) {
    const [top, left] = [merge.top - grid.top, merge.left - grid.left];
    const value = rows[top]?.[left];
    // Words merged sideways are a title or a caption, and count once.
    const across = typeof value === 'string' && /\p{L}/u.test(value) ? 1 : Math.min(merge.width, width - left);
    if (isBlank(value)) continue;
    cells += across * Math.min(merge.height, rows.length - top);
    if (cells > LIMITS.cellsInInput)
      return { ...grid, fault: `${grid.name} has too many merged cells. Unmerge them, and fill in each label.` };
    for (let row = top; row < Math.min(rows.length, top + merge.height); row++) {
      if (!copied.has(row)) rows[row] = [...rows[row]];
      copied.add(row);
      for (let column = left; column < left + across; column++) (rows[row] as Cell[])[column] = value;
    }
  }
  return { ...grid, rows };
}
