import type { Dimension, Parameter } from '../declare.js';
import type { Grid } from '../grid.js';
import { fold, namesOf } from '../names.js';
import { listed } from '../words.js';
import { isTotalLabel } from './body.js';
import { countFilled, firstFilled, isBlank, placeIn, textOf } from './cells.js';
import { headerOf, mentions, namesDimension, type Header } from './headers.js';
import { candidateRows, columnNames } from './list.js';
import { readingsOf } from './numbers.js';
import type { Reading } from './reading.js';

/** A matrix's label columns, and the columns that its last index runs across. */
export interface MatrixFrame {
  /** Captions first; the last holds the labels that run across. */
  readonly headerRows: readonly number[];
  readonly keyColumns: readonly number[];
  readonly dimensions: readonly Dimension[];
  readonly across: Dimension;
  readonly acrossColumns: readonly number[];
}

export function frameMatrix(reading: Reading, grid: Grid, parameter: Parameter): MatrixFrame | undefined {
  const headerRows = findHeaderRows(grid, parameter);
  if (headerRows.length === 0) return undefined;
  const headerRow = headerRows.at(-1)!;
  const body = grid.rows.slice(headerRow + 1).filter((cells) => countFilled(cells) > 1);
  const starts = [...headerRows.map((row) => grid.rows[row]), ...body.slice(0, 1)].map(firstFilled);
  const left = Math.min(...starts);
  const namedIn = (column: number): Dimension | undefined =>
    parameter.index.find((dimension) =>
      headerRows.some((row) => namesDimension(headerOf(grid.rows[row][column]), dimension)),
    );
  const holdsText = (column: number): boolean =>
    body.some((cells) => textOf(cells[column]) !== '' && !readingsOf(textOf(cells[column])));

  const keyColumns: number[] = [];
  for (let column = left; keyColumns.length < parameter.index.length - 1; column++) {
    const header = headerOf(grid.rows[headerRow][column]);
    // A lone DC may be called just that, and then heads a column of values.
    const named = parameter.index.some(
      (dimension) =>
        namesDimension(header, dimension) && (!reading.labels.of(dimension).knows(header.text) || holdsText(column)),
    );
    const unheaded =
      header.text === '' || header.text.startsWith('(') || header.text === textOf(grid.rows[headerRow - 1]?.[column]);
    if (column === left || named || (unheaded && (namedIn(column) || holdsText(column)))) keyColumns.push(column);
    else break;
  }
  // A row of values under a row of labels may have a caption in its first column.
  const captioned = keyColumns.length === 0 && (namedIn(left) !== undefined || holdsText(left));
  const first = (keyColumns.at(-1) ?? left - 1) + 1 + Number(captioned);
  const headed = Array.from(grid.rows[headerRow], (_, column) => column).filter(
    (column) => column >= first && !isBlank(grid.rows[headerRow][column]),
  );
  const acrossColumns = underOwnCaption(grid, headerRows, parameter, headed);
  if (acrossColumns.length === 0) return undefined;

  const captions = headerRows.slice(0, -1).flatMap((row) => grid.rows[row].slice(first).map(headerOf));
  const slots: Slot[] = [
    ...keyColumns.map((column) => ({ named: namedIn(column), labels: body.map((cells) => textOf(cells[column])) })),
    {
      named: parameter.index.find((dimension) => captions.some((caption) => namesDimension(caption, dimension))),
      labels: acrossColumns
        .map((column) => grid.rows[headerRow][column])
        .filter((cell) => !isTotalLabel(cell))
        .map(textOf),
    },
  ];
  const [chosen, rival] = bestAssignments(reading, parameter, slots);
  if (!chosen) return undefined;
  const [dimensions, across] = [chosen.slice(0, -1), chosen.at(-1)!];
  const corner = placeIn(grid, headerRow, left);
  if (rival) {
    const down = dimensions.length > 0 ? `${listed(dimensions.map(({ name }) => name))} down the side and ` : '';
    reading.findings.warn(
      corner,
      `The labels of ${grid.name} fit more than one way. It is read with ${down}${across.name} across; name them in the header to be sure.`,
    );
  }
  const hidden = parameter.index.find(
    (dimension) => !chosen.includes(dimension) && captions.some(({ text }) => reading.labels.of(dimension).knows(text)),
  );
  if (hidden)
    reading.findings.fail(
      corner,
      `Only one index may run across ${grid.name}. Move ${hidden.name} into a label column.`,
    );
  return { headerRows, keyColumns, dimensions, across, acrossColumns };
}

