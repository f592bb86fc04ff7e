import { arrival } from './descent.js';
import { bestMaking, type Making } from './plant-quotes.js';
import { horizonOf, largest, smallest, total } from './problem.js';
import type { Rates } from './rates.js';
import { allTeams, bySource, cheapestShares, normOf, tiltShares, type NormTerms, type Team } from './shares.js';

/** Some of one item's possible decisions: a team of sources, and a range of one time for each member. */
export interface Cell {
  readonly team: Team;
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/**
 * The times are inbound times, from `low` up to but not at `high`. The cell pays as if components came at `low`,
 * and lets them come until `high`.
 */
export interface ProductCell extends Cell {
  /** Set in the published formulation: the range of the shares' norm, and the price at which `making` was found. */
  readonly norm: NormTerms | undefined;
  readonly making: Making;
  /** How much more the product costs at `high`. Worked out when first needed. */
  rise?: number;
}

/** The times are quotes. The cell pays as if it quoted `high`, and delivers as if it quoted `low`. */
export interface ComponentCell extends Cell {
  /** By plant. */
  readonly arrivals: readonly number[];
}

/** How much a cell's cost changes over all its ranges and over each alone, and where to halve each. */
interface Slack {
  readonly whole: number;
  of(member: number): number;
  middle(member: number): number;
}

/** An item with more teams than this is left to the mixed-integer program. */
const MOST_TEAMS = 5000;

/** Makes, costs and splits cells. */
export class Cells {
  /** Ranges narrower than this are not split. */
  private readonly resolution: number;
  private readonly shares: number[] = [];

  constructor(private readonly rates: Rates) {
    this.resolution = 1e-12 * horizonOf(rates.problem);
  }

  /** One cell for each team, or undefined if there are too many teams or time is up. */
  ofProduct(product: number, expired: () => boolean): ProductCell[] | undefined {
    const { problem, inputs, pooled } = this.rates;
    const { sources } = problem.products[product];
    const ranges = sources.map(({ site }) => this.inboundRange(product, site));
    const isPooled = pooled && inputs[product].length > 0;
    const teams = allTeams(sources, isPooled, MOST_TEAMS);
    const cells: ProductCell[] = [];
    for (const team of teams ?? []) {
      if (expired()) return undefined;
      const [low, high] = [team.map((at) => ranges[at].low), team.map((at) => ranges[at].high)];
      if (low.includes(Infinity)) continue;
      cells.push(this.productCell(product, { team, low, high }, isPooled ? this.normRange(product, team) : undefined));
    }
    return teams && cells;
  }

  ofComponent(component: number): ComponentCell[] | undefined {
    const { sources } = this.rates.problem.components[component];
    return allTeams(sources, false, MOST_TEAMS)?.map((team) => {
      const high = team.map((at) => sources[at].inboundTime + sources[at].time);
      return this.componentCell(component, { team, low: team.map(() => 0), high });
    });
  }

  productCell(product: number, { team, low, high }: Cell, norm: NormTerms | undefined): ProductCell {
    return { team, low, high, norm, making: bestMaking(this.rates, product, team, low, norm), rise: undefined };
  }

  /** The least cost of a team of suppliers at the given quotes and rates, which are by source. */
  supplyCost(component: number, team: Team, quotes: readonly number[], unitRates: readonly number[]): number {
    const { sources } = this.rates.problem.components[component];
    const unitCost = (at: number, member: number): number =>
      unitRates[at] * this.rates.root(sources[at].inboundTime + sources[at].time - quotes[member]);
    if (team.length === 1) return unitCost(team[0], 0);
    this.shares.length = team.length;
    return cheapestShares(
      team.map((at) => sources[at]),
      team.map(unitCost),
      this.shares,
    );
  }

  rise(product: number, cell: ProductCell): number {
    return (cell.rise ??= bestMaking(this.rates, product, cell.team, cell.high, cell.norm).cost - cell.making.bound);
  }

  splitInbound(product: number, cell: ProductCell, best: readonly number[]): ProductCell[] | undefined {
    const { team, low, high, norm, making } = cell;
    const halves = this.halve(cell, best, {
      whole: this.rise(product, cell),
      of: (member) => bestMaking(this.rates, product, team, low.with(member, high[member]), norm).cost - making.cost,
      middle: (member) => (low[member] + high[member]) / 2,
    });
    return halves && [{ ...cell, high: halves[0].high, rise: undefined }, this.productCell(product, halves[1], norm)];
  }

