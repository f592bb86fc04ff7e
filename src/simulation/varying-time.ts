import { gammaLaw, normalLaw } from '../inventory/laws.js';
import type { Random } from '../inventory/random.js';

/** The rungs of the ladder in one deviation, at least. */
const RUNGS = 6;

/**
 * How much longer than usual the work takes that is finished at each step. The times are gamma, and never grow faster
 * than the clock, so no order overtakes another. Drawing each order's time afresh and holding back those that would
 * overtake would make the times longer than the planner has measured them.
 *
 * The time walks up and down a ladder and turns round by Metropolis's rule, which keeps each rung's chance exactly.
 */
export class VaryingTime {
  private readonly rungs: Float64Array;
  private readonly chances: Float64Array;
  private readonly moves: number;

  /** In steps. */
  constructor(mean: number, deviation: number) {
    const law = mean > 0 ? gammaLaw(mean, deviation) : normalLaw(0, deviation);
    const spacing = Math.min(1, deviation / RUNGS);
    const size = Math.ceil((law.high - law.low) / spacing) + 1;
    this.moves = Math.min(4, Math.floor(1 / spacing));
    this.rungs = Float64Array.from({ length: size }, (_, at) => law.low + at * spacing);
    // Second differences of the loss split each time between its two rungs, which keeps the mean.
    this.chances = this.rungs.map(
      (time) => Math.max(0, law.loss(time - spacing) - 2 * law.loss(time) + law.loss(time + spacing)) / spacing,
    );
    this.rungs = this.rungs.map((time) => time - mean);
  }

  fill(extra: Float64Array, random: Random): void {
    const { rungs, chances, moves } = this;
    let rung = 0;
    for (let rest = random.uniform(); rung < chances.length - 1 && (rest -= chances[rung]) > 0;) rung++;
    let direction = random.uniform() < 0.5 ? 1 : -1;
    random.fill(extra);
    for (let step = 0; step < extra.length; step++) {
      let draw = extra[step];
      for (let move = 0; move < moves; move++) {
        const next = rung + direction;
        const odds = next >= 0 && next < chances.length ? Math.min(1, chances[next] / chances[rung]) : 0;
        // What is left of a draw after one choice is as good as a new one.
        if (draw < odds) {
          rung = next;
          draw /= odds;
        } else {
          direction = -direction;
          draw = (draw - odds) / (1 - odds);
        }
      }
      extra[step] = rungs[rung];
    }
  }
}
