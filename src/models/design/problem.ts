import type { ShapeChoice } from '../../inventory/fit.js';
import type { Trials } from '../../simulation/settings.js';
import type { Place } from '../../tables/diagnostics.js';
import { figure } from '../../tables/words.js';

/** Times this close are equal, so that 0.1 + 0.2 keeps a promise of 0.3. */
export const TIME_TOLERANCE = 1e-9;

export interface Lane {
  readonly time: number;
  /** For each unit shipped. */
  readonly cost: number;
}

export interface Plant {
  readonly name: string;
  readonly serviceTime: number;
}

/** Holding and pipeline costs are for one unit and one day. */
interface Site {
  readonly name: string;
  readonly place: Place;
  readonly holdingCost: number;
  readonly pipelineCost: number;
  readonly safetyFactor: number;
}

export interface Dc extends Site {
  readonly fixedCost: number;
  readonly variableCost: number;
  readonly status: 'candidate' | 'open' | 'closed';
  readonly statusPlace: Place;
  /** By the plant's position. */
  readonly inbound: ReadonlyMap<number, Lane>;
  /** By the market's position. */
  readonly outbound: ReadonlyMap<number, Lane>;
}

export interface Market extends Site {
  readonly mean: number;
  readonly deviation: number;
  /** A promise that replaces the common one, and where it is written. */
  readonly ownPromise?: { readonly time: number; readonly place: Place };
}

export interface Problem {
  readonly plants: readonly Plant[];
  readonly dcs: readonly Dc[];
  readonly markets: readonly Market[];
  readonly daysPerYear: number;
  /** `R`, or `T` for the expected lead time. Infinity while looking for the least cost at any speed. */
  readonly promise: number;
  readonly promisePlace: Place;
  readonly responsiveness: 'guaranteed' | 'expected';
  readonly marketsHoldStock: boolean;
  readonly goal: 'cost' | 'frontier';
  readonly trials?: Trials;
  readonly shape?: ShapeChoice;
}

export interface OpenDc {
  readonly plant: number;
  /** 0 under the expected lead time, where a DC ships from stock at once or runs out. */
  readonly serviceTime: number;
  /** The DC's own factor or, under the expected lead time, the chosen φ. */
  readonly safetyFactor: number;
}

export interface Design {
  /** By DC; undefined where it is closed. */
  readonly dcs: readonly (OpenDc | undefined)[];
  /** The DC of each market. */
  readonly servedBy: readonly number[];
}

export function promiseTo(market: Market, problem: Problem): number {
  return market.ownPromise?.time ?? problem.promise;
}

export function days(time: number): string {
  return `${figure(time)} ${time === 1 ? 'day' : 'days'}`;
}
