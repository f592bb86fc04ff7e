/** Lets through a matrix that is singular, as with a correlation of 1. */
const RIDGE = 1e-9;
/** The sum of the squares of the rows' lengths, which the time to factor them grows with. */
const MOST_WORK = 1e10;

export interface CorrelatedPair {
  readonly first: number;
  readonly second: number;
  readonly correlation: number;
}

/** One row of a Cholesky factor: a demand as a mix of independent draws, from the draw `first` on. */
export interface Mix {
  readonly demand: number;
  readonly first: number;
  readonly weights: Float64Array;
}

export type Factoring =
  | { readonly kind: 'factored'; readonly mixes: readonly Mix[] }
  /** No demands can have these correlations: the matrix stops being positive semidefinite at this one. */
  | { readonly kind: 'contradictory'; readonly demand: number }
  | { readonly kind: 'too many' | 'stopped' };

/** Cholesky's method on the correlations among `demands`. Pairs that name any other are left out. */
export function factorCorrelations(
  demands: readonly number[],
  pairs: readonly CorrelatedPair[],
  shouldStop: () => boolean = () => false,
): Factoring {
  const partners = new Map(demands.map((demand) => [demand, new Map<number, number>()]));
  for (const { first, second, correlation } of pairs) {
    if (first === second || correlation === 0 || !partners.has(first) || !partners.has(second)) continue;
    partners.get(first)!.set(second, correlation);
    partners.get(second)!.set(first, correlation);
  }
  const rowOf = numberBreadthFirst(partners);
  const firsts = Array.from(rowOf, ([demand, row]) =>
    [...partners.get(demand)!.keys()].reduce((least, partner) => Math.min(least, rowOf.get(partner)!), row),
  );
  if (firsts.reduce((work, first, row) => work + (row - first) ** 2, 0) > MOST_WORK) return { kind: 'too many' };

  const mixes: Mix[] = [];
  for (const [demand, row] of rowOf) {
    const first = firsts[row];
    if (first < row && shouldStop()) return { kind: 'stopped' };
    const weights = new Float64Array(row - first + 1);
    let unexplained = first < row ? 1 + RIDGE : 1;
    for (let column = first; column < row; column++) {
      const earlier = mixes[column];
      let rest = partners.get(demand)!.get(earlier.demand) ?? 0;
      for (let at = Math.max(first, earlier.first); at < column; at++) {
        rest -= weights[at - first] * earlier.weights[at - earlier.first];
      }
      weights[column - first] = rest / earlier.weights[column - earlier.first];
      unexplained -= weights[column - first] ** 2;
    }
    if (!(unexplained > 0)) return { kind: 'contradictory', demand };
    weights[row - first] = Math.sqrt(unexplained);
    mixes.push({ demand, first, weights });
  }
  return { kind: 'factored', mixes };
}

/** This order keeps each row of the factor short, and separate groups of demands apart. */
function numberBreadthFirst(partners: ReadonlyMap<number, ReadonlyMap<number, number>>): Map<number, number> {
  const rowOf = new Map<number, number>();
  for (const root of partners.keys()) {
    if (rowOf.has(root)) continue;
    const group = new Set([root]);
    for (const demand of group) {
      rowOf.set(demand, rowOf.size);
      for (const partner of partners.get(demand)!.keys()) group.add(partner);
    }
  }
  return rowOf;
}
