import { factorCorrelations } from '../../inventory/correlation.js';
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

/** The strongest pair of the demand at which the correlations become impossible. */
function findContradiction(correlations: readonly Correlation[]): Correlation | 'too many' | undefined {
  const demands = [...new Set(correlations.flatMap(({ first, second }) => [first, second]))];
  const factoring = factorCorrelations(
    demands,
    correlations.map(({ first, second, value }) => ({ first, second, correlation: value })),
  );
  if (factoring.kind !== 'contradictory') return factoring.kind === 'too many' ? 'too many' : undefined;
  return correlations
    .filter(({ first, second }) => first === factoring.demand || second === factoring.demand)
    .reduce((most, pair) => (Math.abs(pair.value) > Math.abs(most.value) ? pair : most));
}
