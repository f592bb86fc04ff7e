import { supplyOrder } from '../common/graph.js';
import type { SimulatedLink, SimulatedNetwork, SimulatedStage } from './network.js';

/** A demand without a mean is taken to average this many deviations, the least at which it is rarely negative. */
export const ASSUMED_MEAN = 3;
/** Times this close are equal: plans hold sums such as 7.388999999999999. */
const TIME_TOLERANCE = 1e-9;

/** What the policy of one stage comes to. */
export interface Policy {
  /** The mean demand on it, its own and that of the stages below. */
  readonly flow: number;
  /** False if `flow` rests on an assumed mean. */
  readonly flowKnown: boolean;
  readonly netLeadTime: number;
  /** How much longer it quotes than it needs. */
  readonly spareTime: number;
  /** The base stock less the mean demand over the net lead time. */
  readonly cushion: number;
  /** What one delivery brings beyond a steady flow: the order quantity, or a review period's demand. */
  readonly batch: number;
  /** How many periods of the past its state depends on, through all its suppliers. */
  readonly memory: number;
}

/** The links by supplier: those of stage `s` are at `start[s]` up to `start[s + 1]`. */
export interface Outflows {
  readonly start: Int32Array;
  readonly to: Int32Array;
  /** Quantity × share. */
  readonly usage: Float64Array;
  readonly share: Float64Array;
  /** How late the supplier may be before the customer has to wait. */
  readonly slack: Float64Array;
  /** A number that the sources of one item at one stage have in common, below the number of links. */
  readonly item: Int32Array;
}

export interface Layout {
  /** Suppliers before their customers. */
  readonly order: Int32Array;
  readonly policies: readonly Policy[];
  readonly outflows: Outflows;
}

export function layOut({ stages, links }: SimulatedNetwork): Layout {
  const leaving = stages.map((): SimulatedLink[] => []);
  const arriving = stages.map((): SimulatedLink[] => []);
  for (const link of links.filter((one) => usageOf(one) > 0)) {
    leaving[link.from].push(link);
    arriving[link.to].push(link);
  }
  const order = Int32Array.from(supplyOrder(arriving));
  if (order.length < stages.length) throw new RangeError('The links of a simulated network form a cycle.');

  const flow = stages.map(({ demand }) => (demand ? demand.mean || ASSUMED_MEAN * demand.deviation : 0));
  const flowKnown = stages.map(({ demand }) => !demand || !lacksMean(demand));
  for (const from of order.toReversed()) {
    for (const link of leaving[from]) {
      flow[from] += usageOf(link) * flow[link.to];
      flowKnown[from] &&= flowKnown[link.to];
    }
  }

  // A stage cannot start before its inputs are due, whatever the plan says.
  const wait = stages.map(({ inboundTime }) => inboundTime);
  const inherited = stages.map(() => 0);
  const arrival = (link: SimulatedLink): number => stages[link.from].serviceTime + (link.time ?? 0);
  const policies = new Array<Policy>(stages.length);
  for (const at of order) {
    const stage = stages[at];
    const uncovered = (inbound: number): number =>
      snapped(inbound + stage.time + (stage.reviewPeriod ?? 0) - stage.serviceTime);
    const netLeadTime = Math.max(0, uncovered(wait[at]));
    const planned = stage.safetyStock === null ? 0 : Math.max(0, uncovered(stage.inboundTime));
    policies[at] = {
      flow: flow[at],
      flowKnown: flowKnown[at],
      netLeadTime,
      spareTime: Math.max(0, -uncovered(wait[at])),
      cushion: (stage.safetyStock ?? 0) - flow[at] * snapped(netLeadTime - planned),
      batch: stage.safetyStock === null ? 0 : Math.max(stage.orderQuantity ?? 0, flow[at] * (stage.reviewPeriod ?? 0)),
      memory: inherited[at] + Math.ceil(netLeadTime),
    };
    for (const link of leaving[at]) {
      wait[link.to] = Math.max(wait[link.to], arrival(link));
      inherited[link.to] = Math.max(inherited[link.to], policies[at].memory);
    }
  }
  return { order, policies, outflows: pack(leaving, (link) => wait[link.to] - arrival(link)) };
}

export function lacksMean({ mean, deviation }: NonNullable<SimulatedStage['demand']>): boolean {
  return !mean && deviation > 0;
}

function usageOf({ quantity = 1, share = 1 }: SimulatedLink): number {
  return quantity * share;
}

function snapped(time: number): number {
  return Math.abs(time - Math.round(time)) < TIME_TOLERANCE ? Math.round(time) : time;
}

function pack(leaving: readonly (readonly SimulatedLink[])[], slackOf: (link: SimulatedLink) => number): Outflows {
  const links = leaving.flat();
  const start = new Int32Array(leaving.length + 1);
  leaving.forEach(({ length }, stage) => (start[stage + 1] = start[stage] + length));
  const firstSource = new Map<string, number>();
  const item = Int32Array.from(links, ({ to, share = 1, item = '' }, at) => {
    if (share >= 1) return at;
    const key = `${to} ${item}`;
    if (!firstSource.has(key)) firstSource.set(key, at);
    return firstSource.get(key)!;
  });
  return {
    start,
    to: Int32Array.from(links, ({ to }) => to),
    usage: Float64Array.from(links, usageOf),
    share: Float64Array.from(links, ({ share = 1 }) => share),
    slack: Float64Array.from(links, slackOf),
    item,
  };
}
