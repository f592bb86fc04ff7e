import type { Budget } from '../../../optimize/budget.js';
import { capacitiesAt, CLOSED, highestLevel } from '../problem.js';
import type { Master } from './master.js';
import type { Relaxation } from './relaxation.js';
import { levelsNeeded } from './schedule.js';
import { networkOf, YearSearch, type Running } from './year-search.js';

/** How far a probe moves each site towards half open. */
const NUDGE = 0.01;
const PROBE_ROUNDS = 8;

/** All that has been learnt about one year, on each network that has been tried. */
export class YearStudy {
  private readonly probes = new Map<string, number>();
  private readonly searches = new Map<string, YearSearch>();
  private readonly told = new Map<YearSearch, number>();
  private readonly needs = new WeakMap<Running, number[]>();

  constructor(
    readonly relaxation: Relaxation,
    private readonly budget: Budget,
  ) {}

  /** Every site open from the first year and expanded in each. What this cannot do, no plan can. */
  get fullLevels(): number[] {
    const { problem, year } = this.relaxation;
    return problem.sites.map((site) => highestLevel(site, year.index));
  }

  isProbed(levels: readonly number[]): boolean {
    return this.probes.has(levels.join());
  }

  /**
   * Gives the master a cut for the network, and returns its value there. The sites are nudged towards half open:
   * at exactly 0 or 1 the duals are not unique, and most of them promise far too much from any change.
   */
  probe(levels: readonly number[], error: number, master: Master): number {
    const { relaxation } = this;
    const { problem, year } = relaxation;
    if (this.isProbed(levels)) return this.probes.get(levels.join())!;
    const exact = networkOf(capacitiesAt(problem, levels), year.fullLoads);
    const ifOpen = levels.map((level) => (level === CLOSED ? 0 : level));
    const open = exact.open.map((share) => share + NUDGE * (0.5 - share));
    const { capacity } = networkOf(capacitiesAt(problem, ifOpen), year.fullLoads);
    const nudged = { open, capacity: capacity.map((room, site) => room * open[site]) };
    relaxation.restrict(nudged);
    const solution = relaxation.solve(error, PROBE_ROUNDS);
    let value = 0;
    if (solution.status === 'optimal') {
      const cut = relaxation.model.networkCut(nudged, solution);
      master.addCut(year.index, cut);
      value = cut.open.reduce(
        (sum, slope, site) => sum + slope * exact.open[site] + cut.capacity[site] * exact.capacity[site],
        cut.constant,
      );
    }
    this.probes.set(levels.join(), value);
    return value;
  }

  /** The search on a network, given the best way to run the year that any search has found and that fits it. */
  searchAt(levels: readonly number[]): YearSearch {
    const { problem } = this.relaxation;
    const key = levels.join();
    const search =
      this.searches.get(key) ?? new YearSearch(this.relaxation, capacitiesAt(problem, levels), this.budget);
    this.searches.set(key, search);
    for (const { best } of this.searches.values()) {
      if (!best || best.cost >= search.cost) continue;
      if (!this.needs.has(best)) this.needs.set(best, levelsNeeded(problem, best));
      if (this.needs.get(best)!.every((need, site) => need <= levels[site])) search.best = best;
    }
    return search;
  }

  /** Gives the master what the search on a network has proven since it last did. Returns whether that is anything. */
  tell(levels: readonly number[], master: Master): boolean {
    const search = this.searchAt(levels);
    const { index } = this.relaxation.year;
    const told = this.told.get(search);
    if (search.bound <= (told ?? 0)) return false;
    if (told === undefined && search.rootCut) master.addCut(index, search.rootCut);
    master.addBound(index, levels, search.bound);
    this.told.set(search, search.bound);
    return true;
  }
}
