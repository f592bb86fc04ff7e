import { factorCorrelations, type Mix } from '../inventory/correlation.js';
import type { Random } from '../inventory/random.js';
import type { Layout } from './layout.js';
import type { SimulatedNetwork } from './network.js';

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
    this.deviations = Float64Array.from(mixes, ({ demand }) => stages[demand].demand!.deviation);
  }

  static of(
    network: SimulatedNetwork,
    layout: Layout,
    random: Random,
    shouldStop: () => boolean,
  ): DemandSource | 'stopped' | 'contradictory' {
    const { stages, correlations = [] } = network;
    const varying = [...stages.keys()].filter((stage) => (stages[stage].demand?.deviation ?? 0) > 0);
    const factoring = factorCorrelations(varying, correlations, shouldStop);
    if (factoring.kind === 'factored') return new DemandSource(network, layout, factoring.mixes, random);
    return factoring.kind === 'contradictory' ? 'contradictory' : 'stopped';
  }

  drawInto(demand: Float64Array): void {
    const { draws, deviations, mixes, random } = this;
    demand.fill(0);
    for (let row = 0; row < mixes.length; row++) {
      const { demand: stage, first, weights } = mixes[row];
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
