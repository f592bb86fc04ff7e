import { total } from '../../../common/collections.js';
import { BlockUse } from './block-use.js';
import { WHOLE_DOMAIN } from './block.js';
import type { Pattern, Patterns, Prices } from './patterns.js';
import { dot, runSimplex, type Column } from './small-simplex.js';

/** What a linear program has a block do, in the units of `Prices`, as if its warehouse were fully open. */
export type Point = Prices;

/** A shortage of room counts this many times a shortage of cost, which makes it all but a hard limit. */
const ROOM_WEIGHT = 1000;

/** The solvers drop smaller coefficients, which would leave a cut's floor wrong. */
const LEAST_PRICE = 1e-8;
/** The first prices tried lie this share of the way to the simplex's, and no further off than `FIRST_MOVE`. */
const FIRST_STEP = 0.3;
const FIRST_MOVE = 0.05;
const [CONVEXITY, COST, ROOM, FIRST_FLOW] = [0, 1, 2, 3];

export interface Effort {
  readonly inward: number;
  /** How far from the best the prices may be. */
  readonly precision: number;
  /** With more customers than this, several share a row. The cut is then weaker, and still valid. */
  readonly mostRows: number;
}

/** How far a point falls short of the cut that the prices and their floor make. */
export function shortfall(prices: Prices, floor: number, point: Point): number {
  const earned = dot(prices.served, point.served) + dot(prices.flows, point.flows);
  return floor + earned - prices.cost * point.cost - prices.room * point.room;
}

/**
 * The prices that best tell a point from every mix of the block's patterns: the duals of the cheapest mix that
 * does what the point does. At a corner many prices tie, most of them useless elsewhere, so the point is first
 * moved a share `inward` towards a typical use of the block.
 */
