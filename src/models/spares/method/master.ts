import { minus, plus, sum, times, valueOf, type Expression, type Variable } from '../../../optimize/expression.js';
import { Program } from '../../../optimize/program.js';
import { largest } from '../collections.js';
import { capacityAt, CLOSED, discountOf, highestLevel, type Problem, type Site } from '../problem.js';
import type { NetworkCut } from './year-program.js';

/** Levels by year, then site. */
export type Schedule = readonly (readonly number[])[];

/** What is known of a year before any schedule is tried. */
export interface YearOutline {
  readonly fullLoads: readonly number[];
  /** No network runs the year for less. */
  readonly floor: number;
  /** A typical cost of the year. */
  readonly scale: number;
}

/** When to open, expand and close each site, with each year's running cost bounded from below by cuts. */
export class Master {
  readonly program = new Program();
  /** By site, year and level: whether it is open at that level or a higher one. */
  private readonly reaches: readonly (readonly (readonly Variable[])[])[];
  /** By year, the running cost above its floor, in units of its scale. */
  private readonly excess: readonly Variable[];

  constructor(
    private readonly problem: Problem,
    private readonly years: readonly YearOutline[],
  ) {
    this.reaches = problem.sites.map((site, at) => this.addSite(site, at));
    this.excess = years.map(({ floor, scale }, year) => {
      this.program.addCost(discountOf(problem, year) * floor);
      return this.program.variable({ cost: discountOf(problem, year) * scale });
    });
  }

  scheduleOf(values: Float64Array): Schedule {
    return this.years.map((_, year) => this.reaches.map((site) => CLOSED + Math.round(valueOf(site[year], values))));
  }

  /** The discounted cost of the sites alone. */
  siteCost(values: Float64Array): number {
    const { cost } = this.program;
    let spent = 0;
    for (let index = 0; index < this.excess[0].index; index++) spent += cost[index] * Math.round(values[index]);
    return spent;
  }

  addCut(year: number, { constant, open, capacity }: NetworkCut): void {
    const { floor, fullLoads } = this.years[year];
    const savings = this.problem.sites.flatMap((site, at) => {
      const room = (level: number): number => Math.min(capacityAt(site, level) ?? 0, fullLoads[at]);
      return this.reaches[at][year].map((variable, level) => ({
        variable,
        saving: -capacity[at] * (room(level) - room(level - 1)) - (level === 0 ? open[at] : 0),
      }));
    });
    this.addSavings(year, constant - floor, savings);
  }

  /** More sites and more room never cost more to run, so the bound holds unless some site is above these levels. */
  addBound(year: number, levels: readonly number[], bound: number): void {
    const higher = this.reaches.flatMap((site, at) => site[year].slice(levels[at] + 1, levels[at] + 2));
    if (bound === Infinity) this.program.atLeast(higher, 1);
    else {
      const savings = higher.map((variable) => ({ variable, saving: Infinity }));
      this.addSavings(year, bound - this.years[year].floor, savings);
    }
  }

  /** The excess is at least `most` less the savings that are taken. None needs to be larger than `most`. */
  private addSavings(year: number, most: number, savings: readonly { variable: Variable; saving: number }[]): void {
    if (most <= 0) return;
    const saved = sum(savings, ({ variable, saving }) => times(Math.max(0, Math.min(saving, most)), variable));
    this.program.atLeast(this.excess[year], times(1 / this.years[year].scale, minus(most, saved)));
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
      if (site.keepOpen) program.setBounds(levels[0], 1, 1);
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
