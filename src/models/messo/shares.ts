import { SHARE_TOLERANCE } from '../thesis/read-shares.js';
import { largest, total, type Source } from './problem.js';

/** The positions of the sources that an item uses, in rising order. */
export type Team = readonly number[];

export function teamOf(shares: readonly number[]): Team {
  return shares.flatMap((share, at) => (share > 0 ? [at] : []));
}

/** Lays out a team's values by source, with 0 for the others. */
export function bySource(sources: readonly Source[], team: Team, values: ArrayLike<number>): number[] {
  const spread = sources.map(() => 0);
  team.forEach((source, member) => (spread[source] = values[member]));
  return spread;
}

export function normOf(shares: readonly number[]): number {
  return Math.sqrt(total(shares, (share) => share * share));
}

/**
 * The least Σ share × cost, written to `shares`: each source takes its minimum, and the cheapest fill up the rest.
 * A source that costs Infinity cannot be used, and the result is Infinity if the others do not suffice.
 */
export function cheapestShares(sources: readonly Source[], costs: ArrayLike<number>, shares: number[]): number {
  let [rest, cost] = [1, 0];
  for (let at = 0; at < sources.length; at++) {
    shares[at] = sources[at].minShare;
    rest -= shares[at];
    if (shares[at] > 0) cost += shares[at] * costs[at];
  }
  while (rest > SHARE_TOLERANCE) {
    let next = -1;
    for (let at = 0; at < sources.length; at++) {
      if (shares[at] < sources[at].maxShare && (next < 0 || costs[at] < costs[next])) next = at;
    }
    if (next < 0) return Infinity;
    const added = Math.min(rest, sources[next].maxShare - shares[next]);
    shares[next] = added < rest ? sources[next].maxShare : shares[next] + added;
    rest -= added;
    cost += added * costs[next];
  }
  return cost;
}

/** What the published formulation charges for the norm of a product's shares, and the range to keep it in. */
export interface NormTerms {
  readonly price: number;
  readonly low: number;
  readonly high: number;
}

/**
 * The least Σ share × cost + price × u, over the u in range that are no less than the norm of the shares, which are
 * written to `shares`. The best shares are `clamp(level − tilt × cost)`, whose norm grows with the tilt and equals
 * tilt × price at the optimum, so this is a search in one number.
 */
export function pooledShares(
  sources: readonly Source[],
  costs: ArrayLike<number>,
  { price, low, high }: NormTerms,
  shares: number[],
): number {
  const cheapest = cheapestShares(sources, costs, shares);
  const peak = normOf(shares);
  if (peak <= low || sources.length === 1 || (price === 0 && peak <= high))
    return cheapest + price * Math.max(low, peak);
  const overshoots = (tilt: number): boolean => {
    tiltShares(sources, costs, tilt, shares);
    const norm = normOf(shares);
    return norm > high || (norm >= low && norm <= tilt * price);
  };
  const scale = Math.max(
    price,
    largest(sources, (_, at) => costs[at]),
  );
  if (scale === 0) return 0;
  // The tilt runs from 0 to Infinity as `position` runs from 0 to 1.
  const tiltAt = (position: number): number => position / (1 - position) / scale;
  let [below, above] = [0, 1 - 1e-9];
  for (let step = 0; step < 44; step++) {
    const middle = (below + above) / 2;
    if (overshoots(tiltAt(middle))) above = middle;
    else below = middle;
  }
  tiltShares(sources, costs, tiltAt(above), shares);
  return total(shares, (share, at) => share * costs[at]) + price * Math.min(high, Math.max(low, normOf(shares)));
}

/** Sets each share to `level − tilt × cost` within its limits, at the level where they sum to 1 (Bitran and Hax). */
export function tiltShares(sources: readonly Source[], costs: ArrayLike<number>, tilt: number, shares: number[]): void {
  const size = sources.length;
  let cheapest = Infinity;
  for (let at = 0; at < size; at++) {
    shares[at] = NaN;
    cheapest = Math.min(cheapest, costs[at]);
  }
  for (let free = size; free > 0;) {
    let level = 1;
    for (let at = 0; at < size; at++) level += Number.isNaN(shares[at]) ? tilt * (costs[at] - cheapest) : -shares[at];
    level /= free;
    let surplus = 0;
    for (let at = 0; at < size; at++) {
      if (!Number.isNaN(shares[at])) continue;
      const wanted = level - tilt * (costs[at] - cheapest);
      surplus += Math.min(sources[at].maxShare, Math.max(sources[at].minShare, wanted)) - wanted;
    }
    for (let at = 0; at < size; at++) {
      if (!Number.isNaN(shares[at])) continue;
      const wanted = level - tilt * (costs[at] - cheapest);
      const { minShare, maxShare } = sources[at];
      if (surplus === 0 || (surplus > 0 ? wanted < minShare : wanted > maxShare)) {
        shares[at] = Math.min(maxShare, Math.max(minShare, wanted));
        free--;
      }
    }
  }
}

/**
 * Every team that an optimum might use, or undefined if there are more than `most`. Where cost is linear in the
 * shares, all members but one are at a limit, which rules out the larger teams. `anySize` keeps them.
 */
export function allTeams(sources: readonly Source[], anySize: boolean, most: number): Team[] | undefined {
  const required = teamOf(sources.map(({ minShare }) => minShare));
  const committed = total(sources, ({ minShare }) => minShare);
  const optional = [...sources.keys()]
    .filter((at) => sources[at].minShare === 0 && sources[at].maxShare > 0)
    .sort((a, b) => sources[a].maxShare - sources[b].maxShare);
  const capacity = (team: Team): number => total(team, (at) => sources[at].maxShare);
  const teams: Team[] = [];
  const open = [{ added: [] as number[], next: 0 }];
  for (let top = open.pop(); top; top = open.pop()) {
    const { added, next } = top;
    const reach = capacity(required) + capacity(added);
    if (reach >= 1 - SHARE_TOLERANCE) teams.push([...required, ...added].sort((a, b) => a - b));
    if (teams.length > most) return undefined;
    if (committed + (anySize ? 0 : capacity(added)) >= 1 - SHARE_TOLERANCE) continue;
    let remaining = 0;
    for (let at = optional.length - 1; at >= next; at--) {
      remaining += sources[optional[at]].maxShare;
      if (reach + remaining >= 1 - SHARE_TOLERANCE) open.push({ added: [...added, optional[at]], next: at + 1 });
    }
  }
  return teams;
}

/** A team, and those that differ from it by one source added, dropped or swapped. */
export function nearbyTeams(sources: readonly Source[], team: Team): Team[] {
  const smaller = team.filter((at) => sources[at].minShare === 0).map((out) => team.filter((at) => at !== out));
  const others = [...sources.keys()].filter((at) => sources[at].maxShare > 0 && !team.includes(at));
  return [team, ...smaller]
    .flatMap((base) => [base, ...others.map((at) => [...base, at].sort((a, b) => a - b))])
    .filter((members) => total(members, (at) => sources[at].maxShare) >= 1 - SHARE_TOLERANCE);
}