export function separatingPrices(patterns: Patterns, point: Point, { inward, precision, mostRows }: Effort): Prices {
  const { block, tiers, admitted } = patterns;
  const { members, volume } = block;
  const typical = members.map(({ nearer }, member) => (0.8 + 0.1 * Math.sin(member)) / (1 + nearer));
  const served = point.served.map((share, member) => share + inward * (typical[member] - share));
  const typicalFlow = total(admitted, (at) => typical[at] * (members[at].least + members[at].repairable / 2)) / volume;

  // Without repairs the total flow follows from who is served, so one tier's row would be redundant.
  const firstTier = admitted.some((member) => members[member].repairable > 0) ? 0 : 1;
  const firstMember = FIRST_FLOW + Math.max(0, tiers - firstTier);
  const { rows, weights, count } = memberRows(patterns, served, mostRows);
  const size = firstMember + count;

  const target = new Float64Array(size);
  target[CONVEXITY] = 1;
  target[ROOM] = point.room + inward * (1 - point.room) - point.cost / ROOM_WEIGHT;
  for (let tier = firstTier; tier < tiers; tier++) {
    target[FIRST_FLOW + tier - firstTier] = point.flows[tier] + inward * (typicalFlow / tiers - point.flows[tier]);
  }
  for (const member of admitted) target[firstMember + rows[member]] += weights[member] * served[member];

  const column = (cost: number, costEntry: number, roomEntry: number): Column => {
    const entries = new Float64Array(size);
    entries[COST] = costEntry;
    entries[ROOM] = roomEntry;
    return { cost, entries };
  };
  const entries = new Float64Array(size);
  const columnOf = (pattern: Pattern): Column => {
    entries.fill(0);
    entries[CONVEXITY] = 1;
    entries[COST] = pattern.cost;
    entries[ROOM] = pattern.room;
    if (pattern.tier >= firstTier) entries[FIRST_FLOW + pattern.tier - firstTier] = pattern.flow;
    for (const member of pattern.served) entries[firstMember + rows[member]] += weights[member];
    return { cost: 0, entries };
  };
  const slacks = [column(0, 1, 0), column(0, 0, 1), column(1, -1, -1 / ROOM_WEIGHT)];
  const prices = { cost: 0, room: 0, served: new Float64Array(members.length), flows: point.flows.map(() => 0) };
  const readPrices = (duals: Float64Array, least: number): Prices => {
    const kept = (price: number): number => (Math.abs(price) < least ? 0 : price);
    prices.cost = kept(Math.max(0, -duals[COST]));
    prices.room = kept(Math.max(0, -duals[ROOM]));
    for (let tier = firstTier; tier < tiers; tier++) prices.flows[tier] = kept(duals[FIRST_FLOW + tier - firstTier]);
    for (const member of admitted) prices.served[member] = kept(weights[member] * duals[firstMember + rows[member]]);
    return prices;
  };

  // Wentges' smoothing: patterns are sought near the best prices so far, as the simplex's own swing wildly.
  const best = { duals: new Float64Array(size), bound: -Infinity };
  const trial = new Float64Array(size);
  const confirmBest = (): void => {
    best.bound = patterns.best(readPrices(best.duals, 0)).value + dot(best.duals, target);
  };
  const patternBetween = (duals: Float64Array): Column | undefined => {
    let distance = 0;
    for (let row = COST; row < size; row++) distance = Math.max(distance, Math.abs(duals[row] - best.duals[row]));
    let step = Math.min(FIRST_STEP, FIRST_MOVE / distance);
    for (; dot(duals, target) - best.bound > precision; step = Math.min(1, 3 * step)) {
      for (let row = COST; row < size; row++) trial[row] = best.duals[row] + step * (duals[row] - best.duals[row]);
      const pattern = patterns.likelyBest(readPrices(trial, 0));
      const bound = pattern.value + dot(trial, target);
      if (bound > best.bound) {
        best.bound = bound;
        best.duals.set(trial);
      }
      const entering = columnOf(pattern);
      if (dot(entering.entries, duals) > precision / 10) return entering;
      if (step === 1) break;
    }
    return undefined;
  };
  best.duals.fill(1 / count, firstMember)[COST] = -1;
  confirmBest();
  runSimplex(target, (duals) => {
    let entering = slacks.find(({ cost, entries }) => cost - dot(entries, duals) < -1e-10) ?? patternBetween(duals);
    for (let known = -1; !entering && known < patterns.usefulCount; entering = patternBetween(duals)) {
      known = patterns.usefulCount;
      confirmBest();
    }
    return entering;
  });
  return readPrices(best.duals, LEAST_PRICE);
}

/** Members that are served to a like degree share a row, each weighted by what it adds to the cost. */
function memberRows(
  { block, admitted }: Patterns,
  served: Float64Array,
  mostRows: number,
): { rows: Int32Array; weights: Float64Array; count: number } {
  const rows = new Int32Array(served.length);
  const weights = new Float64Array(served.length);
  const order = [...admitted].sort((a, b) => served[b] - served[a]);
  // Rows end at equal steps of a measure that grows with each member, and more so where the degree drops.
  const measure = (position: number): number =>
    (position / order.length + served[order[0]] - served[order[position]]) / 2;
  const stepOf = (position: number): number =>
    order.length <= mostRows ? position : Math.floor(mostRows * measure(position));
  let count = 0;
  order.forEach((member, position) => {
    if (position === 0 || stepOf(position) > stepOf(position - 1)) count++;
    rows[member] = count - 1;
  });

  const wait = block.times.at(-1) ?? 0;
  const mostlyServed = served.map((share) => Number(share > served[order[0]] / 2));
  const { quote } = new BlockUse(block, WHOLE_DOMAIN, mostlyServed, new Map()).best(Infinity, wait);
  const rate = block.fullHolding * Math.sqrt((wait - quote) / block.fullExposure);
  let pooled = 0;
  for (const member of order) {
    const { variance } = block.members[member];
    const added = rate * (Math.sqrt(pooled + variance) - Math.sqrt(pooled));
    const cost = added + block.waitingCost(member, Math.min(quote, block.longestQuotes[member]));
    weights[member] = 1e-3 + (cost * count) / (block.costScale || 1);
    pooled += variance;
  }
  return { rows, weights, count };
}
