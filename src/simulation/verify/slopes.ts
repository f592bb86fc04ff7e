// The slope of the cost in each supplier's base stock, along the path of one batch (infinitesimal perturbation
// analysis, as in Glasserman and Tayur, 1995). It is taken backwards: what one more unit of need costs at a customer
// becomes what one more step of lateness costs at its latest supplier, and that what one unit less of stock does.
//
// The cost is Σ h·stock − Σ (h − the inputs' h)·units held up + Σ (h + backorder cost)·backlog of customers, plus a
// constant. A customer's own stock follows its need so as to keep its service, which prices the needs near the margin.
import { total } from '../../common/collections.js';
import type { Bench } from '../measure.js';
import { isAsAlways, observe } from '../observe.js';
import type { Track } from '../track.js';
import type { Goals } from './goal.js';

/** The needs within this share of a spread of the base stock count as at the margin. */
const KERNEL = 0.4;

/** What a batch says of a point that has customers or a goal. */
export interface Standing {
  /** The share of time without a backlog, the service, and how fast that rises with the stock. */
  inStock: number;
  service: number;
  density: number;
}

export class Slopes {
  readonly standings: readonly Standing[];
  /** For each point with a goal: what one point of service costs there. The search sets them. */
  readonly prices: Float64Array;
  /** Per unit of base stock. */
  readonly slopes: Float64Array;
  /** By point and step: the cost of one more step of lateness, and of one more unit of need at a supplier with a goal. */
  private readonly lateness: readonly Float32Array[];
  private readonly margins: readonly (Float32Array | undefined)[];
  private readonly waiting: Float64Array;
  /** With lots, or with returns, one step's demand says too little of how fast a backlog clears. */
  private readonly usesMeanRates: boolean;

  constructor(
    private readonly bench: Bench,
    private readonly goals: Goals,
  ) {
    const { tracks, length } = bench.batch;
    this.standings = tracks.map(() => ({ inStock: 1, service: 1, density: 0 }));
    [this.prices, this.slopes] = [new Float64Array(tracks.length), new Float64Array(tracks.length)];
    this.lateness = tracks.map(({ late }) => new Float32Array(late.length));
    this.margins = tracks.map(({ late }, at) => (goals[at] && late.length > 0 ? new Float32Array(length) : undefined));
    this.waiting = new Float64Array(length);
    this.usesMeanRates = tracks.some(({ point }) => point.batches || point.own?.shape === 'normal');
  }

  /** Draws a batch, and runs it forwards and backwards. */
  take(stocks: Float64Array): void {
    const { batch } = this.bench;
    this.bench.draw();
    batch.run(stocks, (at, need, waiting) => {
      const isCustomer = batch.tracks[at].point.outputs.length === 0;
      if (isCustomer) this.priceBacklog(at, stocks[at], need, waiting);
      if (this.goals[at]) this.priceService(at, stocks[at], need, waiting);
      if (isCustomer) this.passUp(batch.tracks[at]);
    });
    for (let at = batch.tracks.length - 1; at >= 0; at--)
      if (batch.tracks[at].point.outputs.length > 0) this.passThrough(at);
  }

  private opening({ isForeseen, window, varying }: Track, step: number): number {
    const opens = isForeseen ? step : Math.floor(step - window - (varying ? varying.extra[step] : 0));
    return Math.min(this.waiting.length - 1, Math.max(0, opens));
  }

  private priceBacklog(at: number, stock: number, need: Float64Array, waiting: Float64Array): void {
    const { batch, sample, foreseen } = this.bench;
    const track = batch.tracks[at];
    const { holdingCost = 0, backorderCost = 0 } = track.point;
    const [curve, steps] = [foreseen[at].curves.cycle, batch.end - batch.first];
    observe(batch, track, need, waiting, sample);
    let inStock = sample.zeros * curve.smoothlyAt(stock);
    for (let one = 0; one < sample.size; one++) {
      const chance = curve.smoothlyAt(stock - sample.amounts[one]);
      inStock += chance;
      this.waiting[this.opening(track, sample.steps[one])] += ((holdingCost + backorderCost) * (1 - chance)) / steps;
    }
    this.standings[at].inStock = inStock / steps;
  }

