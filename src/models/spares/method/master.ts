import { largest, total } from '../../../common/collections.js';
import { minus, plus, sum, times, valueOf, type Expression, type Variable } from '../../../optimize/expression.js';
import { Program } from '../../../optimize/program.js';
import {
  CAPACITY_TOLERANCE,
  capacityAt,
  CLOSED,
  discountOf,
  highestLevel,
  type Problem,
  type Site,
} from '../problem.js';
import type { Schedule } from './schedule.js';
import type { Network, NetworkCut } from './year-program.js';

/** A year costs at least its floor and `most`, less a saving for each level that each site reaches. */
interface Estimate {
  readonly most: number;
  /** By site, then level. None needs to be larger than `most`. */
  readonly savings: readonly (readonly number[])[];
  /** The year cannot be run at all unless the savings come to `most`. */
  readonly isRequirement: boolean;
}

/** To a local search, a requirement that is wholly unmet costs this many times the year's scale. */
const UNMET = 1e6;

/** What is known of a year before any schedule is tried. */
export interface YearOutline {
  readonly fullLoads: readonly number[];
  /** The capacity that all factories, and all warehouses, must have between them. */
  readonly leastLoads: Readonly<Record<Site['kind'], number>>;
  /** No network runs the year for less. */
  readonly floor: number;
  /** A typical cost of the year. */
  readonly scale: number;
}

/** When to open, expand and close each site, with each year's running cost bounded from below by cuts. */
export class Master {
  readonly program = new Program();
  readonly binaries: readonly Variable[];
  /** By site, year and level: whether it is open at that level or a higher one. */
  private readonly reaches: readonly (readonly (readonly Variable[])[])[];
  /** By year, the running cost above its floor, in units of its scale. */
  private readonly excess: readonly Variable[];
  private readonly estimates: Estimate[][];

  constructor(
    private readonly problem: Problem,
    private readonly years: readonly YearOutline[],
  ) {
    this.reaches = problem.sites.map((site, at) => this.addSite(site, at));
    this.binaries = this.reaches.flat(2);
    this.excess = years.map(({ floor, scale }, year) => {
      this.program.addCost(discountOf(problem, year) * floor);
      return this.program.variable({ cost: discountOf(problem, year) * scale });
    });
    this.estimates = years.map(() => []);
    years.forEach(({ leastLoads }, year) => {
      for (const [kind, load] of Object.entries(leastLoads)) {
        const share = (site: number, level: number): number =>
          problem.sites[site].kind === kind ? this.roomAdded(site, level, load) / load : 0;
        if (load > 0) this.add(year, 1 - CAPACITY_TOLERANCE, share, true);
      }
    });
  }

  /** Undoes all branching. */
  free(): void {
    for (const variable of this.binaries) this.program.setBounds(variable, 0, 1);
  }

  scheduleOf(values: Float64Array): Schedule {
    return this.years.map((_, year) => this.reaches.map((site) => CLOSED + Math.round(valueOf(site[year], values))));
  }

  /** The network of a year in a solution that may be fractional. */
  networkOf(values: Float64Array, year: number): Network {
    const { fullLoads } = this.years[year];
    return {
      open: this.reaches.map((site) => Math.max(0, valueOf(site[year][0], values))),
      capacity: fullLoads.map((most, site) =>
        total(
          this.reaches[site][year],
          ({ index }, level) => Math.max(0, values[index]) * this.roomAdded(site, level, most),
        ),
      ),
    };
  }

  addCut(year: number, { constant, open, capacity }: NetworkCut): void {
    const { floor, fullLoads } = this.years[year];
    const saving = (site: number, level: number): number =>
      -capacity[site] * this.roomAdded(site, level, fullLoads[site]) - (level === 0 ? open[site] : 0);
    this.add(year, constant - floor, saving, false);
  }

