import type { Budget } from '../../../optimize/budget.js';
import { valueOf } from '../../../optimize/expression.js';
import { withoutValues, type Session, type Solution, type Solver } from '../../../optimize/solver.js';
import { groupBy, total } from '../collections.js';
import type { Problem } from '../problem.js';
import { WHOLE_DOMAIN, type Domain } from './block.js';
import { Patterns } from './patterns.js';
import { separatingPrices, shortfall, type Point } from './separate.js';
import { YearProgram, type BlockCut, type Network } from './year-program.js';
import type { Year } from './year.js';

/** A restriction that the search has placed. A repair's `workshop` is a position in `Pool.repairs`, or `REPLACE`. */
export type Branch =
  | { readonly kind: 'source'; readonly service: number; readonly source: number; readonly chosen: boolean }
  | { readonly kind: 'repair'; readonly pool: number; readonly part: number; readonly workshop: number }
  | { readonly kind: 'domain'; readonly block: number; readonly domain: Domain };

export const REPLACE = -1;
/** A share this near to 0 or 1 is taken as whole. */
export const WHOLE = 1e-7;
/** The finest that a block's cost is resolved, as a share of its `costScale`. */
const FINEST = 1e-9;
/** Cuts that have not bound for this many solves are dropped once there are many. */
const CUT_LIFE = 30;
const CUTS_PER_BLOCK = 12;

/** What an optimum of the relaxation has a block do, where it serves each member wholly or not at all. */
export interface BlockUse {
  readonly served: readonly number[];
  /** The lead times of the factories in use, rising. */
  readonly times: readonly number[];
}

/** One year's linear program in the solver, tightened by cuts on each block until it is accurate where it is used. */
export class Relaxation {
  model: YearProgram;
  private session: Session;
  private network!: Network;
  private domains = new Map<number, Domain>();
  private readonly wholePatterns: (Patterns | undefined)[] = [];
  private readonly narrowPatterns = new WeakMap<Domain, Patterns>();
  private readonly narrowFloors = new WeakMap<Domain, Map<BlockCut, number>>();
  /** By block, the last point that no cut could be found for. */
  private readonly accepted: ({ point: Point; patterns: Patterns; tolerance: number } | undefined)[] = [];
  private readonly lastBinding = new WeakMap<BlockCut, number>();
  private solves = 0;
  private cutLimit: number;

  constructor(
    readonly problem: Problem,
    readonly year: Year,
    private readonly solver: Solver,
    private readonly budget: Budget,
  ) {
    this.model = new YearProgram(problem, year);
    this.session = solver.open(this.model.program);
    this.cutLimit = CUTS_PER_BLOCK * year.blocks.length + 100;
  }

  close(): void {
    this.session.close();
  }

  /** With `branches`, all demand must be met. Without, it may be left at a penalty. */
  restrict(network: Network, branches?: readonly Branch[]): void {
    if (this.model.cuts.length > this.cutLimit) this.dropIdleCuts();
    const { model, year } = this;
    const { program } = model;
    this.network = network;
    this.domains = new Map();
    model.setNetwork(network, !branches);
    const replaced = new Map<number, number>();
    for (const branch of branches ?? []) {
      if (branch.kind === 'domain') this.domains.set(branch.block, branch.domain);
      else if (branch.kind === 'source') {
        const { index } = model.assigned[branch.service][branch.source];
        if (branch.chosen) program.lower[index] = 1;
        else program.upper[index] = 0;
      } else {
        const { share } = year.pools[branch.pool].parts[branch.part];
        if (branch.workshop === REPLACE) replaced.set(branch.pool, (replaced.get(branch.pool) ?? 0) + share);
        else {
          const { index } = model.repaired[branch.pool][branch.workshop];
          program.lower[index] = Math.min(1, program.lower[index] + share);
        }
      }
    }
    for (const [pool, share] of replaced) model.limitRepairs(pool, Math.max(0, 1 - share));
    for (const [block, domain] of this.domains) this.narrow(block, domain);
  }

  /** Adds cuts for at most `rounds` rounds, until the blocks' costs are short by at most `error` of the objective. */
  solve(error: number, rounds: number, cutoff = Infinity): Solution {
    for (let round = 0; !this.budget.expired();) {
      const solution = this.solveProgram();
      if (solution.status !== 'optimal' || solution.objective >= cutoff) return solution;
      if (this.model.linkReplacements(solution.values)) continue;
      if (round++ >= rounds || !this.addCuts(solution.values, this.tolerance(error, solution))) return solution;
    }
    return withoutValues('stopped');
  }

