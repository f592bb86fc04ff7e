import { groupBy } from '../../common/collections.js';
import { areaAddress, onSheet } from '../address.js';
import { baseOf, type List, type Schema } from '../declare.js';
import { InputError } from '../diagnostics.js';
import { ORIGINS, REPORTED, type Cell, type Grid } from '../grid.js';
import { LIMITS } from '../limits.js';
import { fold, isCalled } from '../names.js';
import { count } from '../words.js';
import { filledRows, firstFilled, isBlank, placeIn, unmerged, widthOf } from './cells.js';
import type { Findings } from './findings.js';

const KINDS = { chosen: 'range', name: 'defined name', table: 'Excel table', sheet: 'sheet', file: 'file' } as const;

export function rangeOf(grid: Grid, height = grid.rows.length): string {
  const width = Math.max(1, widthOf(grid));
  // A header that was supplied for a table in the first row lies above the sheet.
  const top = Math.max(0, grid.top);
  return onSheet(
    grid.sheet,
    areaAddress({ top, left: grid.left, height: Math.max(1, height + grid.top - top), width }),
  );
}

/** The optional lists keyed by one dimension alone, such as `Suppliers`, that the model has not declared itself. */
export function impliedLists({ lists, parameters }: Schema): List[] {
  const dimensions = new Set(parameters.flatMap(({ index }) => index.map(baseOf)));
  return [...dimensions].flatMap((key) => {
    const { plural } = key;
    if (!plural || [...lists, ...parameters].some((table) => isCalled(table, plural))) return [];
    return [
      { name: plural, keys: [key], optional: true, help: `Any input that is given by ${key.name}, as a column.` },
    ];
  });
}

/** Looks tables up by name: a defined name, else an Excel table, else a sheet. */
export class Finder {
  /** The grids that were chosen, and with them those that they outrank. */
  readonly chosen = new Set<Grid>();
  readonly used = new Set<Grid>();
  private readonly byName: ReadonlyMap<string, Grid[]>;

  constructor(
    grids: readonly Grid[],
    private readonly findings: Findings,
  ) {
    this.byName = groupBy(
      grids.filter(({ unopened }) => !unopened),
      ({ name }) => fold(name),
    );
  }

  /** Undefined if there is none. Null if there is one that cannot be read, which is reported. */
  find(names: readonly string[], accept: (grid: Grid) => boolean = () => true): Grid | null | undefined {
    const candidates = [...new Set(names.map(fold))].flatMap((name) => this.byName.get(name) ?? []).filter(accept);
    const origin = ORIGINS.find((wanted) => candidates.some((grid) => grid.origin === wanted));
    const [grid, ...rest] = candidates.filter((candidate) => candidate.origin === origin);
    if (!grid) return undefined;
    this.chosen.add(grid);
    for (const candidate of candidates) this.used.add(candidate);
    const describe = (one: Grid): string =>
      `the ${KINDS[one.origin]} ${one.name}${one.fault ? '' : ` (${rangeOf(one)})`}`;
    // Two names for one range are no conflict.
    const rival = rest.find(
      (other) => other.fault || grid.fault || other.origin !== 'name' || rangeOf(other) !== rangeOf(grid),
    );
    const fault = rival
      ? `${names[0]} is given twice: by ${describe(grid)} and by ${describe(rival)}. Rename or delete one.`
      : grid.fault;
    if (grid.notice) this.findings.warn({ table: grid.name, cell: null }, grid.notice);
    if (!fault && grid.continuesAt) warnAt(this.findings, grid, grid.continuesAt.row - grid.top, 0);
    const plain = fault ? { ...grid, fault } : unmerged(grid);
    if (!plain.fault) return plain;
    if (plain.fault === REPORTED) return null;
    this.findings.fail(grid.fault ? { table: grid.name, cell: null } : placeIn(grid, 0, 0), plain.fault);
    return null;
  }
}

function warnAt(findings: Findings, grid: Grid, row: number, column: number): void {
  const [kind, fix] =
    grid.origin === 'table' ? ['Excel table', 'resize it'] : ['name', 'extend the name in Formulas > Name Manager'];
  const message = `This lies just outside the ${kind} ${grid.name} (${rangeOf(grid)}), and is not read. If it belongs to the table, ${fix}.`;
  findings.warn(placeIn(grid, row, column), message);
}

/** Says that numbers beside a table are not read. Only a list can tell by their header that they belong to it. */
export function warnOfOutside(findings: Findings, grid: Grid): void {
  const { beside } = grid;
  if (!beside?.some((cells) => cells.some((cell) => !isBlank(cell) && typeof cell !== 'string'))) return;
  warnAt(
    findings,
    grid,
    beside.findIndex((cells) => firstFilled(cells) >= 0),
    widthOf(grid),
  );
}

/** The grid with all its rows. Null if they are too many, which is reported. */
export function whole(grid: Grid, findings: Findings): Grid | null {
  const { more } = grid;
  const rows: (readonly Cell[])[] = [];
  let [filled, cells] = [more ? 0 : filledRows(grid), 0];
  for (const row of more ? rowsOf(grid, findings) : []) {
    rows.push(row);
    filled += Number(firstFilled(row) >= 0);
    if ((cells += row.length) > LIMITS.cellsInInput || filled > LIMITS.rowsInTable + 1) break;
  }
  const [limit, noun] = cells > LIMITS.cellsInInput ? [LIMITS.cellsInInput, 'cell'] : [LIMITS.rowsInTable, 'row'];
  if (cells <= LIMITS.cellsInInput && filled <= LIMITS.rowsInTable + 1)
    return more ? { ...grid, rows, more: undefined } : grid;
  const message = `${grid.name} has more than ${count(limit, noun)}. Split it, and solve the parts one by one.`;
  findings.fail(placeIn(grid, 0, 0), message);
  return null;
}

/** Every row of a grid, with those of a long file that are only parsed now. A fault in them ends it, and is reported. */
export function* rowsOf({ name, rows, more }: Grid, findings: Findings): Generator<readonly Cell[]> {
  yield* rows;
  try {
    if (more) yield* more;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    findings.fail({ table: name, cell: null }, error.message);
  }
}
