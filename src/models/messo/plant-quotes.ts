import { largest, type Source } from './problem.js';
import type { Rates } from './rates.js';
import { cheapestShares, pooledShares, type NormTerms, type Team } from './shares.js';

/** The best way to make and sell one product. The arrays are in the order of the team. */
export interface Making {
  /** At the plants and DCs, with the price of the norm. */
  readonly cost: number;
  /** Equal to `cost` unless the search was cut short. */
  readonly bound: number;
  readonly shares: readonly number[];
  readonly quotes: readonly number[];
}

/** About a tenth of a second, in steps of one DC. Only a product split among many plants comes near it. */
const MOST_WORK = 2e7;

/** The cheapest quotes and shares for a team of plants whose components arrive at the given times. */
export function bestMaking(
  rates: Rates,
  product: number,
  team: Team,
  inboundTimes: readonly number[],
  norm?: NormTerms,
): Making {
  return new QuoteSearch(rates, product, team, inboundTimes, norm).run();
}

/**
 * The cost is concave, so it is least at a vertex: each plant either holds nothing, or quotes just what some DC waits
 * for in any case. The search places plants one by one, and reaches each vertex in one order only.
 */
class QuoteSearch {
  private readonly sources: Source[];
  private readonly readyTimes: number[];
  /** By member and outlet. */
  private readonly lanes: number[][];
  /** By outlet: its own time less its promise. */
  private readonly offsets: number[];
  private readonly placed: number[] = [];
  private readonly unitCosts: number[];
  private readonly shares: number[] = [];
  private best: Omit<Making, 'bound'> = { cost: Infinity, shares: [], quotes: [] };
  private work = 0;

  constructor(
    private readonly rates: Rates,
    private readonly product: number,
    private readonly team: Team,
    inboundTimes: readonly number[],
    private readonly norm: NormTerms | undefined,
  ) {
    const { sources, outlets } = rates.problem.products[product];
    this.sources = team.map((at) => sources[at]);
    this.readyTimes = this.sources.map(({ time }, member) => inboundTimes[member] + time);
    this.lanes = this.sources.map((plant) => outlets.map(({ site }) => rates.problem.deliveryLanes[plant.site][site]));
    this.offsets = outlets.map(({ time, promise }) => time - promise);
    this.unitCosts = team.map(() => 0);
  }

  run(): Making {
    const { products, published, deliveryLanes } = this.rates.problem;
    const { sources, outlets } = products[this.product];
    // What each DC waits whatever the quotes are, or can wait at no cost.
    const waits = outlets.map((outlet, at) => {
      const lane = ({ site }: Source): number =>
        deliveryLanes[site][outlet.site] < Infinity ? deliveryLanes[site][outlet.site] : 0;
      return Math.max(-this.offsets[at], largest(published ? sources : this.sources, lane));
    });
    this.extend(
      waits,
      waits.map(() => 0),
      this.readyTimes,
    );
    const { cost, shares, quotes } = this.best;
    return { cost, bound: this.work > MOST_WORK ? this.outletCost(waits) : cost, shares, quotes };
  }

  /** `since` is how many plants were placed when each wait was set. `quotes` are limits for the plants still to place. */
  private extend(waits: readonly number[], since: readonly number[], quotes: readonly number[]): void {
    const { rates, placed, unitCosts, norm, lanes } = this;
    const tolerance = rates.problem.timeTolerance;
    const outletCost = this.outletCost(waits);
    this.work += 10 + waits.length;
    for (let member = 0; member < quotes.length; member++) {
      unitCosts[member] =
        rates.plants[this.product][this.team[member]] * rates.root(this.readyTimes[member] - quotes[member]);
    }
    let cost = outletCost + cheapestShares(this.sources, unitCosts, this.shares);
    if (cost + (norm ? norm.price * norm.low : 0) >= this.best.cost) return;
    if (placed.length === quotes.length) {
      if (norm) cost = outletCost + pooledShares(this.sources, unitCosts, norm, this.shares);
      if (cost < this.best.cost) this.best = { cost, shares: this.shares.slice(), quotes };
      return;
    }
    if (this.work > MOST_WORK && this.best.cost < Infinity) return;

    for (let member = 0; member < quotes.length; member++) {
      if (placed.includes(member)) continue;
      // Of the plants that could come next, the first does. So this one's reason must be newer than any later plant.
      const earliest = placed.findLastIndex((other) => other > member) + 1;
      const lane = lanes[member];
      if (earliest === 0 && quotes[member] === this.readyTimes[member])
        this.place(member, quotes[member], [], waits, since, quotes);
      const tried: number[] = [];
      for (let outlet = 0; outlet < waits.length; outlet++) {
        const quote = waits[outlet] - lane[outlet];
        if (since[outlet] < earliest || quote > quotes[member] + tolerance) continue;
        if (tried.some((other) => Math.abs(other - quote) <= tolerance / 8)) continue;
        tried.push(quote);
        const reasons: number[] = [];
        for (let at = outlet; at < waits.length; at++)
          if (Math.abs(waits[at] - lane[at] - quote) <= tolerance / 8) reasons.push(at);
        this.place(member, Math.min(quote, this.readyTimes[member]), reasons, waits, since, quotes);
      }
    }
  }

  /** A quote set by the wait at one of the DCs in `reasons` is a vertex only if no later plant lengthens that wait. */
  private place(
    member: number,
    quote: number,
    reasons: readonly number[],
    waits: readonly number[],
    since: readonly number[],
    quotes: readonly number[],
  ): void {
    const { placed, lanes } = this;
    const tolerance = this.rates.problem.timeTolerance;
    placed.push(member);
    const [newWaits, newSince, newQuotes] = [waits.slice(), since.slice(), quotes.slice()];
    for (let outlet = 0; outlet < waits.length; outlet++) {
      const arrival = quote + lanes[member][outlet];
      if (arrival <= waits[outlet] + tolerance / 4) continue;
      newWaits[outlet] = arrival;
      newSince[outlet] = placed.length;
    }
    newQuotes[member] = quote;
    for (let other = 0; reasons.length > 0 && other < quotes.length; other++) {
      if (placed.includes(other)) continue;
      const limit = largest(reasons, (outlet) => waits[outlet] - lanes[other][outlet]);
      if (limit < quotes[other] - tolerance) newQuotes[other] = limit;
    }
    this.extend(newWaits, newSince, newQuotes);
    placed.pop();
  }

  private outletCost(waits: readonly number[]): number {
    const rates = this.rates.outlets[this.product];
    let cost = 0;
    for (let outlet = 0; outlet < waits.length; outlet++)
      cost += rates[outlet] * this.rates.root(waits[outlet] + this.offsets[outlet]);
    return cost;
  }
}
