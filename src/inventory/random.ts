/** Repeatable random numbers (the sfc32 generator), for simulations and generated cases. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(0x9e3779b9, Math.floor(seed / 2 ** 32), seed, 1);
    for (let warmUp = 0; warmUp < 15; warmUp++) this.uniform();
  }

  /** From `low` up to, but never at, `high`. */
  uniform(low = 0, high = 1): number {
    const state = this.state;
    const bits = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + bits;
    return low + ((bits >>> 0) / 2 ** 32) * (high - low);
  }

  /** The same draws as `uniform`, many at a time. */
  fill(draws: Float64Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let count = state[3];
    for (let at = 0; at < draws.length; at++) {
      const bits = (a + b + count) | 0;
      count = (count + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + bits) | 0;
      draws[at] = (bits ^ (1 << 31)) * 2 ** -32 + 0.5;
    }
    this.state.set([a, b, c, count]);
  }

  /** Of scale 1, by Marsaglia and Tsang's method. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * (1 - this.uniform()) ** (1 / shape);
    const base = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const cube = (1 + z / Math.sqrt(9 * base)) ** 3;
      if (cube > 0 && Math.log(1 - this.uniform()) < (z * z) / 2 + base * (1 - cube + Math.log(cube)))
        return base * cube;
    }
  }

  /** From `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return Math.floor(this.uniform(low, high + 1));
  }

  normal(mean = 0, deviation = 1): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.uniform()));
    return mean + deviation * radius * Math.cos(2 * Math.PI * this.uniform());
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const order = [...items];
    for (let last = order.length - 1; last > 0; last--) {
      const other = this.integer(0, last);
      [order[last], order[other]] = [order[other], order[last]];
    }
    return order;
  }
}
