import { relativeGap } from '../../../optimize/gap.js';
import type { Incumbent } from '../../../optimize/incumbent.js';
import type { Session, Solver } from '../../../optimize/solver.js';
import { positionOfMost, total } from '../collections.js';
import type { PlanEvaluation } from '../evaluate.js';
import { discountOf, type Plan, type Problem } from '../problem.js';
import { Master, type Schedule } from './master.js';
import { planFor } from './schedule.js';
import { CUT_SHARE, type YearSearch } from './year-search.js';
import type { YearStudy } from './year-study.js';

/** The part of the gap that the master may leave. */
const MASTER_SHARE = 0.1;
/** Schedules that the master passes on its way to the best are worth a cut too. */
const SCHEDULES_PER_ROUND = 3;
/** The master is small and solved many times, so these cost more than they save. */
const MASTER_TUNING = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
};

/**
 * Benders' decomposition. Years are tied only by the sites, so a small master proposes a schedule of sites, and
 * each year answers with a cut from its relaxation and, where the schedule stays promising, with a search.
 */
export class Decomposition {
  private readonly master: Master;
  /** How often the master has come back to a schedule. Each visit doubles the search that it gets. */
  private readonly visits = new Map<string, number>();

  /** The searches on the full networks must each have a plan. */
  constructor(
    private readonly problem: Problem,
    private readonly studies: readonly YearStudy[],
    private readonly incumbent: Incumbent<Plan, PlanEvaluation>,
  ) {
    const full = studies.map((study) => study.searchAt(study.fullLevels));
    this.offer(full);
    const scale = incumbent.objective / problem.years.length || 1;
    const outlines = studies.map(({ relaxation }, year) => ({
      fullLoads: relaxation.year.fullLoads,
      floor: full[year].bound,
      scale: scale / 100,
    }));
    this.master = new Master(problem, outlines);
    incumbent.raiseBound(this.discounted(outlines.map(({ floor }) => floor)));
  }

  run(solver: Solver): void {
    const session = solver.open(this.master.program);
    try {
      this.iterate(session);
    } finally {
      session.close();
    }
  }

  private iterate(session: Session): void {
    const { incumbent, master } = this;
    const { budget } = incumbent;
    for (let exact = false; !incumbent.done;) {
      // While the bound is far off, rough answers point the way as well as fine ones.
      const rough = Math.min(0.05, relativeGap(incumbent.objective, incumbent.bound));
      const passed: Float64Array[] = [];
      const solution = session.solve({
        gap: exact ? 0 : MASTER_SHARE * Math.max(budget.gap, rough),
        seconds: budget.secondsLeft(),
        onSolution: (values) => passed.push(values.slice()),
        shouldStop: () => budget.expired(),
        tuning: MASTER_TUNING,
      });
      if (solution.status === 'infeasible') return;
      incumbent.raiseBound(Math.min(solution.bound, incumbent.objective));
      if (solution.status !== 'optimal' || incumbent.done) return;

      const error = Math.max(CUT_SHARE * budget.gap, rough / 20);
      const learnt = this.study(solution.values, error);
      for (const values of passed.slice(-SCHEDULES_PER_ROUND, -1)) this.probe(master.scheduleOf(values), error);
      if (exact && !learnt && !budget.expired()) {
        // The master's best schedule is known as well as it can be, so only rounding parts the two.
        const searches = master.scheduleOf(solution.values).map((levels, year) => this.studies[year].searchAt(levels));
        const bound = master.siteCost(solution.values) + this.discounted(searches.map((search) => search.bound));
        if (bound - solution.bound <= 1e-6 * bound) incumbent.raiseBound(Math.min(bound, incumbent.objective));
        return;
      }
      exact = !learnt;
    }
  }

  private probe(schedule: Schedule, error: number): number[] {
    return schedule.map((levels, year) => this.studies[year].probe(levels, error, this.master));
  }

  /** Learns more about a schedule. Returns false if there is nothing left to learn that could matter. */
  private study(values: Float64Array, error: number): boolean {
    const { master, studies, incumbent } = this;
    const schedule = master.scheduleOf(values);
    const siteCost = master.siteCost(values);
    const isNew = schedule.some((levels, year) => !studies[year].isProbed(levels));
    const enough = (): number => incumbent.objective * (1 - (1 - 1.5 * MASTER_SHARE) * incumbent.budget.gap) - siteCost;
    const probed = this.discounted(this.probe(schedule, error));
    if (isNew && probed >= enough()) return true;

    const visits = this.visits.get(schedule.join()) ?? 0;
    this.visits.set(schedule.join(), visits + 1);
    const searches = schedule.map((levels, year) => studies[year].searchAt(levels));
    this.offer(searches);
    const doubt = (search: YearSearch): number =>
      search.finished ? -Infinity : search.nodes === 0 ? Infinity : Math.min(search.cost, 1e300) - search.bound;
    let steps = 0;
    for (; steps < searches.length * 4 ** visits && !incumbent.done; steps++) {
      const search = searches[positionOfMost(searches, doubt)];
      if (!search || this.discounted(searches.map(({ bound }) => bound)) >= enough()) break;
      const before = search.best;
      search.step();
      if (search.best !== before) this.offer(searches);
    }
    const told = schedule.filter((levels, year) => studies[year].tell(levels, master));
    return isNew || steps > 0 || told.length > 0;
  }

  private offer(searches: readonly YearSearch[]): void {
    const runnings = searches.flatMap(({ best }) => best ?? []);
    if (runnings.length === searches.length) this.incumbent.offer(planFor(this.problem, runnings));
  }

  private discounted(costs: readonly number[]): number {
    return total(costs, (cost, year) => discountOf(this.problem, year) * cost);
  }
}
