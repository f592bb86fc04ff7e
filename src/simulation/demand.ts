import type { Random } from '../inventory/random.js';
import type { Layout } from './layout.js';
import type { SimulatedNetwork } from './network.js';

/** A pivot this small is a demand that the earlier ones determine. */
const SINGULAR = 1e-10;

/** One row of the Cholesky factor of the correlations: the weights of the independent draws from `first` on. */
interface Mix {
  readonly stage: number;
  readonly first: number;
  readonly weights: Float64Array;
}

/** Draws how far each stage's demand in one period is from its mean. */
export class DemandSource {
  private readonly draws: Float64Array;
  private readonly deviations: Float64Array;

  private constructor(
    { stages }: SimulatedNetwork,
    private readonly layout: Layout,
    private readonly mixes: readonly Mix[],
    private readonly random: Random,
  ) {
    this.draws = new Float64Array(mixes.length);
    this.deviations = Float64Array.from(mixes, ({ stage }) => stages[stage].demand!.deviation);
  }

  static of(
    network: SimulatedNetwork,
    layout: Layout,
    random: Random,
    shouldStop: () => boolean,
  ): DemandSource | 'stopped' | 'contradictory' {
    const mixes = factorize(network, shouldStop);
    return typeof mixes === 'string' ? mixes : new DemandSource(network, layout, mixes, random);
  }

  drawInto(demand: Float64Array): void {
    const { draws, deviations, mixes, random } = this;
    demand.fill(0);
    for (let row = 0; row < mixes.length; row++) {
      const { stage, first, weights } = mixes[row];
      draws[row] = random.normal();
      let mixed = 0;
      for (let at = 0; at < weights.length; at++) mixed += weights[at] * draws[first + at];
      demand[stage] = deviations[row] * mixed;
    }
    const { order } = this.layout;
    const { start, to, usage } = this.layout.outflows;
    for (let position = order.length - 1; position >= 0; position--) {
      const stage = order[position];
      let total = demand[stage];
      for (let link = start[stage], end = start[stage + 1]; link < end; link++) total += usage[link] * demand[to[link]];
      demand[stage] = total;
    }
  }
}

/** Correlated demands are numbered breadth first, which keeps each row of the factor short. */
function factorize(
  { stages, correlations = [] }: SimulatedNetwork,
  shouldStop: () => boolean,
): Mix[] | 'stopped' | 'contradictory' {
  const varies = (stage: number): boolean => (stages[stage].demand?.deviation ?? 0) > 0;
  const partners = stages.map(() => new Map<number, number>());
  for (const { first, second, correlation } of correlations) {
    if (first === second || correlation === 0 || !varies(first) || !varies(second)) continue;
    partners[first].set(second, correlation);
    partners[second].set(first, correlation);
  }
  const rowOf = new Map<number, number>();
  for (const root of stages.keys()) {
    if (!varies(root) || rowOf.has(root)) continue;
    const group = new Set([root]);
    for (const stage of group) {
      rowOf.set(stage, rowOf.size);
      for (const partner of partners[stage].keys()) group.add(partner);
    }
  }

  const mixes: Mix[] = [];
  for (const [stage, row] of rowOf) {
    let first = row;
    for (const partner of partners[stage].keys()) first = Math.min(first, rowOf.get(partner)!);
    if (first < row && shouldStop()) return 'stopped';
    const weights = new Float64Array(row - first + 1);
    let unexplained = 1;
    for (let column = first; column < row; column++) {
      const earlier = mixes[column];
      let rest = partners[stage].get(earlier.stage) ?? 0;
      for (let at = Math.max(first, earlier.first); at < column; at++) {
        rest -= weights[at - first] * earlier.weights[at - earlier.first];
      }
      const pivot = earlier.weights[column - earlier.first];
      if (pivot === 0 && Math.abs(rest) > 1e-4) return 'contradictory';
      weights[column - first] = pivot === 0 ? 0 : rest / pivot;
      unexplained -= weights[column - first] ** 2;
    }
    if (unexplained < -1e-4) return 'contradictory';
    weights[row - first] = unexplained > SINGULAR ? Math.sqrt(unexplained) : 0;
    mixes.push({ stage, first, weights });
  }
  return mixes;
}
