import { areaAddress, onSheet } from '../address.js';
import { baseOf, type List, type Schema } from '../declare.js';
import { ORIGINS, type Grid } from '../grid.js';
import { LIMITS } from '../limits.js';
import { fold, isCalled } from '../names.js';
import { filledRows, placeIn, unmerged } from './cells.js';
import type { Findings } from './findings.js';

const KINDS = { chosen: 'range', name: 'defined name', table: 'Excel table', sheet: 'sheet', file: 'file' } as const;

export function rangeOf(grid: Grid): string {
  const width = grid.rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  return onSheet(grid.sheet, areaAddress({ ...grid, height: Math.max(1, grid.rows.length), width }));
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
  private readonly byName = new Map<string, Grid[]>();

  constructor(
    grids: readonly Grid[],
    private readonly findings: Findings,
  ) {
    for (const grid of grids) this.byName.set(fold(grid.name), [...(this.byName.get(fold(grid.name)) ?? []), grid]);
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
    const tooLong = filledRows(grid) > LIMITS.rowsInTable + 1;
    const fault = rival
      ? `${names[0]} is given twice: by ${describe(grid)} and by ${describe(rival)}. Rename or delete one.`
      : tooLong
        ? `${grid.name} has more than ${LIMITS.rowsInTable.toLocaleString('en-US')} rows. Split it, and solve the parts one by one.`
        : grid.fault;
    if (grid.notice) this.findings.warn({ table: grid.name, cell: null }, grid.notice);
    if (!fault && grid.continuesAt) {
      const place = placeIn(grid, grid.continuesAt.row - grid.top, grid.continuesAt.column - grid.left);
      const [kind, fix] =
        grid.origin === 'table' ? ['Excel table', 'resize it'] : ['name', 'extend the name in Formulas > Name Manager'];
      const message = `This lies just outside the ${kind} ${grid.name} (${rangeOf(grid)}), and is not read. If it belongs to the table, ${fix}.`;
      this.findings.warn(place, message);
    }
    const whole = fault ? { ...grid, fault } : unmerged(grid);
    if (!whole.fault) return whole;
    this.findings.fail(grid.fault ? { table: grid.name, cell: null } : placeIn(grid, 0, 0), whole.fault);
    return null;
  }
}
