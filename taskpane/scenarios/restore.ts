import { columnWidths } from '../../src/solve/column-widths.js';
import type { Cell, Grid } from '../../src/tables/grid.js';
import { firstFilled } from '../../src/tables/read/cells.js';
import { DATE_FORMAT, type SheetPlan } from '../../src/tables/sheet-plan.js';
import { listed } from '../../src/tables/words.js';
import type { CellEdit } from '../../src/workbook/excel/workbook.js';
import { freeName, withChosen } from '../../src/tables/chosen.js';
import { readInputs } from '../state/inputs.js';
import { changeKept, loadKept, type ChosenTable, type SavedTable, type Scenario } from '../state/kept.js';
import { messageOf, type Pane } from '../state/pane.js';
import { addScenario } from './saving.js';
import { called, cellChanges, gridCalled, holds, isSettings, settingChanges, snapshot, valueOf } from './snapshot.js';

/**
 * Makes a scenario's inputs the current ones. What they replace is first saved as a scenario. Only typed numbers and
 * settings are ever overwritten: a table that differs in any other way is left alone, and a copy stands in for it.
 */
export function restoreScenario(pane: Pane, scenario: Scenario): Promise<void> {
  return pane.act('Restoring the scenario…', async () => {
    const backup = await backUp(pane, scenario);
    const kept = backup ? `The inputs as they were are in the scenario "${backup}".` : '';
    try {
      const tables = scenario.tables.filter((table) => !isSettings(table));
      const refusals = await restoreSettings(pane, scenario);
      await dropNeedlessCopies(pane, tables);
      await restoreNumbers(pane, tables);
      const copied = await copyWhatDiffers(pane, scenario.name, tables);
      const extra = snapshot(pane.state.inputs!).filter((one) => !isSettings(one) && !called(tables, one.name));
      const doubts = [...refusals, ...extra.map(({ name }) => `${name} is not part of it, but is still read.`)];
      const sentences = [
        `Restored "${scenario.name}"${doubts.length > 0 ? ' in part' : ''}.`,
        ...doubts,
        copied.length > 0 &&
          `To leave your rows and formulas alone, a copy on a new sheet now stands in for ${listed(copied)}.`,
        kept,
      ];
      pane.set({
        notice: { intent: doubts.length > 0 ? 'warning' : 'success', text: sentences.filter(Boolean).join(' ') },
      });
    } catch (failure) {
      throw new Error(`The restore did not finish. ${messageOf(failure)} ${kept}`, { cause: failure });
    }
  });
}

/** The name of a scenario that holds everything that a restore could change, unless nothing would change. */
async function backUp(pane: Pane, scenario: Scenario): Promise<string | undefined> {
  const now = snapshot(
    await readInputs(pane),
    scenario.tables.map(({ name }) => name),
  );
  if (holds(scenario.tables, now)) return undefined;
  const saved = (await loadKept(pane.excel!, 'scenarios'))?.find(({ tables }) => holds(tables, now));
  return saved?.name ?? addScenario(pane, `Before restoring ${scenario.name}`, now);
}

/** Returns why any setting could not be restored. */
async function restoreSettings(pane: Pane, scenario: Scenario): Promise<string[]> {
  const refusals: string[] = [];
  for (const { name, to } of settingChanges(snapshot(pane.state.inputs!), scenario.tables)) {
    await pane.excel!.writeSettings({ [name]: to }).catch((failure: unknown) => {
      if ((failure as { kind?: string }).kind !== 'refused') throw failure;
      refusals.push(messageOf(failure));
    });
  }
  return refusals;
}

function differs(grids: readonly Grid[], table: SavedTable): boolean {
  const grid = gridCalled(grids, table.name);
  return !grid || grid.fault !== undefined || cellChanges(grid, table).length > 0;
}

