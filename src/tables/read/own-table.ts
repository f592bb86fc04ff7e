import type { Parameter } from '../declare.js';
import type { Grid } from '../grid.js';
import { listed } from '../words.js';
import { isBlank, placeIn } from './cells.js';
import { headerOf, mentions, namesDimension } from './headers.js';
import { RANK, singleValue } from './layer.js';
import { candidateRows, columnNames, findHeader, readList } from './list.js';
import { frameMatrix } from './matrix-frame.js';
import { readMatrix } from './matrix.js';
import type { Reading } from './reading.js';

/** Reads the table that is named after a parameter, in whichever of the three shapes it has. */
export function readOwnTable(reading: Reading, grid: Grid, parameter: Parameter): void {
  const filled = candidateRows(grid).flatMap((row) =>
    grid.rows[row].flatMap((cell, column) => (isBlank(cell) ? [] : [{ row, column, cell }])),
  );
  const names = ['Value', ...columnNames(parameter)];
  const captioned = filled.length === 2 && mentions(headerOf(filled[0].cell), names);
  if (filled.length <= 1 || captioned) {
    const { row, column, cell } = filled.at(-1) ?? { row: 0, column: 0, cell: null };
    const place = placeIn(grid, row, column);
    const onlyHeader = parameter.index.some((dimension) => namesDimension(headerOf(cell), dimension));
    const value = onlyHeader ? undefined : reading.value(parameter, cell, grid, () => place);
    reading.addLayer(parameter, singleValue(RANK.cell, value, place));
    return;
  }

  const shape = { keys: [], extraKeys: parameter.index, defines: parameter.defines, owner: parameter };
  const headers = findHeader(reading, grid, shape)?.headers ?? [];
  const hasAllKeys = parameter.index.every((dimension) => headers.some((header) => namesDimension(header, dimension)));
  const hasValues = headers.some((header) => mentions(header, names));
  const frame = parameter.index.length > 0 ? frameOrList() : undefined;
  if (frame === 'list') readList(reading, grid, shape);
  else if (frame) readMatrix(reading, grid, parameter, frame);
  else {
    const keys = listed(parameter.index.map(({ name }) => name));
    const fix = keys
      ? `Give it a header that names ${keys}, with the labels and values below.`
      : 'Make it one cell, or a row of Settings.';
    reading.findings.fail(
      placeIn(grid, filled[0].row, filled[0].column),
      `${grid.name} has no shape that can be read. ${fix}`,
    );
    reading.addLayer(parameter, singleValue(RANK.cell, null, placeIn(grid, filled[0].row, filled[0].column)));
  }

  function frameOrList(): ReturnType<typeof frameMatrix> | 'list' {
    // A caption over a row of labels looks like a list's header, but the row below it has no key.
    const header = findHeader(reading, grid, shape);
    const keyColumn = headers.findIndex((cell) => parameter.index.some((dimension) => namesDimension(cell, dimension)));
    const below = header && grid.rows[header.row + 1];
    const next = headerOf(below?.[keyColumn]);
    const isCaption =
      below?.some((cell) => !isBlank(cell)) &&
      (next.text === '' || next.text.startsWith('(') || next.text === headers[keyColumn].text);
    const others = headers.filter(({ text }) => text !== '').length - parameter.index.length;
    const isList = hasValues || (hasAllKeys && (others === 1 || parameter.index.length > 1));
    return isList && !(isCaption && parameter.index.length > 1 && !parameter.index.some((key) => key.mayBeBlank))
      ? 'list'
      : frameMatrix(reading, grid, parameter);
  }
}
