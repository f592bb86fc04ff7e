import { CAPACITY_TOLERANCE, capacityAt, CLOSED, discountOf, highestLevel } from '../problem.js';
import type { Plan, Problem, Site } from '../problem.js';
import type { Running } from './year-search.js';

interface Path {
  readonly levels: readonly number[];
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
    cheapestPath(
      problem,
      site,
      needs.map((need) => need[at]),
    ),
  );
  return {
    levels: runnings.map((_, year) => paths.map(({ levels }) => levels[year])),
    operations: runnings.map(({ operation }) => operation),
  };
}

function cheapestPath(problem: Problem, site: Site, needs: readonly number[]): Path {
  const UNOPENED = CLOSED - 1;
  const isBetter = (path: Path, other: Path | undefined): boolean =>
    !other || path.cost < other.cost || (path.cost === other.cost && path.built < other.built);
  let paths = new Map<number, Path>([[site.existing ? 0 : UNOPENED, { levels: [], cost: 0, built: 0 }]]);
  needs.forEach((need, year) => {
    const reached = new Map<number, Path>();
    for (const [state, { levels, cost, built }] of paths) {
      const moves = [[state, 0]];
      if (state === UNOPENED) moves.push([0, site.openingCost]);
      if (state >= 0) moves.push([CLOSED, site.closingCost], [state + 1, site.expansionCost]);
      for (const [next, price] of moves) {
        const level = Math.max(CLOSED, next);
        if (level < need || level > highestLevel(site, year)) continue;
        const spent = discountOf(problem, year) * (price + (level === CLOSED ? 0 : site.fixedCost));
        const path = { levels: [...levels, level], cost: cost + spent, built: built + level };
        if (isBetter(path, reached.get(next))) reached.set(next, path);
      }
    }
    paths = reached;
  });
  return [...paths.values()].reduce((best, path) => (isBetter(path, best) ? path : best));
}