/** Goes back from an earlier restore's copy to the planner's own table, where that is what the scenario holds. */
async function dropNeedlessCopies(pane: Pane, tables: readonly SavedTable[]): Promise<void> {
  const { inputs, chosen = [] } = pane.state;
  const originals = withChosen(
    inputs!.found,
    chosen.filter(({ scenario }) => scenario === undefined),
  );
  const isNeeded = ({ table, scenario }: ChosenTable): boolean => {
    const saved = called(tables, table);
    return scenario === undefined || (saved !== undefined && differs(originals, saved));
  };
  if (!chosen.every(isNeeded))
    pane.set({ chosen: await changeKept(pane.excel!, 'chosen', (all) => all.filter(isNeeded)) });
  await readInputs(pane);
}

async function restoreNumbers(pane: Pane, tables: readonly SavedTable[]): Promise<void> {
  const before = pane.state.inputs!.grids;
  const edits = tables.map((table) => numberEdits(gridCalled(before, table.name), table));
  await pane.excel!.editCells(edits.flat());
  // Formulas were passed over. If they have not followed their inputs, the table goes back to how it was.
  const { grids } = await readInputs(pane);
  const undone = edits.flatMap((some, at) => (differs(grids, tables[at]) ? some : []));
  await pane.excel!.editCells(undone.map((edit) => ({ ...edit, from: edit.to, to: edit.from })));
  if (undone.length > 0) await readInputs(pane);
}

/** The edits that turn a grid into a saved table, or none unless the two differ in numbers alone. */
function numberEdits(grid: Grid | undefined, table: SavedTable): CellEdit[] {
  if (!grid || grid.fault) return [];
  // The first column holds labels even where they are numbers, except in a single row of values.
  const labels =
    grid.rows.length > 2 ? Math.max(0, firstFilled(grid.rows.findLast((cells) => firstFilled(cells) >= 0) ?? [])) : -1;
  const isNumber = (cell: Cell): boolean => typeof valueOf(cell) !== 'string';
  const changes = cellChanges(grid, table);
  const inPlace = changes.every(
    ({ row, column, from, to }) => column > labels && column < grid.rows[row]?.length && isNumber(from) && isNumber(to),
  );
  if (!inPlace) return [];
  const { sheet, top, left } = grid;
  return changes.map(({ row, column, from, to }) => ({
    sheet,
    row: top + row,
    column: left + column,
    from: valueOf(from),
    to: valueOf(to),
  }));
}

/** Returns the names of the tables that were copied. */
async function copyWhatDiffers(pane: Pane, scenario: string, tables: readonly SavedTable[]): Promise<string[]> {
  const { found, grids } = pane.state.inputs!;
  const wanted = tables.filter((table) => differs(grids, table));
  if (wanted.length === 0) return [];
  const copies = wanted.map(({ name }) => ({ table: name, name: freeName(name, found), columns: [], scenario }));
  await pane.excel!.addInputs(wanted.map((table, at) => copySheet(table, copies[at].name, scenario)));
  const isReplaced = (old: ChosenTable): boolean => old.scenario !== undefined && !!called(wanted, old.table);
  pane.set({
    chosen: await changeKept(pane.excel!, 'chosen', (all) => [...all.filter((old) => !isReplaced(old)), ...copies]),
  });
  await readInputs(pane);
  return wanted.map(({ name }) => name);
}

function copySheet(table: SavedTable, name: string, scenario: string): SheetPlan {
  const width = table.rows.reduce((widest, cells) => Math.max(widest, cells.length), 1);
  // The blank rows are room to add more.
  const rows = [...table.rows, ...Array<Cell[]>(200).fill([])].map((cells) =>
    Array.from({ length: width }, (_, column) => valueOf(cells[column] ?? null)),
  );
  const cellFormats = table.rows.flatMap((cells, row) =>
    cells.flatMap((cell, column) => {
      if (cell === null || typeof cell !== 'object' || 'fault' in cell) return [];
      return [{ row, column, format: 'format' in cell ? cell.format : 'serial' in cell ? DATE_FORMAT : '0.00%' }];
    }),
  );
  return {
    name: `${table.name} (restored)`,
    widths: columnWidths(rows),
    captions: [{ row: 0, column: 0, text: `${table.name}, from the scenario "${scenario}"`, style: 'title' }],
    blocks: [{ name, top: 2, left: 0, rows, formats: rows[0].map(() => 'General'), cellFormats }],
    charts: [],
  };
}