  splitNorm(product: number, cell: ProductCell, price: number): ProductCell[] | undefined {
    const { low, high } = cell.norm!;
    if (high - low < 1e-10) return undefined;
    const middle = (low + high) / 2;
    return [
      this.productCell(product, cell, { price, low, high: middle }),
      this.productCell(product, cell, { price, low: middle, high }),
    ];
  }

  splitQuote(
    component: number,
    cell: ComponentCell,
    best: readonly number[],
    unitRates: readonly number[],
  ): ComponentCell[] | undefined {
    const { team, low, high } = cell;
    const { sources } = this.rates.problem.components[component];
    const costAt = (quotes: readonly number[]): number => this.supplyCost(component, team, quotes, unitRates);
    const halves = this.halve(cell, best, {
      whole: costAt(low) - costAt(high),
      of: (member) => costAt(high.with(member, low[member])) - costAt(high),
      // The cost is linear in the root of the net lead time.
      middle: (member) => {
        const leadTime = sources[team[member]].inboundTime + sources[team[member]].time;
        return leadTime - ((Math.sqrt(leadTime - low[member]) + Math.sqrt(leadTime - high[member])) / 2) ** 2;
      },
    });
    return halves && [{ ...cell, high: halves[0].high }, this.componentCell(component, halves[1])];
  }

  /** Halves the range that matters most, at the best plan's time if that is well inside it. */
  private halve({ team, low, high }: Cell, best: readonly number[], slack: Slack): Cell[] | undefined {
    const members = [...team.keys()].filter((member) => high[member] - low[member] > this.resolution);
    if (members.length === 0) return undefined;
    const own = members.map((member) => (members.length > 1 ? slack.of(member) : Infinity));
    // Where another member can take over, no range matters alone, and the widest is taken.
    const mattersAlone = largest(own, (part) => part) > slack.whole / (4 * team.length);
    const sizes = mattersAlone ? own : members.map((member) => high[member] - low[member]);
    const member = members[sizes.indexOf(largest(sizes, (size) => size))];
    const [preferred, margin] = [best[team[member]], (high[member] - low[member]) / 10];
    const cut =
      preferred > low[member] + margin && preferred < high[member] - margin ? preferred : slack.middle(member);
    return [
      { team, low, high: high.with(member, cut) },
      { team, low: low.with(member, cut), high },
    ];
  }

  private componentCell(component: number, { team, low, high }: Cell): ComponentCell {
    const { problem } = this.rates;
    const { sources } = problem.components[component];
    const earliest = {
      shares: bySource(
        sources,
        team,
        team.map(() => 1),
      ),
      quotes: bySource(sources, team, low),
    };
    return {
      team,
      low,
      high,
      arrivals: problem.sites.Plant.map((_, plant) => arrival(problem, component, earliest, plant)),
    };
  }

  private inboundRange(product: number, plant: number): { low: number; high: number } {
    const { components, supplyLanes, published } = this.rates.problem;
    let [low, high] = [0, 0];
    for (const { component } of this.rates.inputs[product]) {
      const sources = components[component].sources.filter(({ site }) => supplyLanes[site][plant] < Infinity);
      const lane = ({ site }: { site: number }): number => supplyLanes[site][plant];
      low = Math.max(low, smallest(sources, lane), published ? largest(sources, lane) : 0);
      high = largest(sources, (source) => source.inboundTime + source.time + lane(source), high);
    }
    return { low, high: high + this.resolution / 2 };
  }

  private normRange(product: number, team: Team): NormTerms {
    const sources = team.map((at) => this.rates.problem.products[product].sources[at]);
    const even: number[] = [];
    tiltShares(
      sources,
      team.map(() => 0),
      0,
      even,
    );
    // Σ share² is below its secants between the limits.
    const secants = -cheapestShares(
      sources,
      sources.map(({ minShare, maxShare }) => -minShare - maxShare),
      [],
    );
    const high = Math.sqrt(secants - total(sources, ({ minShare, maxShare }) => minShare * maxShare));
    return { price: 0, low: normOf(even), high: Math.max(normOf(even), Math.min(1, high)) };
  }
}
