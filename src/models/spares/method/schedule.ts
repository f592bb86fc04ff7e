import { CAPACITY_TOLERANCE, capacityAt, CLOSED, discountOf } from '../problem.js';
import type { Plan, Problem, Site } from '../problem.js';
import type { Running } from './year-search.js';

/** Levels by year, then site. */
export type Schedule = readonly (readonly number[])[];

/** The state of a site that may still be opened. Every other state is a level. */
const UNOPENED = CLOSED - 1;

interface Path {
  readonly states: readonly number[];
  readonly earlier: Path | undefined;
  readonly cost: number;
  /** Among equal costs, fewer years at lower levels are preferred, so that nothing is built for no reason. */
  readonly built: number;
}

/** By site, the lowest level at which it can do its part of a year. */
export function levelsNeeded({ sites }: Problem, { operation, loads }: Running): number[] {
  const used = new Set([...operation.sources.values(), ...operation.workshops.values()]);
  for (const { shares } of operation.supplies) for (const factory of shares.keys()) used.add(factory);
  return sites.map((site, at) => {
    if (!used.has(at) && !site.keepOpen) return CLOSED;
    const lacking = loads[at] / (1 + CAPACITY_TOLERANCE) - capacityAt(site, 0)!;
    return lacking > 0 ? Math.ceil(lacking / site.expansion) : 0;
  });
}

/** The plan that runs each year as given, with the cheapest openings, expansions and closings that allow it. */
export function planFor(problem: Problem, runnings: readonly Running[]): Plan {
  const needs = runnings.map((running) => levelsNeeded(problem, running));
  const paths = problem.sites.map((site, at) =>
    cheapestSchedule(problem, [site], (year, [level]) => (level < needs[year][at] ? Infinity : 0))!,
  );
  return {
    levels: runnings.map((_, year) => paths.map(({ schedule }) => schedule[year][0])),
    operations: runnings.map(({ operation }) => operation),
  };
}

/** The best schedule of a few sites, by dynamic programming, given what each year costs to run at their levels. */
export function cheapestSchedule(
  problem: Problem,
  sites: readonly Site[],
  runningCost: (year: number, levels: readonly number[]) => number,
): { schedule: Schedule; cost: number } | undefined {
  const isBetter = (path: Path, other: Path | undefined): boolean =>
    !other || path.cost < other.cost || (path.cost === other.cost && path.built < other.built);
  const levelsOf = ({ states }: Path): number[] => states.map((state) => Math.max(CLOSED, state));
  const today = sites.map(({ existing }) => (existing ? 0 : UNOPENED));
  let paths: Path[] = [{ states: today, earlier: undefined, cost: 0, built: 0 }];
  problem.years.forEach((_, year) => {
    const discount = discountOf(problem, year);
    paths = paths.map((path) => ({ ...path, earlier: path }));
    sites.forEach((site, at) => {
      const reached = new Map<number, Path>();
      for (const { states, earlier, cost, built } of paths) {
        for (const [state, price] of movesFrom(site, states[at])) {
          const next = {
            states: states.with(at, state),
            earlier,
            cost: cost + discount * price,
            built: built + Math.max(CLOSED, state),
          };
          const key = next.states.reduce((code, each) => code * (year + 4) + each - UNOPENED, 0);
          if (isBetter(next, reached.get(key))) reached.set(key, next);
        }
      }
      paths = [...reached.values()];
    });
    paths = paths
      .map((path) => ({ ...path, cost: path.cost + discount * runningCost(year, levelsOf(path)) }))
      .filter(({ cost }) => cost < Infinity);
  });
  if (paths.length === 0) return undefined;
  const best = paths.reduce((known, path) => (isBetter(path, known) ? path : known));
  const schedule: number[][] = [];
  for (let path = best; path.earlier; path = path.earlier) schedule.unshift(levelsOf(path));
  return { schedule, cost: best.cost };
}

/** The states that a site can be in a year later, each with what that year costs. */
function movesFrom(site: Site, state: number): [state: number, price: number][] {
  const moves: [number, number][] = [[state, 0]];
  if (state === UNOPENED) moves.push([0, site.openingCost]);
  if (state >= 0) moves.push([CLOSED, site.closingCost]);
  if (state >= 0 && site.expansion > 0) moves.push([state + 1, site.expansionCost]);
  return moves
    .filter(([next]) => next >= 0 || !site.keepOpen)
    .map(([next, price]) => [next, price + (next >= 0 ? site.fixedCost : 0)]);
}

/** The discounted cost of one site's own decisions in a schedule. */
export function siteCostOf(problem: Problem, schedule: Schedule, site: number): number {
  const isKept = (year: number, [level]: readonly number[]): number => (level === schedule[year][site] ? 0 : Infinity);
  return cheapestSchedule(problem, [problem.sites[site]], isKept)!.cost;
}
