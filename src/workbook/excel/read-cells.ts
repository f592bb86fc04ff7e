import { parseReference } from '../../tables/address.js';
import type { Area, Cell, Grid } from '../../tables/grid.js';
import { numberCell } from '../../tables/number-format.js';
import { hasCode, isEditing } from './errors.js';
import { rangeOf, supports, type Location } from './survey.js';

/** With its type and format a cell takes about 40 bytes, and Excel on the web answers with at most 5 MB. */
const CELLS_PER_TRIP = 60_000;

export function cellOf(value: unknown, type: string, format = 'General'): Cell {
  if (type === 'Error') return { fault: String(value) };
  if (typeof value === 'number') return numberCell(value, format);
  if (type === 'RichValue') return { fault: 'a picture or linked data type' };
  return value === '' ? null : (value as Cell);
}

/** The next rows that fit into `budget` cells, and always at least one. */
function nextPieces(locations: readonly Location[], read: readonly Cell[][][], budget: number): [number, Area][] {
  const pieces: [number, Area][] = [];
  for (const [at, { area }] of locations.entries()) {
    const done = read[at].length;
    const fits = Math.max(pieces.length === 0 ? 1 : 0, Math.floor(budget / area.width));
    const height = Math.min(area.height - done, fits);
    if (!(height > 0)) continue;
    pieces.push([at, { ...area, top: area.top + done, height }]);
    budget -= height * area.width;
  }
  return pieces;
}

/** The cells of each location, in as few round trips as the size of an answer allows. */
export async function readCells(context: Excel.RequestContext, locations: readonly Location[]): Promise<Cell[][][]> {
  const read = locations.map((): Cell[][] => []);
  for (let budget = CELLS_PER_TRIP; ;) {
    const pieces = nextPieces(locations, read, budget);
    if (pieces.length === 0) return read;
    const ranges = pieces.map(([at, area]) =>
      rangeOf(locations[at].sheet.worksheet, area).load('values,valueTypes,numberFormat'),
    );
    try {
      await context.sync();
    } catch (error) {
      if (!hasCode(error, 'ResponsePayloadSizeLimitExceeded') || budget <= 1) throw error;
      budget = Math.floor(budget / 4);
      continue;
    }
    ranges.forEach(({ values, valueTypes, numberFormat }, piece) => {
      values.forEach((cells, row) => {
        const converted = cells.map((value, at) => cellOf(value, valueTypes[row][at], numberFormat[row][at]));
        read[pieces[piece][0]].push(converted);
      });
    });
  }
}

/** All but the first cell of a merge read as blank, so a grid without such a gap has none. */
function hasGap(rows: Grid['rows']): boolean {
  return rows.some((cells, row) =>
    cells.some((cell, column) => cell === null && (cells[column - 1] ?? rows[row - 1]?.[column] ?? null) !== null),
  );
}

/** The merged cells of each location, or nothing where Excel cannot tell: before ExcelApi 1.13, or past 512 merges. */
export async function readMerges(
  context: Excel.RequestContext,
  locations: readonly Location[],
  cells: readonly Grid['rows'][],
): Promise<(Area[] | undefined)[]> {
  if (!supports('1.13')) return [];
  // Asked only where it matters, because some builds of Excel clear the undo list when asked.
  const found = locations.map(({ sheet, area }, at) =>
    hasGap(cells[at]) ? rangeOf(sheet.worksheet, area).getMergedAreasOrNullObject().load('areaCount') : undefined,
  );
  try {
    await context.sync();
    const lists = found.map((merged) => (merged?.isNullObject === false ? merged.areas.load('items/address') : null));
    await context.sync();
    return lists.map((list) => Array.from(list?.items ?? [], ({ address }) => parseReference(address)!.area));
  } catch (error) {
    if (isEditing(error)) throw error;
    return [];
  }
}
