import { largest, positionOfMost, total } from '../../../common/collections.js';
import { quoteWithin, type Block, type Domain } from './block.js';

/** A quote, with the cost of all stock and lost sales under it and the share of the block's `fullRoom` that it takes. */
export interface Stocking {
  readonly quote: number;
  readonly cost: number;
  readonly room: number;
}

/** A share this near to 0 or 1 is taken as whole. */
export const WHOLE = 1e-7;
/** The share of `fullRoom` by which a solver's rounding may leave a quote short of room. */
const ROOM_ROUNDING = 1e-8;

/** What a block really costs when it serves given members from given factories. It is exact if each is served wholly. */
export class BlockUse {
  /** The members that are served at all, the most fully first. */
  readonly served: readonly number[];
  readonly isWhole: boolean;
  /** (28): the lead time of the slowest factory in use. */
  readonly wait: number;
  private readonly shares: readonly number[];
  /** The share of `fullRoom` that a net lead time of one day takes. */
  private readonly spread: number;
  private readonly waiting = new Map<number, number>();

  constructor(
    readonly block: Block,
    private readonly domain: Domain,
    shares: ArrayLike<number>,
    /** The feeds in use, each with its share of the flow. */
    readonly feeds: ReadonlyMap<number, number>,
  ) {
    this.shares = Array.from(shares, (share) => (share <= WHOLE ? 0 : share >= 1 - WHOLE ? 1 : share));
    this.served = [...this.shares.keys()].filter((at) => this.shares[at] > 0).sort((a, b) => shares[b] - shares[a]);
    this.isWhole = this.served.every((member) => this.shares[member] === 1);
    this.wait = largest([...feeds.keys()], (feed) => this.timeOf(feed));
    // Lovász's extension of the root to members that are served in part.
    let [pooled, spread] = [0, 0];
    for (const member of this.served) {
      const before = Math.sqrt(pooled);
      pooled += block.members[member].variance / block.fullExposure;
      spread += this.shares[member] * (Math.sqrt(pooled) - before);
    }
    this.spread = spread;
  }

  timeOf(feed: number): number {
    return this.block.times[this.block.feeds[feed].tier];
  }

  /** The shortest quote whose stock fits into a share of `fullRoom`. */
  fittingQuote(room: number, wait = this.wait): number {
    return this.spread === 0 ? 0 : Math.max(0, Math.max(wait, this.domain.leastWait) - (room / this.spread) ** 2);
  }

  /** The cheapest quote among those whose stock fits. Its cost is Infinity if there is none. */
  best(room: number, wait = this.wait): Stocking {
    let best = { quote: wait, cost: Infinity, room: 0 };
    for (const stocking of this.stockings(wait, [this.fittingQuote(room, wait)])) {
      if (stocking.room <= room + ROOM_ROUNDING && stocking.cost < best.cost) best = stocking;
    }
    return best;
  }

  /** The least cost of a mix of two quotes whose stock fits on average. */
  mixingQuotes(room: number, wait = this.wait): number {
    return this.bestMix(room, wait).cost;
  }

  /**
   * Where to part the two quotes that are mixed: at the one that just fits, which settles this room exactly, unless
   * the mix is far more wrong elsewhere. Then a solver would only move along it.
   */
  partingQuote(room: number): number {
    const fitting = this.fittingQuote(room);
    const { pair } = this.bestMix(room, this.wait);
    if (!pair) return fitting;
    const [lean, full] = pair;
    const errorAt = (quote: number): number => {
      const stocking = this.stocking(quote, this.wait);
      return stocking.cost - costBetween(lean, full, stocking.room);
    };
    const tried = [1, 2, 3, 4, 5, 6, 7].map((step) => full.quote + (step / 8) ** 2 * (lean.quote - full.quote));
    const worst = tried[positionOfMost(tried, errorAt)];
    return errorAt(fitting) >= 0.7 * errorAt(worst) ? fitting : worst;
  }

  /** The same, if the waits for the factories are averaged too. No cut can make a relaxation pay more than this. */
  mixingAll(room: number): number {
    if (this.feeds.size < 2) return this.mixingQuotes(room);
    return total([...this.feeds], ([feed, share]) => share * this.mixingQuotes(room, this.timeOf(feed)));
  }

  private bestMix(room: number, wait: number): { cost: number; pair?: [lean: Stocking, full: Stocking] } {
    const corners = this.stockings(wait, []).filter(({ cost }) => cost < Infinity);
    const tooLarge = corners.filter((corner) => corner.room > room + ROOM_ROUNDING);
    let best: ReturnType<BlockUse['bestMix']> = { cost: Infinity };
    for (const lean of corners) {
      if (lean.room > room + ROOM_ROUNDING) continue;
      if (lean.cost < best.cost) best = { cost: lean.cost };
      for (const full of tooLarge) {
        const cost = costBetween(lean, full, room);
        if (cost < best.cost) best = { cost, pair: [lean, full] };
      }
    }
    return best;
  }

  private stockings(wait: number, further: readonly number[]): Stocking[] {
    const longest = Math.max(wait, this.domain.leastWait);
    const corners = [longest, 0, ...this.block.breakpoints(this.served), ...further].filter(
      (quote) => quote <= longest,
    );
    return Array.from(new Set(corners.map((quote) => quoteWithin(this.domain, quote))), (quote) =>
      this.stocking(quote, wait),
    );
  }

  private stocking(quote: number, wait: number): Stocking {
    const { block, served, shares, waiting } = this;
    if (!waiting.has(quote))
      waiting.set(
        quote,
        total(served, (member) => shares[member] * block.waitingCost(member, quote)),
      );
    const room = this.spread * Math.sqrt(Math.max(0, Math.max(wait, this.domain.leastWait) - quote));
    return { quote, room, cost: block.fullHolding * room + waiting.get(quote)! };
  }
}

function costBetween(lean: Stocking, full: Stocking, room: number): number {
  return lean.cost + ((full.cost - lean.cost) * (room - lean.room)) / (full.room - lean.room);
}
