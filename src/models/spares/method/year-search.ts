import type { Budget } from '../../../optimize/budget.js';
import { Heap } from '../../../optimize/heap.js';
import type { Solution } from '../../../optimize/solver.js';
import { positionOfMost } from '../collections.js';
import { evaluateYear } from '../evaluate.js';
import type { Capacities, Operation } from '../problem.js';
import { splitBlock, splitRepair, splitSource } from './branching.js';
import type { Branch, Relaxation } from './relaxation.js';
import { isWhole, operationOf, roundRepairs, roundSources } from './rounding.js';
import type { Network, NetworkCut } from './year-program.js';

/** A valid way to run a year. */
export interface Running {
  readonly operation: Operation;
  readonly cost: number;
  readonly loads: readonly number[];
}

interface Node {
  readonly parent: Node | undefined;
  readonly branch: Branch | undefined;
  readonly bound: number;
}

/** Costs that agree to this share are the same, as far as a linear program can tell. */
export const SOLVER_PRECISION = 1e-7;
/** The part of the gap that the blocks' cuts may leave. */
export const CUT_SHARE = 0.3;
const [ROOT_ROUNDS, NODE_ROUNDS, LEAF_ROUNDS] = [12, 2, 60];
const NODES_PER_ROUNDING = 20;

/** Branch and bound over one year on a given network. It can be left and taken up again. */
export class YearSearch {
  best: Running | undefined;
  /** From the root, once that is solved. */
  rootCut: NetworkCut | undefined;
  nodes = 0;
  private readonly network: Network;
  private readonly open = new Heap<Node>(({ bound }) => bound);
  /** The next node of a dive. */
  private next: Node | undefined = { parent: undefined, branch: undefined, bound: 0 };
  /** The least bound of the nodes that were closed below the best cost. */
  private closedBound = Infinity;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly capacities: Capacities,
    private readonly budget: Budget,
  ) {
    this.network = networkOf(capacities, relaxation.year.fullLoads);
  }

  get cost(): number {
    return this.best?.cost ?? Infinity;
  }

  /** Infinity once it is proven that the network cannot meet the year's demand. */
  get bound(): number {
    const bound = Math.min(this.open.leastKey, this.next?.bound ?? Infinity, this.closedBound);
    return bound >= this.cutoff ? this.cost : bound;
  }

  get finished(): boolean {
    return Math.min(this.open.leastKey, this.next?.bound ?? Infinity) >= this.cutoff;
  }

  private get cutoff(): number {
    return this.cost * (1 - SOLVER_PRECISION);
  }

  /** Solves one node. */
  step(): void {
    const node = this.next ?? this.open.pop()!;
    this.next = undefined;
    const { bound, children } = this.explore(node);
    if (children.length === 0) {
      this.closedBound = Math.min(this.closedBound, bound);
      return;
    }
    const [first, ...others] = children.map((branch) => ({ parent: node, branch, bound }));
    for (const other of others) this.open.push(other);
    // Dive while it could lead to a plan that is better by enough to matter.
    const least = Math.min(bound, this.open.leastKey);
    const promising = bound < this.cost * (1 - this.budget.gap / 2) && bound - least <= (this.cost - least) / 2;
    if (promising) this.next = first;
    else this.open.push(first);
  }

  private explore(node: Node): { bound: number; children: Branch[] } {
    const { relaxation } = this;
    const branches = branchesOf(node);
    const error = CUT_SHARE * this.budget.gap;
    const isRoot = !node.parent;
    const wantsRounding = this.nodes++ % NODES_PER_ROUNDING === 0;
    relaxation.restrict(this.network, branches);
    let bound = node.bound;
    for (const rounds of [isRoot ? ROOT_ROUNDS : NODE_ROUNDS, LEAF_ROUNDS]) {
      const solution = relaxation.solve(error, rounds, this.cutoff);
      if (solution.status === 'infeasible') return { bound: Infinity, children: [] };
      if (solution.status !== 'optimal') break;
      if (isRoot) this.rootCut = relaxation.model.networkCut(this.network, solution);
      bound = Math.max(bound, solution.objective);
      if (bound >= this.cutoff) break;

      const sources = roundSources(relaxation, solution.values);
      const repairs = roundRepairs(relaxation, solution.values, branches);
      if (isWhole(sources) && isWhole(repairs)) {
        this.offer(solution, [...branches, ...[...sources, ...repairs].map(({ branch }) => branch)]);
        if (rounds !== LEAF_ROUNDS) continue;
      }
      const tolerance = relaxation.tolerance(error, solution);
      const splits = [
        splitSource(relaxation, sources),
        splitRepair(relaxation, repairs, this.network),
        splitBlock(relaxation, solution.values, this.network, tolerance),
      ].filter((split) => split !== undefined);
      const children = splits[positionOfMost(splits, ({ stake }) => stake)]?.children ?? [];
      if (wantsRounding && children.length > 0) this.round(solution, branches);
      return { bound, children };
    }
    return { bound, children: [] };
  }

  /** Fixes the sources and then the repairs at their nearest whole choices, and lets the flows adapt. */
  private round(start: Solution, branches: readonly Branch[]): void {
    const { relaxation } = this;
    const solveWith = (fixed: readonly Branch[]): Solution | undefined => {
      relaxation.restrict(this.network, fixed);
      const solution = relaxation.solve(CUT_SHARE * this.budget.gap, NODE_ROUNDS, this.cutoff);
      return solution.status === 'optimal' && solution.objective < this.cutoff ? solution : undefined;
    };
    const sourced = [...branches, ...roundSources(relaxation, start.values).map(({ branch }) => branch)];
    const first = solveWith(sourced);
    if (!first) return;
    const repairs = roundRepairs(relaxation, first.values, sourced);
    const fixed = [...sourced, ...repairs.map(({ branch }) => branch)];
    const second = isWhole(repairs) ? first : solveWith(fixed);
    if (second) this.offer(second, fixed);
  }

  private offer({ values }: Solution, branches: readonly Branch[]): void {
    const { problem, year } = this.relaxation;
    const operation = operationOf(this.relaxation, values, branches, this.capacities);
    const { objective, violations, loads } = evaluateYear(problem, year.index, this.capacities, operation);
    if (violations.length === 0 && objective < this.cost) this.best = { operation, cost: objective, loads };
  }
}

export function networkOf(capacities: Capacities, fullLoads: readonly number[]): Network {
  return {
    open: capacities.map((capacity) => Number(capacity !== undefined)),
    capacity: capacities.map((capacity, site) => Math.min(capacity ?? 0, fullLoads[site])),
  };
}

function branchesOf(node: Node): Branch[] {
  const branches: Branch[] = [];
  for (let at: Node | undefined = node; at?.branch; at = at.parent) branches.push(at.branch);
  return branches.reverse();
}
