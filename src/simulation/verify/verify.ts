import { total } from '../../common/collections.js';
import { Random } from '../../inventory/random.js';
import type { Outcome } from '../measure.js';
import type { SimulatedNetwork } from '../network.js';
import { givenPlan, netLeadTimeOf, partsOf, type Part, type Plan } from '../part.js';
import { confirm } from './confirm.js';
import { fitted, goalsOf, mostStockOf, shortfalls, type Goals } from './goal.js';
import { todaysPlan } from './quotes.js';
import { withinReach } from './reach.js';
import { search } from './search.js';
import { glance, judged, type Effort, type Judged } from './trial.js';

/** In the units of `Bench.work`, of which a computer does some 30 million a second. */
const WORK = { least: 6e6, perPair: 4e4, upToHundreds: 1.8e8, perStageBeyond: 4e5, inAll: 1e9, toBePrecise: 1.2e9 };
const GLANCE = 0.08;

/** What one plan holds and gives at one stage. */
export interface StageFigures extends Outcome {
  readonly inboundTime: number;
  readonly serviceTime: number;
  readonly netLeadTime: number;
  readonly baseStock: number;
  readonly safetyStock: number;
  readonly service: Judged['services'][number];
}

export type PlanName = 'assumed' | 'toppedUp' | 'verified' | 'today';

export interface Verification {
  /** By stage. `verified` is the best plan so far, and is left out of a mere check. */
  readonly plans: Readonly<Partial<Record<PlanName, readonly StageFigures[]>>>;
  /** The stages whose target the limits rule out, each with the most service that can be had. */
  readonly ceilings: ReadonlyMap<number, number>;
  /** The other stages that have not been shown to reach their target. */
  readonly unconfirmed: readonly number[];
  readonly isFinished: boolean;
}

export interface VerifyOptions {
  readonly seed?: number;
  /** Otherwise the given plan is only checked. */
  readonly searches: boolean;
  /** Other plans of the same network, to start from. Called at most once, and only if there is time to try them. */
  readonly rivals?: () => readonly SimulatedNetwork[];
  readonly shouldStop: () => boolean;
  readonly announce?: (step: string) => void;
  readonly keep?: (soFar: Verification) => void;
}

/** How far one part has come. */
interface State {
  readonly part: Part;
  readonly goals: Goals;
  readonly effort: Effort;
  readonly plans: Partial<Record<PlanName, Judged>>;
  ceilings: ReadonlyMap<number, number>;
  unconfirmed: readonly number[];
  isFinished: boolean;
}

/**
 * Measures the plan that a network comes with, without rescue, and looks for the cheapest one that reaches every
 * target. Undefined if it is stopped before it has measured all of the first.
 */
export function verify(network: SimulatedNetwork, options: VerifyOptions): Verification | undefined {
  const { seed = 1, searches, shouldStop, announce, keep } = options;
  const parts = partsOf(network);
  const sizeOf = ({ points }: Part): number => (points.length > 1 || points[0].batches ? points.length : 0);
  const size = Math.max(1, total(parts, sizeOf));
  const work = Math.min(
    Math.max(WORK.least, WORK.perPair * size ** 2),
    Math.max(WORK.upToHundreds, WORK.perStageBeyond * size),
    WORK.inAll,
  );
  const hasToday = network.stages.some(({ currentStock }) => currentStock !== undefined);
  const states: State[] = [];
  announce?.('Checking the service');
  for (const [at, part] of parts.entries()) {
    if (shouldStop()) return undefined;
    const share = sizeOf(part) / size;
    const effort = {
      work: share * work,
      most: Math.max(share, 0.02) * WORK.toBePrecise,
      random: new Random(seed + at * 2 ** 32),
      shouldStop,
    };
    states.push(firstLook(part, effort, hasToday));
  }
  const soFar = (): Verification => gathered(network, states, searches);
  if (!searches) return soFar();

  keep?.(soFar());
  let [done, shown] = [0, 0];
  let rivals: readonly SimulatedNetwork[] | undefined;
  const rivalsOf = ({ points }: Part): Plan[] =>
    (rivals ??= options.rivals?.() ?? []).map(({ stages }) =>
      givenPlan({ correlations: [], points: points.map((point) => ({ ...point, ...stages[point.at] })) }),
    );
  for (const state of states.filter(({ isFinished }) => !isFinished)) {
    if (shouldStop()) break;
    const progress = done > 0 ? ` (${Math.floor((100 * done) / size)}%)` : '';
    done += sizeOf(state.part);
    const isShown = done - shown >= size / 20;
    if (isShown) shown = done;
    improve(
      state,
      () => rivalsOf(state.part),
      (step) => announce?.(step + progress),
      () => isShown && keep?.(soFar()),
    );
  }
  return soFar();
}

