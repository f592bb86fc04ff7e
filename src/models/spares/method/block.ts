import { total } from '../../../common/collections.js';
import { lateness, type Problem } from '../problem.js';

/** One class of a customer's demand. It costs `rate` × √(days late), or if `strict`, may not be late. */
export interface Wait {
  readonly promise: number;
  readonly rate: number;
  readonly strict: boolean;
}

/** A customer that the warehouse could supply with the product. */
export interface Member {
  readonly service: number;
  /** The warehouse's position among the service's sources. */
  readonly source: number;
  readonly pool: number | undefined;
  /** Units a day that must be new, and those that may be. */
  readonly least: number;
  readonly repairable: number;
  readonly variance: number;
  readonly time: number;
  readonly waits: readonly Wait[];
  /** How many other warehouses have a cheaper lane to it. */
  readonly nearer: number;
}

/** A factory that could supply the block. The figures are for the block's whole volume. */
export interface Feed {
  readonly site: number;
  /** The position of its lead time in `Block.times`. */
  readonly tier: number;
  readonly cost: number;
  readonly load: number;
  /** What its pipeline takes at the warehouse. */
  readonly room: number;
}

/** The times that a branch of the search leaves to a block. */
export interface Domain {
  /** The warehouse waits at least this long, whichever factories it uses. */
  readonly leastWait: number;
  /** It uses only factories that are faster than this. */
  readonly fasterThan: number;
  readonly lowQuote: number;
  readonly highQuote: number;
}

export const WHOLE_DOMAIN: Domain = { leastWait: 0, fasterThan: Infinity, lowQuote: 0, highQuote: Infinity };

export function quoteWithin({ lowQuote, highQuote }: Domain, quote: number): number {
  return Math.min(highQuote, Math.max(lowQuote, quote));
}

/**
 * One standard unit at one warehouse in one year. Everything that is not linear in the model, (28), (30), (31),
 * (69) and (70), lies within such blocks.
 */
export class Block {
  readonly feeds: readonly Feed[];
  /** The distinct lead times of the feeds, rising. */
  readonly times: readonly number[];
  /** Units a day if it sends new units for all demand. */
  readonly volume: number;
  /** The safety stock's cost and room when it serves everyone at once through the slowest factory. */
  readonly fullHolding: number;
  readonly fullRoom: number;
  /** Time × variance in that case. Stock is a share √(time × variance / this) of the full stock. */
  readonly fullExposure: number;
  /** The unit in which the block's cost is measured. */
  readonly costScale: number;
  /** For each member, the longest quote that keeps its strict promises. */
  readonly longestQuotes: readonly number[];

  constructor(
    { products, daysPerYear }: Problem,
    readonly warehouse: number,
    readonly product: number,
    readonly members: readonly Member[],
  ) {
    const { stores, makers, size, productionLoad } = products[product];
    const store = stores.get(warehouse)!;
    this.volume = total(members, ({ least, repairable }) => least + repairable);
    const lanes = this.volume > 0 ? [...store.lanes] : [];
    const times = lanes.map(([site, lane]) => makers.get(site)!.time + lane.time);
    this.times = [...new Set(times)].sort((a, b) => a - b);
    // (52), (53), (62), (63), (65) and (67)
    this.feeds = lanes.map(([site, lane], at) => ({
      site,
      tier: this.times.indexOf(times[at]),
      cost:
        (store.handlingCost + makers.get(site)!.cost + lane.cost + store.pipelineCost * lane.time) *
        (this.volume * daysPerYear),
      load: productionLoad * this.volume,
      room: lane.time * size * this.volume,
    }));
    const slowest = this.times.at(-1) ?? 0;
    const exposure = slowest * total(members, ({ variance }) => variance);
    this.fullExposure = exposure || 1;
    this.fullHolding = store.holdingCost * store.safetyFactor * Math.sqrt(exposure);
    this.fullRoom = size * store.safetyFactor * Math.sqrt(exposure);
    this.longestQuotes = members.map(({ waits, time }) =>
      waits.reduce(
        (most, { strict, promise }) => (strict ? Math.min(most, Math.max(0, promise - time)) : most),
        Infinity,
      ),
    );
    this.costScale =
      this.fullHolding + total(members, (_, at) => this.waitingCost(at, Math.min(slowest, this.longestQuotes[at])));
  }

  /** A member's safety stock and lost sales under a quote. */
  waitingCost(member: number, quote: number): number {
    if (quote > this.longestQuotes[member]) return Infinity;
    const { waits, time } = this.members[member];
    let cost = 0;
    for (const { promise, rate } of waits) cost += rate * Math.sqrt(lateness(quote + time, promise));
    return cost;
  }

  /** The quotes at which some member starts to wait too long. Between two of them every cost is concave. */
  breakpoints(served: Iterable<number>): number[] {
    const slowest = this.times.at(-1) ?? 0;
    const quotes: number[] = [];
    for (const member of served) {
      const { waits, time } = this.members[member];
      for (const { promise } of waits) if (promise > time && promise - time < slowest) quotes.push(promise - time);
    }
    return quotes;
  }
}
