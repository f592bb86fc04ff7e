import { areConsistent, pooledDeviation } from '../src/inventory/pooling.js';
import { figure } from '../src/tables/words.js';
import { cellOf, neededNumber, numberOrBlank, shapeOf, type Given } from './arguments.js';
import { invalid } from './errors.js';

const ROUNDING = 1e-9;
/** Checking a matrix takes cubic time, on the thread that Excel must not find busy. */
const MOST_CORRELATED = 1000;

/** A full matrix, or one triangle of it as Excel's own Correlation tool writes it. */
function matrixOf(rows: NonNullable<Given>, size: number): number[][] {
  if (rows.length !== size || rows[0].length !== size) {
    throw invalid(`correlation is ${shapeOf(rows)} cells. Give one number, or ${size} × ${size} without headers.`);
  }
  if (size > MOST_CORRELATED) throw invalid(`A correlation matrix can have at most ${MOST_CORRELATED} rows.`);
  const given = rows.map((cells) => cells.map((cell) => numberOrBlank('correlation', cell) ?? 0));
  const isTriangle = [1, -1].some((side) =>
    given.every((cells, row) => cells.every((value, column) => side * (column - row) <= 0 || value === 0)),
  );
  const matrix = given.map((cells, row) =>
    cells.map((value, column) => {
      const mirrored = given[column][row];
      if (row === column && Math.abs(value - 1) > ROUNDING)
        throw invalid(`correlation needs 1 on its diagonal, but row ${row + 1} has ${value}.`);
      if (isTriangle || Math.abs(value - mirrored) <= ROUNDING) return value || mirrored;
      throw invalid(
        `correlation has ${value} in row ${row + 1}, column ${column + 1}, but ${mirrored} the other way round. Make them equal.`,
      );
    }),
  );
  if (!areConsistent(matrix))
    throw invalid('No demands can have all these correlations at once. Bring the strongest closer to 0.');
  return matrix;
}

function correlationOf(rows: Given, size: number): number | number[][] {
  if (rows && rows.flat().length > 1) return matrixOf(rows, size);
  const common = numberOrBlank('correlation', rows?.[0][0]) ?? 0;
  const lowest = -1 / (size - 1);
  if (common >= lowest - ROUNDING) return common;
  throw invalid(
    `${size} demands cannot all have a correlation of ${common}. The lowest possible is ${figure(lowest)}.`,
  );
}

export function pooled(demandSD: NonNullable<Given>, weights: Given, correlation: Given): number {
  const deviations = demandSD.flat().map((cell) => numberOrBlank('demandSD', cell));
  if (deviations.every((deviation) => deviation === undefined)) throw invalid('demandSD is blank. Give it a number.');
  const given = (weights?.flat() ?? [null]).map((cell, _, { length }) => (length === 1 ? (cellOf(cell) ?? 1) : cell));
  if (given.length !== 1 && given.length !== deviations.length) {
    throw invalid(
      `There are ${given.length} weights for ${deviations.length} demands. Give one for each, or one for all.`,
    );
  }
  const weighted = deviations.map((deviation, at) =>
    deviation ? deviation * neededNumber('weights', given[at % given.length]) : 0,
  );
  return pooledDeviation(weighted, correlationOf(correlation, weighted.length));
}