  /** The error allowed to each block, as a share of its `costScale`. */
  tolerance(error: number, { objective }: Solution): number {
    const scale = total(this.year.blocks, ({ warehouse, costScale }) => costScale * this.network.open[warehouse]);
    return Math.max(FINEST, Math.min(0.01, (error * objective) / (scale || 1)));
  }

  domainOf(block: number): Domain {
    return this.domains.get(block) ?? WHOLE_DOMAIN;
  }

  /** By block, the share of its `fullRoom` that it may take: what it has, and a part of the warehouse's free room. */
  allottedRooms(values: Float64Array): number[] {
    const { blocks, fullLoads } = this.year;
    const rooms = this.model.blocks.map(({ room }) => Math.max(0, values[room.index]));
    for (const together of groupBy(blocks.keys(), (block) => blocks[block].warehouse)) {
      const { warehouse } = blocks[together[0]];
      const [open, capacity] = [this.network.open[warehouse], this.network.capacity[warehouse]];
      const free = Math.max(0, capacity - valueOf(this.model.loads[warehouse], values));
      const part = free / total(together, (block) => blocks[block].fullRoom);
      for (const block of together) {
        const unlimited = capacity >= fullLoads[warehouse] || blocks[block].fullRoom === 0;
        rooms[block] = unlimited ? 1 : Math.min(1, (rooms[block] + part) / open);
      }
    }
    return rooms;
  }

  /** Undefined if the block serves some member in part. */
  useOf(block: number, values: Float64Array): BlockUse | undefined {
    const { members, feeds, times, warehouse } = this.year.blocks[block];
    const open = this.network.open[warehouse];
    const shares = members.map(({ service, source }) => values[this.model.assigned[service][source].index] / open);
    if (shares.some((share) => share > WHOLE && share < 1 - WHOLE)) return undefined;
    const used = [...this.feedShares(block, values).keys()].map((feed) => times[feeds[feed].tier]);
    return { served: [...shares.keys()].filter((member) => shares[member] > 0.5), times: used.sort((a, b) => a - b) };
  }

  /** The feeds that carry more than rounding, each with its share of the block's flow. */
  feedShares(block: number, values: Float64Array): Map<number, number> {
    const flows = this.model.blocks[block].flows.map(({ index }) => values[index]);
    const used = [...flows.keys()].filter((feed) => flows[feed] > 1e-11);
    const flow = total(used, (feed) => flows[feed]);
    return new Map(used.map((feed) => [feed, flows[feed] / flow]));
  }

  private solveProgram(): Solution {
    let solution = this.session.solve({ seconds: this.budget.secondsLeft() });
    if (solution.status !== 'optimal' && solution.status !== 'infeasible' && !this.budget.expired()) {
      // The basis has gone bad numerically.
      this.reopen();
      solution = this.session.solve({ seconds: this.budget.secondsLeft() });
    }
    this.solves++;
    for (const { cut, row } of this.model.cuts) if (solution.duals[row.row]) this.lastBinding.set(cut, this.solves);
    return solution;
  }

  private addCuts(values: Float64Array, tolerance: number): boolean {
    const rooms = this.allottedRooms(values);
    const before = this.model.cuts.length;
    this.year.blocks.forEach(({ warehouse }, block) => {
      const open = this.network.open[warehouse];
      if (open === 0 || this.budget.expired()) return;
      // A warehouse that is barely open only has to give a fair slope.
      this.cutBlock(block, values, rooms[block], open < 0.1 ? Math.max(tolerance, 0.005) : tolerance);
    });
    return this.model.cuts.length > before;
  }