function firstLook(part: Part, effort: Effort, hasToday: boolean): State {
  const [goals, given] = [goalsOf(part), givenPlan(part)];
  const allowed = {
    ...given,
    stocks: given.stocks.map((stock, at) => Math.min(stock, mostStockOf(part.points[at], given, at, false))),
  };
  const findings = glance(part, allowed, goals, effort, GLANCE);
  const topped = fitted(part, allowed, goals, findings);
  const hasMoved = part.points.some(
    ({ outputs }, at) => outputs.length > 0 && topped.stocks[at] !== allowed.stocks[at],
  );
  const judge = (plan: Plan): Judged => judged(part, plan, goals, glance(part, plan, goals, effort, GLANCE));
  const toppedUp = hasMoved ? judge(topped) : judged(part, topped, goals, findings);
  const plans = {
    assumed: judged(part, allowed, goals, findings),
    toppedUp,
    verified: toppedUp,
    today: hasToday ? judge(todaysPlan(part)) : undefined,
  };
  const state = { part, goals, effort, plans };
  if (findings.periods > 0)
    return {
      ...state,
      ceilings: new Map(),
      unconfirmed: [...goals.keys()].filter((at) => goals[at]),
      isFinished: false,
    };
  const [short] = shortfalls(topped, goals, findings);
  return {
    ...state,
    ceilings: new Map(short > 0 ? [[0, toppedUp.services[0]!.level]] : []),
    unconfirmed: [],
    isFinished: true,
  };
}

function improve(state: State, rivals: () => Plan[], announce: (step: string) => void, keep: () => void): void {
  const { part, effort, plans } = state;
  announce('Moving the stocks');
  const { start, goals, ceilings } = withinReach(part, plans.toppedUp!.plan, state.goals, effort);
  const found = search(part, start, start === plans.toppedUp!.plan ? rivals : () => [], goals, effort);
  announce('Verifying the service');
  const confirmed = confirm(part, found, goals, effort, (set) => {
    if (set.cost < plans.verified!.cost) plans.verified = set;
    keep();
  });
  if (effort.shouldStop() && confirmed.unconfirmed.length > 0) return;
  plans.verified = confirmed;
  Object.assign(state, {
    ceilings,
    unconfirmed: confirmed.unconfirmed.filter((at) => !ceilings.has(at)),
    isFinished: true,
  });
}

function gathered({ stages }: SimulatedNetwork, states: readonly State[], searches: boolean): Verification {
  const figuresOf = (name: PlanName): StageFigures[] | undefined => {
    if (!states[0].plans[name] || (name === 'verified' && !searches)) return undefined;
    const figures = new Array<StageFigures>(stages.length);
    for (const { part, plans } of states) {
      const { plan, outcomes, services } = plans[name]!;
      part.points.forEach((point, at) => {
        const [netLeadTime, baseStock] = [netLeadTimeOf(point, plan, at), plan.stocks[at]];
        const times = { inboundTime: plan.inbound[at], serviceTime: plan.quotes[at], netLeadTime };
        figures[point.at] = {
          ...outcomes[at],
          ...times,
          baseStock,
          safetyStock: baseStock - point.mean * netLeadTime,
          service: services[at],
        };
      });
    }
    return figures;
  };
  return {
    plans: {
      assumed: figuresOf('assumed'),
      toppedUp: figuresOf('toppedUp'),
      verified: figuresOf('verified'),
      today: figuresOf('today'),
    },
    ceilings: new Map(
      states.flatMap(({ part, ceilings }) => [...ceilings].map(([at, level]) => [part.points[at].at, level] as const)),
    ),
    unconfirmed: states.flatMap(({ part, unconfirmed }) => unconfirmed.map((at) => part.points[at].at)),
    isFinished: states.every(({ isFinished }) => isFinished),
  };
}
