import { branchAndBound, type Memory } from './branch-and-bound.js';
import { cutOut } from './cut-out.js';
import { costOf } from './graph.js';
import { netTimeOf, type TimeNode } from './node.js';
import { Relaxation, type Patience, type Steps } from './relaxation.js';
import { slackOf, spreadSlack } from './sweep.js';

const IN_A_REGION: Patience = { window: 10, gain: 0.05, most: Infinity };
const SPREADING_ROUNDS = 30;
/** Once one region holds this share of the nodes, they may as well be searched as one. */
const NEARLY_ALL = 0.7;
/** The shares of the allowed gap that go to the regions' searches, and to disagreements too small to settle. */
const ALLOWANCE = { regions: 0.9, arcs: 0.01 };
/** The work, for each node of the whole, after which the regions' times are tried as a plan. */
const WORK_PER_PLAN = 1000;

interface Region {
  readonly members: TimeNode[];
  /** Its share of the bound. */
  bound: number;
  isSolved: boolean;
}

/**
 * Branching on a large network multiplies the branches of all its hard spots. Here each is a region, searched alone
 * with its outside arcs replaced by their messages, so that their work adds up instead and so do their bounds. Regions
 * start as single nodes, and two merge when their best times disagree. When none disagree, those times are optimal.
 */
export class Regions {
  private readonly regionOf: Region[] = [];
  /** Each node's time in the best plan of its region. */
  private readonly wishes: Float64Array;
  private bound = 0;

  constructor(
    private readonly whole: Relaxation,
    private readonly memory: Memory,
  ) {
    this.wishes = new Float64Array(whole.nodes.length);
  }

  /** Ends when the whole is proven, or when regions can do no more for it. */
  *search(): Steps {
    const { whole, regionOf, wishes } = this;
    for (let round = 0; round < SPREADING_ROUNDS; round++) yield spreadSlack(whole.nodes);
    for (const node of whole.nodes) {
      wishes[node.index] = node.table[slackOf(node).indexOf(0)];
      regionOf.push({ members: [node], bound: node.least, isSolved: true });
      this.bound += node.least;
    }
    while (!whole.isProven) {
      for (const [one, other] of this.disagreements()) this.merge(regionOf[one], regionOf[other]);
      const unsolved = [...new Set(regionOf)].filter(({ isSolved }) => !isSolved);
      unsolved.sort((one, other) => one.members.length - other.members.length);
      if (unsolved.length === 0 || unsolved.at(-1)!.members.length > NEARLY_ALL * whole.nodes.length) return;
      for (const region of unsolved) yield* this.solve(region);
      whole.tryPlan(wishes);
    }
  }

  /** The arcs between regions that the wished times break, or on which they cost more than the messages allow for. */
  private disagreements(): [number, number][] {
    const { whole, regionOf, wishes } = this;
    const small = (ALLOWANCE.arcs * whole.allowance(whole.cost)) / whole.nodes.length;
    const found: [number, number][] = [];
    for (const node of whole.nodes) {
      const { index, ends, earlier, tolerance } = node;
      for (let at = 0; at < earlier; at++) {
        const { other, otherRow, cap } = ends[at];
        if (regionOf[index] === regionOf[other.index]) continue;
        const netTime = netTimeOf(ends[at], wishes[index], wishes[other.index]);
        const allowed = node.messageAt(at + 1, wishes[index]) + other.messageAt(otherRow, wishes[other.index]);
        if (netTime > cap + tolerance || costOf(ends[at], netTime, tolerance) > allowed + small) {
          found.push([index, other.index]);
        }
      }
    }
    return found;
  }

  private merge(one: Region, other: Region): void {
    if (one === other) return;
    const [kept, gone] = one.members.length >= other.members.length ? [one, other] : [other, one];
    for (const node of gone.members) {
      this.regionOf[node.index] = kept;
      kept.members.push(node);
    }
    kept.bound += gone.bound;
    kept.isSolved = false;
  }

  private *solve(region: Region): Steps {
    const { whole, wishes, memory } = this;
    const members = region.members.sort((one, other) => one.index - other.index);
    const allowance = (ALLOWANCE.regions * whole.allowance(whole.cost) * members.length) / whole.nodes.length;
    const own = new Relaxation(cutOut(members), () => allowance, region.bound);
    const record = (): void => {
      this.bound += own.bound - region.bound;
      region.bound = own.bound;
      whole.bound = Math.max(whole.bound, this.bound);
      members.forEach(({ index }, at) => (wishes[index] = own.times[at]));
    };
    yield* own.ascend(IN_A_REGION, true);
    let untried = 0;
    for (const work of own.isProven ? [] : branchAndBound(own, memory)) {
      record();
      if ((untried += work) > WORK_PER_PLAN * whole.nodes.length) {
        untried = 0;
        whole.tryPlan(wishes);
      }
      yield work;
    }
    record();
    region.isSolved = true;
  }
}
