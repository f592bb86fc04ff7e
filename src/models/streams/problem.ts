import type { Place } from '../../tables/diagnostics.js';

/** One row of `Parts`: a part on its way to one customer, or to the parts that it feeds. */
export interface Stream {
  readonly part: string;
  readonly customer: string;
  /** The streams of the part's inputs. They come earlier in the problem's list. */
  readonly inputs: readonly number[];
  readonly performance: number;
  readonly quantity: number;
  readonly shortageCost: number;
  readonly overageCost: number;
  readonly minAvailability: number;
  readonly maxAvailability: number;
  /** The demand over the supplier's waiting time, or Infinity. */
  readonly maxStock: number;
  readonly currentStock: number | undefined;
  /** The names of the inputs that were worked out from other data. */
  readonly derived: readonly string[];
  /** Its position in the planner's table. */
  readonly row: number;
  /** The cell of its minimum availability, if it has one. */
  readonly minimumAt?: Place;
}

export interface Problem {
  readonly streams: readonly Stream[];
}

/** The safety stock of each stream, in pieces. */
export type Plan = Float64Array;

export function nameOf({ part, customer }: { readonly part: string; readonly customer: string }): string {
  return customer === '' ? part : `${part} for ${customer}`;
}