  private priceService(at: number, stock: number, need: Float64Array, waiting: Float64Array): void {
    const { batch, sample, foreseen, spreads } = this.bench;
    const [track, { measure }, margins] = [batch.tracks[at], this.goals[at]!, this.margins[at]];
    const curve = foreseen[at].curves[measure];
    if (margins || !isAsAlways(track, measure)) observe(batch, track, need, waiting, sample, measure);
    const width = Math.max(track.point.grain, KERNEL * spreads[at]);
    let seen = sample.zeros;
    for (let one = 0; one < sample.size; one++) seen += sample.weights[one];
    if (seen === 0) return;
    // Looking upwards only keeps a need of exactly 0 off the margin.
    const below =
      foreseen[at].law.high > foreseen[at].law.low
        ? width / 2
        : Math.min(width / 2, 0.999 * Math.max(0, stock - foreseen[at].law.mean));
    const slopeAt = (spare: number): number =>
      (curve.smoothlyAt(spare + width - below) - curve.smoothlyAt(spare - below)) / width;
    let [service, density] = [sample.zeros * curve.smoothlyAt(stock), sample.zeros * slopeAt(stock)];
    for (let one = 0; one < sample.size; one++) {
      const spare = stock - sample.amounts[one];
      const slope = sample.weights[one] * slopeAt(spare);
      service += sample.weights[one] * curve.smoothlyAt(spare);
      density += slope;
      if (margins) margins[sample.steps[one]] += (this.prices[at] * slope) / seen;
      else this.waiting[this.opening(track, sample.steps[one])] += (this.prices[at] * slope) / seen;
    }
    Object.assign(this.standings[at], { service: service / seen, density: density / seen });
  }

  private passThrough(at: number): void {
    const { first, end, tracks } = this.bench.batch;
    const [track, lateness, margins, waiting] = [tracks[at], this.lateness[at], this.margins[at], this.waiting];
    const { asked, late, lateSteps, lateCount, point, isHeld } = track;
    const { holdingCost = 0, backorderCost = 0, own, mean } = point;
    const ofOwn = ((holdingCost + backorderCost) * (own?.mean ?? 0)) / (mean || 1) / (end - first);
    let saved = 0;
    for (let one = 0; one < lateCount; one++) {
      const step = lateSteps[one];
      let cost = step >= first && step < end ? ofOwn : 0;
      if (lateness[step] !== 0)
        cost += lateness[step] / (this.rateOf(track, asked, step, late[step], track.isInUnits) || Infinity);
      if (cost === 0) continue;
      saved += cost;
      lateness[step] = 0;
      if (isHeld) waiting[this.opening(track, step)] += cost;
    }
    if (margins) {
      if (isHeld) margins.forEach((cost, step) => (waiting[this.opening(track, step)] += cost));
      margins.fill(0);
    }
    this.slopes[at] = holdingCost - saved;
    if (isHeld) this.passUp(track);
  }

  /** The units of a point that one more of a supplier's `late` holds up. */
  private rateOf(
    { scale, point }: Track,
    orders: Float64Array,
    step: number,
    late: number,
    isInUnits: boolean,
  ): number {
    if (isInUnits) return scale;
    const served = Math.max(0, step - late + 1e-5) | 0;
    return this.usesMeanRates || served >= step
      ? point.mean * this.bench.batch.step
      : (orders[served + 1] - orders[served]) * scale;
  }

  /** Turns the cost of units held up at a point into that of its suppliers' lateness. */
  private passUp(track: Track): void {
    const { first, end, length, tracks } = this.bench.batch;
    const { waiting, lateness } = this;
    const { point, latest, lags, ordered, isHeld } = track;
    const { inputs, holdingCost = 0 } = point;
    const added =
      (holdingCost - total(inputs, ({ from, usage }) => usage * (tracks[from].point.holdingCost ?? 0))) / (end - first);
    const pass = (input: number, step: number): void => {
      const supplier = tracks[inputs[input].from];
      const seen = step + lags[input];
      const rate = this.rateOf(track, ordered, step, supplier.late[seen], supplier.isInUnits);
      lateness[inputs[input].from][seen] += (waiting[step] - (step >= first && step < end ? added : 0)) * rate;
    };
    if (isHeld && inputs.length === 1) {
      const { lateSteps, lateCount } = tracks[inputs[0].from];
      for (let one = 0; one < lateCount; one++) if (lateSteps[one] >= lags[0]) pass(0, lateSteps[one] - lags[0]);
    } else if (isHeld) for (let step = 0; step < length; step++) if (latest[step] >= 0) pass(latest[step], step);
    waiting.fill(0);
  }
}
