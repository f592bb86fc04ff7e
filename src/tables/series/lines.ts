import type { Place } from '../diagnostics.js';
import { LIMITS } from '../limits.js';
import type { TimeUnit } from '../units/time.js';

/** One key's lines in typed arrays. A value of NaN is a blank cell. */
export class Log {
  periods: Int32Array;
  positions: Int32Array;
  values: Float64Array;
  size = 0;

  constructor(room: number) {
    this.periods = new Int32Array(room);
    this.positions = new Int32Array(room);
    this.values = new Float64Array(room);
  }

  grow(): void {
    const longer = <T extends Int32Array | Float64Array>(old: T, fresh: T): T => (fresh.set(old), fresh);
    const length = 2 * this.periods.length;
    this.periods = longer(this.periods, new Int32Array(length));
    this.positions = longer(this.positions, new Int32Array(length));
    this.values = longer(this.values, new Float64Array(length));
  }
}

/** A blank adds nothing, and is unknown only where there is nothing else. */
export const plus = (sum: number, value: number): number =>
  Number.isNaN(sum) ? value : Number.isNaN(value) ? sum : sum + value;

export interface Origin {
  /** In a list a period without a line had no demand. In a matrix it is unknown. */
  readonly form: 'list' | 'matrix';
  /** What its header says that the periods are. */
  readonly hint?: TimeUnit;
  /** The periods run across the table that defines the keys. */
  readonly isBeside?: boolean;
  /** The cell of a line, or without one the header. */
  place(position?: number, period?: number): Place;
}

/** The values of a series as a table gives them, summed by key and by period label while they are read. */
export class Lines {
  /** The period labels, and where each first stands. */
  readonly labels: string[] = [];
  readonly places: Place[] = [];
  /** By key. One for `''` holds for every key. */
  readonly logs = new Map<string, Log>();
  /** The first lines that were added to an earlier one. */
  readonly repeats: { key: string; period: number; position: number; earlier: number }[] = [];
  extent?: { readonly height: number; readonly rows: number };
  private readonly ids = new Map<string, number>();
  /** For each period, one more than its position in the log that is being summed. */
  private seenAt = new Int32Array(0);

  constructor(readonly origin: Origin) {}

  periodOf(label: string, place: () => Place): number {
    let period = this.ids.get(label);
    if (period === undefined) {
      this.ids.set(label, (period = this.labels.push(label) - 1));
      this.places.push(place());
    }
    return period;
  }

  add(key: string, period: number, value: number, position: number): void {
    let log = this.logs.get(key);
    if (!log) this.logs.set(key, (log = new Log(this.origin.form === 'matrix' ? this.labels.length : 8)));
    if (log.size === log.periods.length) {
      this.sum(key, log);
      if (2 * log.size > log.periods.length) log.grow();
    }
    log.periods[log.size] = period;
    log.positions[log.size] = position;
    log.values[log.size++] = value;
  }

  /** Leaves one line for each key and period label. */
  sumAll(): void {
    for (const [key, log] of this.logs) this.sum(key, log);
  }

  private sum(key: string, log: Log): void {
    if (this.seenAt.length < this.labels.length) this.seenAt = new Int32Array(2 * this.labels.length);
    const [{ periods, positions, values }, seenAt] = [log, this.seenAt];
    let kept = 0;
    for (let at = 0; at < log.size; at++) {
      const period = periods[at];
      const first = seenAt[period] - 1;
      if (first >= 0) {
        values[first] = plus(values[first], values[at]);
        if (this.repeats.length < LIMITS.messages)
          this.repeats.push({ key, period, position: positions[at], earlier: positions[first] });
        continue;
      }
      periods[kept] = period;
      positions[kept] = positions[at];
      values[kept] = values[at];
      seenAt[period] = ++kept;
    }
    log.size = kept;
    for (let at = 0; at < kept; at++) seenAt[periods[at]] = 0;
  }
}
