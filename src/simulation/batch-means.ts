import { normalQuantile } from '../inventory/normal.js';

const SLOTS = 64;
const FEWEST_BATCHES = 4;
/** Batches this many times as long as a series' memory are as good as independent. */
const MEMORIES_PER_BATCH = 3;
/** For two-sided 95% intervals. */
export const CONFIDENCE_FACTOR = normalQuantile(0.975);

/** The periods that a series with this memory needs before its batches give an interval. */
export function periodsNeeded(memory: number): number {
  return (FEWEST_BATCHES + 1) * MEMORIES_PER_BATCH * Math.max(1, memory);
}

/** The means of many autocorrelated series, and their precision, for a run that may end at any period. */
export class BatchMeans {
  periods = 0;
  private slotLength = 1;
  private sums: Float64Array[];

  constructor(private readonly series: number) {
    this.sums = [new Float64Array(series)];
  }

  add(values: Float64Array): void {
    const open = this.sums[this.sums.length - 1];
    for (let at = 0; at < values.length; at++) open[at] += values[at];
    if (++this.periods % this.slotLength > 0) return;
    if (this.sums.length === SLOTS) {
      const { sums } = this;
      this.sums = Array.from({ length: SLOTS / 2 }, (_, slot) =>
        sums[2 * slot].map((sum, at) => sum + sums[2 * slot + 1][at]),
      );
      this.slotLength *= 2;
    }
    this.sums.push(new Float64Array(this.series));
  }

  mean(at: number): number {
    return this.sums.reduce((total, sums) => total + sums[at], 0) / this.periods;
  }

  /** The standard error of a mean, widened by Student's t. Undefined if the run is too short for its memory. */
  error(at: number, memory: number): number | undefined {
    const slotsPerBatch = Math.max(1, Math.ceil((MEMORIES_PER_BATCH * memory) / this.slotLength));
    const batches = Math.floor((this.sums.length - 1) / slotsPerBatch);
    if (batches < FEWEST_BATCHES) return undefined;
    const length = slotsPerBatch * this.slotLength;
    const means = new Float64Array(batches);
    for (let slot = 0; slot < batches * slotsPerBatch; slot++) {
      means[Math.floor(slot / slotsPerBatch)] += this.sums[slot][at] / length;
    }
    const centre = means.reduce((total, mean) => total + mean) / batches;
    const variance = means.reduce((total, mean) => total + (mean - centre) ** 2, 0) / (batches - 1);
    return studentWidening(batches - 1) * Math.sqrt((variance * length) / this.periods);
  }

  /**
   * Wilson's interval for a series between 0 and 1, on the number of independent periods that the run is worth.
   * Unlike mean ± error, it stays honest when failures are rare or none was seen.
   */
  shareInterval(at: number, memory: number, factor = CONFIDENCE_FACTOR): [low: number, high: number] {
    const share = this.mean(at);
    const spread = share * (1 - share);
    const error = this.error(at, memory);
    const atLeast = this.periods / Math.max(1, memory);
    const worth = error ? Math.max(atLeast, Math.min(this.periods, spread / error ** 2)) : atLeast;
    const pull = factor ** 2 / worth;
    const reach = Math.sqrt(pull * spread + pull ** 2 / 4);
    const [low, high] = [-reach, reach].map((side) => (share + pull / 2 + side) / (1 + pull));
    return [Math.max(0, Math.min(share, low)), Math.min(1, Math.max(share, high))];
  }
}

/** Student's 97.5% point over the normal one (Abramowitz and Stegun 26.7.5). */
function studentWidening(freedom: number): number {
  const square = CONFIDENCE_FACTOR ** 2;
  const first = (square + 1) / 4;
  const second = (5 * square ** 2 + 16 * square + 3) / 96;
  const third = (3 * square ** 3 + 19 * square ** 2 + 17 * square - 15) / 384;
  return 1 + first / freedom + second / freedom ** 2 + third / freedom ** 3;
}