  private cutBlock(at: number, values: Float64Array, room: number, usualTolerance: number): void {
    const block = this.year.blocks[at];
    const point = this.pointOf(at, values, room);
    const domain = this.domainOf(at);
    const use = this.useOf(at, values);
    const wait = Math.max(domain.leastWait, use?.times.at(-1) ?? 0);
    const trueCost = use && block.bestStocking(use.served, wait, room).cost / (block.costScale || 1);
    // Stock that must be held and does not fit is no matter of degree.
    const tolerance = trueCost === Infinity ? FINEST : usualTolerance;
    if (trueCost !== undefined && domain === WHOLE_DOMAIN && trueCost <= point.cost + tolerance) return;
    const patterns = this.patternsOf(at, domain);
    const last = this.accepted[at];
    if (last?.patterns === patterns && last.tolerance <= tolerance && isAsGood(point, last.point)) return;

    const inward = Math.max(1e-5, Math.min(0.02, 10 * tolerance));
    for (const step of use ? [inward, inward / 1000] : [inward]) {
      const prices = separatingPrices(patterns, point, step, Math.max(1e-11, Math.min(tolerance / 5, step / 300)));
      const floor = patterns.best(prices).value;
      if (shortfall(prices, floor, point) <= Math.max(tolerance, 2 * FINEST)) continue;
      const cut = { block: at, prices, floor: this.patternsOf(at, WHOLE_DOMAIN).best(prices).value };
      this.model.program.setRowBounds(this.model.addCut(cut), floor * this.network.open[block.warehouse], Infinity);
      this.lastBinding.set(cut, this.solves);
      break;
    }
    // If the solver's own tolerance leaves the point where it is, the same cut must not be made again.
    this.accepted[at] = { point, patterns, tolerance };
  }

  private pointOf(block: number, values: Float64Array, room: number): Point {
    const { warehouse, members, feeds, times } = this.year.blocks[block];
    const variables = this.model.blocks[block];
    const read = ({ index }: { index: number }): number => Math.max(0, values[index]) / this.network.open[warehouse];
    const flows = new Float64Array(times.length);
    feeds.forEach(({ tier }, feed) => (flows[tier] += read(variables.flows[feed])));
    const served = Float64Array.from(members, ({ service, source }) => read(this.model.assigned[service][source]));
    return { cost: read(variables.cost), room, served, flows };
  }

  /** Fewer patterns mean a higher floor under every cut of the block. */
  private narrow(block: number, domain: Domain): void {
    const { model } = this;
    const { members, feeds, longestQuotes } = this.year.blocks[block];
    const patterns = this.patternsOf(block, domain);
    feeds.forEach(({ tier }, feed) => {
      if (tier >= patterns.tiers) model.program.setBounds(model.blocks[block].flows[feed], 0, 0);
    });
    members.forEach(({ service, source }, member) => {
      if (longestQuotes[member] < domain.lowQuote) model.program.upper[model.assigned[service][source].index] = 0;
    });
    const floors = this.narrowFloors.get(domain) ?? new Map<BlockCut, number>();
    this.narrowFloors.set(domain, floors);
    for (const { cut, row } of model.cuts) {
      if (cut.block !== block) continue;
      if (!floors.has(cut)) floors.set(cut, patterns.best(cut.prices).value);
      model.program.setRowBounds(row, floors.get(cut)!, Infinity);
    }
  }

  private patternsOf(block: number, domain: Domain): Patterns {
    const make = (): Patterns => new Patterns(this.year.blocks[block], domain);
    if (domain === WHOLE_DOMAIN) return (this.wholePatterns[block] ??= make());
    if (!this.narrowPatterns.has(domain)) this.narrowPatterns.set(domain, make());
    return this.narrowPatterns.get(domain)!;
  }

  private dropIdleCuts(): void {
    const kept = this.model.cuts.filter(({ cut }) => this.solves - this.lastBinding.get(cut)! < CUT_LIFE);
    this.model = new YearProgram(this.problem, this.year);
    for (const { cut } of kept) this.model.addCut(cut);
    this.cutLimit = Math.max(this.cutLimit, 2 * kept.length);
    this.accepted.length = 0;
    this.reopen();
  }

  private reopen(): void {
    this.session.close();
    this.session = this.solver.open(this.model.program);
  }
}

/** Whether a point does the same as another, and pays no less for it. */
function isAsGood(point: Point, other: Point): boolean {
  const same = (a: Float64Array, b: Float64Array): boolean => a.every((value, at) => Math.abs(value - b[at]) < 1e-10);
  const samePay = Math.abs(point.cost - other.cost) < 1e-10 && Math.abs(point.room - other.room) < 1e-10;
  return samePay && same(point.served, other.served) && same(point.flows, other.flows);
}