/** The header starts at the first row that names a dimension, and runs on below any captions. */
function findHeaderRows(grid: Grid, parameter: Parameter): number[] {
  const rows = candidateRows(grid);
  const isDimension = (header: Header): boolean =>
    parameter.index.some((dimension) => namesDimension(header, dimension));
  const lead = (row: number): Header => headerOf(grid.rows[row][firstFilled(grid.rows[row])]);
  const left = Math.min(...rows.map((row) => firstFilled(grid.rows[row])));
  const wide = (row: number): boolean => countFilled(grid.rows[row]) > 1 || firstFilled(grid.rows[row]) > left;
  let start = rows.findIndex((row) => isDimension(lead(row)) && wide(row));
  if (start < 0) start = rows.findIndex((row) => countFilled(grid.rows[row]) > 1 || (wide(row) && row === rows[0]));
  if (start < 0) return [];
  // Captions above the dimension's row, such as two parameters' names side by side, belong to the header.
  while (
    start > 0 &&
    rows[start - 1] === rows[start] - 1 &&
    firstFilled(grid.rows[rows[start - 1]]) > firstFilled(grid.rows[rows[start]])
  )
    start--;
  const headerRows = [rows[start]];
  const edge = Math.min(...rows.slice(start, start + 4).map((row) => firstFilled(grid.rows[row])));
  // The last row holds values, even if its label is the dimension's own name, as a lone plant's may be.
  for (const next of rows.slice(start + 1, -1)) {
    const above = grid.rows[headerRows.at(-1)!];
    const corner = headerOf(grid.rows[next][edge]);
    const continues =
      corner.text === '' || /^\(.*\)$/.test(corner.text) || isDimension(corner) || corner.text === textOf(above[edge]);
    const captions = above
      .slice(edge + 1)
      .map(headerOf)
      .filter(({ text }) => text !== '');
    const isCaption =
      captions.length < countFilled(grid.rows[next].slice(edge + 1)) ||
      isDimension(corner) ||
      captions.some((caption) => isDimension(caption) || mentions(caption, columnNames(parameter)));
    if (!continues || !isCaption) break;
    headerRows.push(next);
  }
  return headerRows;
}

/** The thesis prints two parameters side by side. Keeps the columns under this one's caption, if it has one. */
function underOwnCaption(grid: Grid, headerRows: readonly number[], parameter: Parameter, columns: number[]): number[] {
  for (const row of headerRows.slice(0, -1)) {
    const starts = columns.filter((column) => !isBlank(grid.rows[row][column]));
    const own = starts.filter((column) => mentions(headerOf(grid.rows[row][column]), columnNames(parameter)));
    if (own.length > 0)
      return columns.filter((column) => own.includes(starts.findLast((start) => start <= column) ?? -1));
  }
  return columns;
}

interface Slot {
  readonly named: Dimension | undefined;
  readonly labels: readonly string[];
}

/** The ways to give each slot a dimension that fit its labels best, the declared order first. */
function bestAssignments(reading: Reading, parameter: Parameter, slots: readonly Slot[]): Dimension[][] {
  const fit = ({ labels }: Slot, dimension: Dimension): number => {
    const set = reading.labels.of(dimension);
    const prefixes = namesOf(dimension).map(fold);
    const sample = labels.slice(0, 200);
    const share = (test: (label: string) => boolean): number => sample.filter(test).length / Math.max(1, sample.length);
    // Until a dimension is defined, only labels such as "DC 1" speak for it.
    return set.isDefined
      ? share((label) => set.knows(label))
      : 0.3 + 0.7 * share((label) => prefixes.some((prefix) => fold(label).startsWith(prefix)));
  };
  let ways: { dimensions: Dimension[]; score: number }[] = [{ dimensions: [], score: 0 }];
  slots.forEach((slot, position) => {
    const free = parameter.index.filter((dimension) => !slots.some(({ named }) => named === dimension));
    const options = slot.named ? [slot.named] : position === slots.length - 1 ? free.toReversed() : free;
    const scored = options.map((dimension) => ({ dimension, score: fit(slot, dimension) }));
    ways = ways.flatMap((way) =>
      scored
        .filter(({ dimension }) => !way.dimensions.includes(dimension))
        .map(({ dimension, score }) => ({ dimensions: [...way.dimensions, dimension], score: way.score + score })),
    );
  });
  const best = Math.max(...ways.map(({ score }) => score));
  return ways.filter(({ score }) => score > best - 1e-9).map(({ dimensions }) => dimensions);
}
