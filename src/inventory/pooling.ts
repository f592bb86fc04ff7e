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

/** Correlations typed to a few decimals may miss by this much. */
const SLACK = 1e-9;

/** Whether demands can have these correlations: the matrix is positive semidefinite, by Cholesky's method. */
export function areConsistent(correlations: readonly (readonly number[])[]): boolean {
  const factor: number[][] = [];
  for (const [row, entries] of correlations.entries()) {
    factor.push([]);
    for (let column = 0; column <= row; column++) {
      let rest = entries[column] + (column === row ? SLACK : 0);
      for (let at = 0; at < column; at++) rest -= factor[row][at] * factor[column][at];
      if (column === row && rest <= 0) return false;
      factor[row].push(column === row ? Math.sqrt(rest) : rest / factor[column][column]);
    }
  }
  return true;
}
