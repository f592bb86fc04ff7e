import { total } from '../collections.js';
import type { Pattern, Patterns, Prices } from './patterns.js';
import { dot, rowPrices, type Column } from './small-simplex.js';

/** What a linear program has a block do, in the units of `Prices`, as if its warehouse were fully open. */
export type Point = Prices;

/** A shortage of room counts this many times a shortage of cost, which makes it all but a hard limit. */
const ROOM_WEIGHT = 1000;
/** With more customers than this, several share a row. The cut is then weaker, and still valid. */
const MOST_MEMBER_ROWS = 48;
/** The solvers drop smaller coefficients, which would leave a cut's floor wrong. */
const LEAST_PRICE = 1e-8;
const [CONVEXITY, COST, ROOM, FIRST_FLOW] = [0, 1, 2, 3];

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
export function separatingPrices(patterns: Patterns, point: Point, inward: number, precision: number): Prices {
  const { block, tiers, admitted } = patterns;
  const { members, volume } = block;
  const typical = members.map(({ nearer }, member) => (0.8 + 0.1 * Math.sin(member)) / (1 + nearer));
  const served = point.served.map((share, member) => share + inward * (typical[member] - share));
  const typicalFlow = total(admitted, (at) => typical[at] * (members[at].least + members[at].repairable / 2)) / volume;

  // Without repairs the total flow follows from who is served, so one tier's row would be redundant.
  const firstTier = admitted.some((member) => members[member].repairable > 0) ? 0 : 1;
  const firstMember = FIRST_FLOW + Math.max(0, tiers - firstTier);
  const { rows, weights, count } = memberRows(patterns, served);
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
  const columnOf = (pattern: Pattern): Column => {
    const { entries } = column(0, pattern.cost, pattern.room);
    entries[CONVEXITY] = 1;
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

  const duals = rowPrices(target, (current) => {
    const slack = slacks.find(({ cost, entries }) => cost - dot(entries, current) < -1e-10);
    if (slack) return slack;
    const pattern = patterns.best(readPrices(current, 0));
    return pattern.value - current[CONVEXITY] < -precision ? columnOf(pattern) : undefined;
  });
  return readPrices(duals, LEAST_PRICE);
}

/** Members that are served to a like degree share a row, each weighted by what it adds to the cost. */
function memberRows(
  { block, admitted }: Patterns,
  served: Float64Array,
): { rows: Int32Array; weights: Float64Array; count: number } {
  const rows = new Int32Array(served.length);
  const weights = new Float64Array(served.length).fill(1);
  const count = Math.min(admitted.length, MOST_MEMBER_ROWS);
  const order = [...admitted].sort((a, b) => served[b] - served[a]);
  order.forEach((member, position) => (rows[member] = Math.floor((position * count) / order.length)));
  if (count === admitted.length) return { rows, weights, count };

  const wait = block.times.at(-1) ?? 0;
  const mostlyServed = order.filter((member) => served[member] > served[order[0]] / 2);
  const { quote } = block.bestStocking(mostlyServed, wait, Infinity);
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
