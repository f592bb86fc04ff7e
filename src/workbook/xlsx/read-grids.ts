import { parseReference } from '../../tables/address.js';
import { gridOf, type Area, type Cell, type Grid, type Origin } from '../../tables/grid.js';
import { continuation } from '../continuation.js';
import { isResultTable, type Contents, type NameEntry, type SheetEntry, type TableEntry } from './contents.js';
import type { Package } from './package.js';
import { CellReader, type SheetCells } from './read-cells.js';

const NO_CELLS: readonly Cell[] = [];
const EVERYTHING: Area = { top: 0, left: 0, height: Infinity, width: Infinity };

/** The wanted names, tables and sheets. Only the sheets that they lie on are unzipped. */
export function readGrids(parts: Package, contents: Contents, isWanted: (name: string) => boolean): Grid[] {
  const reader = new CellReader(parts, contents);
  const read = new Map<SheetEntry, SheetCells>();
  const cut = (name: string, origin: Origin, sheet: SheetEntry, area: Area): Grid => {
    if (!read.has(sheet)) read.set(sheet, reader.read(sheet.path!));
    const { rows: all, merges } = read.get(sheet)!;
    const { top, left, height, width } = area;
    const rows = Array.from(all.slice(top, top + height), (cells) =>
      !cells ? NO_CELLS : left === 0 && cells.length <= width ? cells : cells.slice(left, left + width),
    );
    while (rows.at(-1)?.length === 0) rows.pop();
    return { name, origin, sheet: sheet.name, top, left, rows, merges };
  };
  const areasOn = (sheet: SheetEntry): Area[] => [
    ...sheet.tables.map(({ area }) => area),
    ...contents.names
      .map(({ formula }) => parseReference(formula))
      .flatMap((one) => (one?.sheet === sheet.name ? one.area : [])),
  ];
  const fromTable = (name: string, origin: Origin, sheet: SheetEntry, table: TableEntry): Grid => {
    const cells = cut(name, origin, sheet, { ...table.area, height: table.area.height - table.totalsRows });
    // Only Excel itself grows a table when a row is added below it.
    const grid = { ...cells, ...continuation(read.get(sheet)!.rows, table.area, areasOn(sheet)) };
    return table.hasHeader
      ? grid
      : { ...grid, top: grid.top - 1, rows: [table.columns, ...grid.rows], beside: undefined };
  };
  const sheets = contents.sheets.filter(({ path }) => path !== undefined);

  const fromName = ({ name, formula }: NameEntry): Grid => {
    const reference = parseReference(formula);
    const sheet =
      reference && sheets.find((candidate) => candidate.name.toLowerCase() === reference.sheet.toLowerCase());
    if (sheet)
      return {
        ...cut(name, 'name', sheet, reference.area),
        ...continuation(read.get(sheet)!.rows, reference.area, areasOn(sheet)),
      };
    const tableName = /^([^[\]]+)(\[(#All|#Data)?\])?$/i.exec(formula)?.[1].toLowerCase();
    for (const home of sheets) {
      const table = home.tables.find((candidate) => candidate.name.toLowerCase() === tableName);
      if (table) return fromTable(name, 'name', home, table);
    }
    const constant = constantIn(formula);
    if (constant !== undefined) return { ...gridOf(name, [[constant]]), origin: 'name' };
    const what = formula.includes('#REF!')
      ? 'a range that was deleted'
      : `=${formula}, which is not one plain range of this workbook`;
    const fault = `The name ${name} refers to ${what}. In Formulas > Name Manager, point it at the table's cells or delete it.`;
    return { ...gridOf(name, []), origin: 'name', fault };
  };

  const inputs = sheets.filter(({ tables }) => !tables.some(isResultTable));
  return [
    ...contents.names.filter(({ name }) => isWanted(name)).map(fromName),
    ...sheets.flatMap((sheet) =>
      sheet.tables.filter(({ name }) => isWanted(name)).map((table) => fromTable(table.name, 'table', sheet, table)),
    ),
    ...inputs.filter(({ name }) => isWanted(name)).map((sheet) => cut(sheet.name, 'sheet', sheet, EVERYTHING)),
  ];
}

function constantIn(formula: string): Cell | undefined {
  if (/^"([^"]|"")*"$/.test(formula)) return formula.slice(1, -1).replaceAll('""', '"');
  if (/^(TRUE|FALSE)$/i.test(formula)) return /^T/i.test(formula);
  if (/^-?[\d.]+%$/.test(formula)) return { fraction: parseFloat(formula) / 100 };
  return /^-?[\d.]+(E[-+]?\d+)?$/i.test(formula) ? Number(formula) : undefined;
}