  /** More sites and more room never cost more to run, so the bound holds unless some site is above these levels. */
  addBound(year: number, levels: readonly number[], bound: number): void {
    const saving = (site: number, level: number): number => (level === levels[site] + 1 ? Infinity : 0);
    if (bound === Infinity) this.add(year, 1, saving, true);
    else this.add(year, bound - this.years[year].floor, saving, false);
  }

  /** What the cuts so far make of a year's running cost, as a function of the levels of some sites. */
  predictor(year: number, levels: readonly number[], varied: readonly number[]): (levels: readonly number[]) => number {
    const { floor, scale } = this.years[year];
    const estimates = this.estimates[year];
    const saved = (savings: readonly number[], level: number): number => {
      let sofar = 0;
      for (let at = 0; at <= level && at < savings.length; at++) sofar += savings[at];
      return sofar;
    };
    const rest = estimates.map(
      ({ most, savings }) =>
        most - total(savings, (each, site) => (varied.includes(site) ? 0 : saved(each, levels[site]))),
    );
    return (tried) => {
      let excess = 0;
      estimates.forEach(({ savings, isRequirement }, at) => {
        let left = rest[at];
        for (let position = 0; position < varied.length; position++)
          left -= saved(savings[varied[position]], tried[position]);
        excess = Math.max(excess, isRequirement ? UNMET * scale * left : left);
      });
      return floor + excess;
    };
  }

  private add(
    year: number,
    most: number,
    saving: (site: number, level: number) => number,
    isRequirement: boolean,
  ): void {
    if (most <= 0) return;
    const savings = this.reaches.map((each, site) =>
      each[year].map((_, level) => Math.max(0, Math.min(most, saving(site, level)))),
    );
    this.estimates[year].push({ most, savings, isRequirement });
    const left = minus(
      most,
      sum(savings, (each, site) => sum(each, (amount, level) => times(amount, this.reaches[site][year][level]))),
    );
    if (isRequirement) this.program.atMost(left, 0);
    else this.program.atMost(times(1 / this.years[year].scale, left), this.excess[year]);
  }

  private roomAdded(site: number, level: number, most: number): number {
    const room = (at: number): number => Math.min(capacityAt(this.problem.sites[site], at) ?? 0, most);
    return room(level) - room(level - 1);
  }

  /** (14)–(17), (32)–(51) and (54)–(61), as a path through the site's levels, which no fractional mix can beat. */
  private addSite(site: Site, at: number): Variable[][] {
    const { program, problem } = this;
    const lacking = largest(this.years, ({ fullLoads }) => fullLoads[at]) - site.capacity;
    const useful = lacking > 0 && site.expansion > 0 ? Math.ceil(lacking / site.expansion) : 0;
    const openings: Variable[] = [];
    let before: Expression[] = site.existing ? [1] : [];
    const reaches = this.years.map((_, year) => {
      const discount = discountOf(problem, year);
      const move = (cost: number): Variable => program.variable({ upper: 1, cost: discount * cost });
      const levels = Array.from({ length: Math.min(useful, highestLevel(site, year)) + 1 }, () => program.binary());
      program.addCost(times(discount * site.fixedCost, levels[0]));
      if (site.keepOpen) program.equal(levels[0], 1);
      const arriving: Expression[][] = levels.map(() => []);
      if (!site.existing) arriving[0].push((openings[year] = move(site.openingCost)));
      before.forEach((state, level) => {
        const [stays, closes] = [move(0), move(site.closingCost)];
        const grows = level + 1 < levels.length ? move(site.expansionCost) : 0;
        program.equal(plus(stays, grows, closes), state);
        arriving[level].push(stays);
        arriving[level + 1]?.push(grows);
      });
      before = levels.map((reached, level) => minus(reached, levels[level + 1] ?? 0));
      before.forEach((state, level) => program.equal(arriving[level], state));
      return levels;
    });
    if (!site.existing) program.atMost(openings, 1);
    return reaches;
  }
}
