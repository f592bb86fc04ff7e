import type { Random } from '../inventory/random.js';
import type { DemandSource } from './demand.js';
import type { Layout } from './layout.js';
import type { SimulatedStage } from './network.js';

/** A shortage below this share of a period's demand is rounding. */
const NEGLIGIBLE = 1e-9;

/**
 * The network under its base-stock policy, a period at a time. Each stage is seen at the moment when the orders of
 * that period fall due. It is then short of its base stock by the demand of the last net lead time, and by what its
 * suppliers and its own lateness have held back.
 */
export class BaseStockRun {
  /** For the last period, by stage: 1 if nothing was owed just before a delivery, else 0. */
  readonly served: Float64Array;
  /** The share of a delivery cycle's demand that was met on time. */
  readonly filled: Float64Array;
  readonly onHand: Float64Array;

  private period = 0;
  private readonly demand: Float64Array;
  /** A second, independent draw of demand, which says how a period's demand is spread within it. */
  private readonly spread: Float64Array;
  private readonly hasFractions: boolean;
  /** Demand so far, less its mean. */
  private readonly ordered: Float64Array;
  /** For each stage a ring, one net lead time long, of how much of `ordered` will have been replaced. */
  private readonly replaced: Float64Array;
  private readonly ringStart: Int32Array;
  private readonly timeSD: Float64Array;
  /** How late the inputs are for this period's orders, and for the last period's. */
  private inputDelay: Float64Array;
  private lastInputDelay: Float64Array;
  private readonly itemDelay: Float64Array;

  constructor(
    stages: readonly SimulatedStage[],
    private readonly layout: Layout,
    private readonly source: DemandSource,
    private readonly random: Random,
  ) {
    const byStage = (): Float64Array => new Float64Array(stages.length);
    [this.served, this.filled, this.onHand] = [byStage(), byStage(), byStage()];
    [this.demand, this.spread, this.ordered] = [byStage(), byStage(), byStage()];
    [this.inputDelay, this.lastInputDelay] = [byStage(), byStage()];
    this.itemDelay = new Float64Array(layout.outflows.to.length);
    this.timeSD = Float64Array.from(stages, ({ timeSD = 0 }) => timeSD);
    this.hasFractions = layout.policies.some(({ netLeadTime }) => !Number.isInteger(netLeadTime));
    this.ringStart = new Int32Array(stages.length + 1);
    layout.policies.forEach(({ netLeadTime }, stage) => {
      this.ringStart[stage + 1] = this.ringStart[stage] + Math.ceil(netLeadTime);
    });
    this.replaced = new Float64Array(this.ringStart[stages.length]);
  }

  advance(): void {
    const { random, timeSD } = this;
    const { order, policies } = this.layout;
    this.source.drawInto(this.demand);
    if (this.hasFractions) this.source.drawInto(this.spread);
    [this.inputDelay, this.lastInputDelay] = [this.lastInputDelay.fill(0), this.inputDelay];
    this.itemDelay.fill(0);

    for (let position = 0; position < order.length; position++) {
      const stage = order[position];
      const { flow, netLeadTime, spareTime, cushion, batch } = policies[stage];
      let lateness = timeSD[stage] > 0 ? random.normal(0, timeSD[stage]) : 0;
      if (netLeadTime === 0) lateness += this.inputDelay[stage];
      if (lateness > 0) lateness = Math.max(0, lateness - spareTime);
      const lowest = cushion - flow * lateness - (netLeadTime > 0 ? this.outstanding(stage) : 0);
      const short = lowest < -NEGLIGIBLE * flow;
      this.served[stage] = short ? 0 : 1;
      this.filled[stage] = short ? Math.max(0, 1 + lowest / (batch || flow)) : 1;

      // Customers meet the stage anywhere in its delivery cycle, not only at the lowest point.
      const net = batch > 0 ? lowest + batch * random.uniform() : lowest;
      this.onHand[stage] = Math.max(0, net);
      if (short && net < 0) this.delayCustomers(stage, -net / flow);
    }
    this.period++;
  }

  /** What was ordered and has not been replaced, beyond the mean demand over the net lead time. */
  private outstanding(stage: number): number {
    const { flow, netLeadTime } = this.layout.policies[stage];
    const first = this.ringStart[stage];
    const length = this.ringStart[stage + 1] - first;
    // The net lead time starts part of the way through a period. Given a period's demand, that of its first part is
    // normal (a Brownian bridge): plain interpolation would leave out this variance, and flatter the plan.
    const part = length - netLeadTime;
    const before = part * this.demand[stage] + Math.sqrt(part * (1 - part)) * this.spread[stage];
    this.replaced[first + (this.period % length)] = this.ordered[stage] + before - flow * this.lastInputDelay[stage];
    this.ordered[stage] += this.demand[stage];
    return this.ordered[stage] - this.replaced[first + ((this.period + 1) % length)];
  }

  private delayCustomers(stage: number, delay: number): void {
    const { inputDelay, itemDelay } = this;
    const { start, to, share, slack, item } = this.layout.outflows;
    for (let link = start[stage], end = start[stage + 1]; link < end; link++) {
      if (delay <= slack[link]) continue;
      const total = (itemDelay[item[link]] += share[link] * (delay - slack[link]));
      if (total > inputDelay[to[link]]) inputDelay[to[link]] = total;
    }
  }
}
