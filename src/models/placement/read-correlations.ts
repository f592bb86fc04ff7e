import type { Inputs } from '../../tables/inputs.js';
import { listed } from '../../tables/words.js';
import type { Correlation, Demand } from './problem.js';
import * as table from './tables.js';

/** Each pair once. A full matrix, with its diagonal and both halves, is accepted. */
export function readCorrelations(
  inputs: Inputs,
  labels: readonly string[],
  demands: readonly (Demand | undefined)[],
): Correlation[] {
  const position = new Map(labels.map((label, at) => [label, at]));
  const pairs = new Map<number, Correlation>();
  if (inputs.setting(table.correlation) !== undefined) {
    const message = 'Correlations are given by pair. Make it a table with the columns First, Second and Correlation.';
    inputs.fail(inputs.where(table.correlation), message);
    return [];
  }
  for (const names of inputs.entries(table.correlation)) {
    const [first, second] = names.map((name) => position.get(name));
    const value = inputs.get(table.correlation, ...names)!;
    if (first === undefined || second === undefined || Number.isNaN(value)) continue;
    const fail = (message: string): void => inputs.fail(inputs.where(table.correlation, ...names), message);
    const idle = [first, second].find((at) => !demands[at]);
    const key = Math.min(first, second) * labels.length + Math.max(first, second);
    const mirrored = pairs.get(key)?.value ?? value;
    if (idle !== undefined) {
      fail(`${labels[idle]} has no demand of its own to correlate. Name a stage with a DemandSD, or remove the pair.`);
    } else if (first === second) {
      if (value !== 1) fail(`The correlation of ${names[0]} with itself is 1. Enter 1, or remove the pair.`);
    } else if (Math.abs(mirrored - value) > 1e-9) {
      fail(`${listed(names)} are also given a correlation of ${mirrored}, the other way round. Keep one of the two.`);
    } else pairs.set(key, { first, second, value });
  }

  const correlations = [...pairs.values()].filter(({ value }) => value !== 0);
  const culprit = findContradiction(correlations);
  if (culprit === 'too many') {
    const message =
      'Correlations tie too many demands together; about 3,000 in one group is the limit. Leave out the weakest pairs.';
    inputs.fail(inputs.where(table.correlation), message);
  } else if (culprit) {
    inputs.fail(
      inputs.where(table.correlation, labels[culprit.first], labels[culprit.second]),
      `No demands can have all these correlations at once: some sum of them would have a negative variance. Bring those of ${listed([labels[culprit.first], labels[culprit.second]])} closer to 0, or list the pairs that are missing.`,
    );
  }
  return correlations;
}

/** Lets through a matrix that is singular, as with a correlation of 1. */
const RIDGE = 1e-9;
/** The sum of the squares of the rows' lengths, which the time to factor them grows with. */
const MOST_WORK = 1e10;

/** A pair of the first demand at which Cholesky's method finds the matrix not positive semidefinite. */
function findContradiction(correlations: readonly Correlation[]): Correlation | 'too many' | undefined {
  const rowOf = new Map<number, number>();
  const earlier: Correlation[][] = [];
  for (const pair of correlations) {
    for (const stage of [pair.first, pair.second]) if (!rowOf.has(stage)) rowOf.set(stage, earlier.push([]) - 1);
    earlier[Math.max(rowOf.get(pair.first)!, rowOf.get(pair.second)!)].push(pair);
  }
  const columnOf = ({ first, second }: Correlation): number => Math.min(rowOf.get(first)!, rowOf.get(second)!);
  const starts = earlier.map((pairs, row) => pairs.reduce((least, pair) => Math.min(least, columnOf(pair)), row));
  if (starts.reduce((work, start, row) => work + (row - start) ** 2, 0) > MOST_WORK) return 'too many';
  // Each row of the factor is kept from its first entry on, so that separate groups of demands cost nothing.
  const factor: { start: number; values: Float64Array }[] = [];
  for (const [row, pairs] of earlier.entries()) {
    const start = starts[row];
    const values = new Float64Array(row - start + 1);
    for (const pair of pairs) values[columnOf(pair) - start] = pair.value;
    let pivot = 1 + RIDGE;
    for (let column = start; column < row; column++) {
      const above = factor[column];
      let entry = values[column - start];
      for (let at = Math.max(start, above.start); at < column; at++) {
        entry -= values[at - start] * above.values[at - above.start];
      }
      values[column - start] = entry / above.values[column - above.start];
      pivot -= values[column - start] ** 2;
    }
    if (!(pivot > 0)) return pairs.reduce((most, pair) => (Math.abs(pair.value) > Math.abs(most.value) ? pair : most));
    values[row - start] = Math.sqrt(pivot);
    factor.push({ start, values });
  }
  return undefined;
}
