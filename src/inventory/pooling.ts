import { factorCorrelations } from './correlation.js';

/** The deviation of a weighted sum of demands: √Σᵢⱼ ρᵢⱼ·wᵢσᵢ·wⱼσⱼ. Independent demands of 3 and 4 pool to 5. */
export function pooledDeviation(
  weightedSDs: readonly number[],
  correlation: number | readonly (readonly number[])[] = 0,
): number {
  const sum = (term: (deviation: number, at: number) => number): number =>
    weightedSDs.reduce((total, deviation, at) => total + term(deviation, at), 0);
  const variance =
    typeof correlation === 'number'
      ? (1 - correlation) * sum((deviation) => deviation ** 2) + correlation * sum((deviation) => deviation) ** 2
      : sum((one, row) => sum((other, column) => correlation[row][column] * one * other));
  return Math.sqrt(Math.max(0, variance));
}

/** Whether demands can have these correlations: the matrix is positive semidefinite. */
export function areConsistent(correlations: readonly (readonly number[])[]): boolean {
  const pairs = correlations.flatMap((row, first) =>
    row.map((correlation, second) => ({ first, second, correlation })),
  );
  return factorCorrelations([...correlations.keys()], pairs).kind !== 'contradictory';
}
