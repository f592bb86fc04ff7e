import { groupsOf, total } from '../../../common/collections.js';
import type { Budget } from '../../../optimize/budget.js';
import { valueOf } from '../../../optimize/expression.js';
import { withoutValues, type Session, type Solution, type Solver } from '../../../optimize/solver.js';
import type { Problem } from '../problem.js';
import { WHOLE_DOMAIN, type Domain } from './block.js';
import { BlockCuts, FINEST, type PriceLibrary } from './block-cuts.js';
import { BlockUse } from './block-use.js';
import type { Prices } from './patterns.js';
import { PseudoCosts } from './pseudo-costs.js';
import type { Point } from './separate.js';
import { YearProgram, type Network } from './year-program.js';
import type { Year } from './year.js';

/** A restriction that the search has placed. A repair's `workshop` is a position in `Pool.repairs`, or `REPLACE`. */
export type Branch =
  | { readonly kind: 'source'; readonly service: number; readonly source: number; readonly chosen: boolean }
  | { readonly kind: 'repair'; readonly pool: number; readonly part: number; readonly workshop: number }
  | { readonly kind: 'domain'; readonly block: number; readonly domain: Domain };

export const REPLACE = -1;
/** A smaller share of a block's volume is the solver's rounding. */
const LEAST_FLOW = 1e-11;
/** Cuts that have not bound for this many solves are dropped once there are many. */
const CUT_LIFE = 30;
const CUTS_PER_BLOCK = 12;

/** One year's linear program in the solver, tightened by cuts on each block until it is accurate where it is used. */
export class Relaxation {
  model: YearProgram;
  network!: Network;
  readonly pseudoCosts = new PseudoCosts();
  private session: Session;
  private domains = new Map<number, Domain>();
  private readonly cutters: readonly BlockCuts[];
  /** For the prices of each cut in the program, the solve in which it last bound. */
  private readonly lastBinding = new Map<Prices, number>();
  private solves = 0;
  private cutLimit: number;

  constructor(
    readonly problem: Problem,
    readonly year: Year,
    library: PriceLibrary,
    private readonly solver: Solver,
    private readonly budget: Budget,
  ) {
    this.model = new YearProgram(problem, year);
    this.session = solver.open(this.model.program);
    this.cutters = year.blocks.map((block) => new BlockCuts(block, library.shelfOf(block)));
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
    for (const together of groupsOf(blocks.keys(), (block) => blocks[block].warehouse)) {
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

  /** Undefined if the block's warehouse is closed. */
  useOf(at: number, values: Float64Array, domain = this.domainOf(at)): BlockUse | undefined {
    const block = this.year.blocks[at];
    if (this.network.open[block.warehouse] === 0) return undefined;
    const flows = this.model.blocks[at].flows.map(({ index }) => values[index]);
    const used = [...flows.keys()].filter((feed) => flows[feed] > LEAST_FLOW);
    const flow = total(used, (feed) => flows[feed]);
    const feeds = new Map(used.map((feed) => [feed, flows[feed] / flow]));
    return new BlockUse(block, domain, this.pointOf(at, values, 0).served, feeds);
  }

  private solveProgram(): Solution {
    let solution = this.session.solve({ seconds: this.budget.secondsLeft() });
    if (solution.status !== 'optimal' && solution.status !== 'infeasible' && !this.budget.expired()) {
      // The basis has gone bad numerically.
      this.reopen();
      solution = this.session.solve({ seconds: this.budget.secondsLeft() });
    }
    this.solves++;
    for (const { cut, row } of this.model.cuts)
      if (solution.duals[row.row]) this.lastBinding.set(cut.prices, this.solves);
    return solution;
  }

  private addCuts(values: Float64Array, tolerance: number): boolean {
    const { model, lastBinding } = this;
    const rooms = this.allottedRooms(values);
    const before = model.cuts.length;
    this.year.blocks.forEach(({ warehouse }, block) => {
      const use = this.useOf(block, values);
      if (!use || this.budget.expired()) return;
      const [open, domain, cutter] = [this.network.open[warehouse], this.domainOf(block), this.cutters[block]];
      // A warehouse that is barely open only has to give a fair slope.
      const allowed = open < 0.1 ? Math.max(tolerance, 0.005) : tolerance;
      const prices = cutter.find(this.pointOf(block, values, rooms[block]), use, domain, allowed, (each) =>
        lastBinding.has(each),
      );
      if (!prices) return;
      const row = model.addCut({ block, prices, floor: cutter.floorOf(prices, WHOLE_DOMAIN) });
      model.program.setRowBounds(row, cutter.floorOf(prices, domain) * open, Infinity);
      lastBinding.set(prices, this.solves);
    });
    return model.cuts.length > before;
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
    const { members, feeds, times, longestQuotes } = this.year.blocks[block];
    feeds.forEach(({ tier }, feed) => {
      if (times[tier] >= domain.fasterThan) model.program.setBounds(model.blocks[block].flows[feed], 0, 0);
    });
    members.forEach(({ service, source }, member) => {
      if (longestQuotes[member] < domain.lowQuote) model.program.upper[model.assigned[service][source].index] = 0;
    });
    for (const { cut, row } of model.cuts) {
      if (cut.block === block)
        model.program.setRowBounds(row, this.cutters[block].floorOf(cut.prices, domain), Infinity);
    }
  }

  private dropIdleCuts(): void {
    const { cuts, linkedPools } = this.model;
    this.model = new YearProgram(this.problem, this.year, linkedPools);
    for (const { cut } of cuts) {
      if (this.solves - this.lastBinding.get(cut.prices)! < CUT_LIFE) this.model.addCut(cut);
      else this.lastBinding.delete(cut.prices);
    }
    this.cutLimit = Math.max(this.cutLimit, 2 * this.model.cuts.length);
    this.reopen();
  }

  private reopen(): void {
    this.session.close();
    this.session = this.solver.open(this.model.program);
  }
}
