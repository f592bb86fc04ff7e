import type { Place } from '../../tables/diagnostics.js';

/** Equation numbers in this folder are those of Rodriguez, Vecchietti, Harjunkoski and Grossmann (2014). */
export interface Problem {
  readonly published: boolean;
  readonly years: readonly string[];
  readonly daysPerYear: number;
  readonly discountRate: number;
  /** Factories first, then warehouses. A factory or a warehouse is named everywhere by its position here. */
  readonly sites: readonly Site[];
  readonly customers: readonly Customer[];
  readonly products: readonly Product[];
  readonly items: readonly Item[];
}

export interface Site {
  readonly name: string;
  readonly kind: 'Factory' | 'Warehouse';
  readonly existing: boolean;
  readonly keepOpen: boolean;
  /** Before any expansion. Infinity if there is no limit. */
  readonly capacity: number;
  readonly expansion: number;
  readonly openingCost: number;
  readonly fixedCost: number;
  readonly expansionCost: number;
  readonly closingCost: number;
  readonly place: Place;
}

export interface Customer {
  readonly name: string;
  readonly place: Place;
}

export interface Lane {
  readonly time: number;
  readonly cost: number;
}

/** What a factory makes: a standard unit, or a tailor-made one. The maps are keyed by site. */
export interface Product {
  readonly name: string;
  readonly tailorMade: boolean;
  readonly size: number;
  readonly productionLoad: number;
  readonly makers: ReadonlyMap<number, { readonly time: number; readonly cost: number }>;
  readonly workshops: ReadonlyMap<number, { readonly time: number; readonly cost: number }>;
  /** Empty for a tailor-made unit. */
  readonly stores: ReadonlyMap<number, Store>;
  readonly place: Place;
}

/** A standard unit at a warehouse. */
export interface Store {
  /** From each factory that makes the unit. */
  readonly lanes: ReadonlyMap<number, Lane>;
  readonly handlingCost: number;
  readonly holdingCost: number;
  readonly pipelineCost: number;
  readonly safetyFactor: number;
}

/** A unit that a customer orders. */
export interface Item {
  readonly customer: number;
  readonly unit: string;
  readonly product: number;
  /** From warehouses or, for a tailor-made unit, from the factories that make it. */
  readonly lanes: ReadonlyMap<number, Lane>;
  /** From the workshops that could repair it. */
  readonly repairLanes: ReadonlyMap<number, Lane>;
  readonly repairShare: number;
  readonly holdsStock: boolean;
  readonly safetyFactor: number;
  readonly holdingCost: number;
  readonly pipelineCost: number;
  readonly lostSaleCost: number;
  /** For each year, the classes in which there is demand. */
  readonly demands: readonly (readonly Demand[])[];
}

export interface Demand {
  readonly criticality: string;
  readonly mean: number;
  readonly deviation: number;
  /** The longest wait, in days. */
  readonly promise: number;
  readonly promisePlace: Place;
}

/** The level of a site that is not open. An open site's level is the number of its expansions so far. */
export const CLOSED = -1;

export interface Plan {
  /** By year, then site. */
  readonly levels: readonly (readonly number[])[];
  readonly operations: readonly Operation[];
}

/** How the open sites are used in one year. */
export interface Operation {
  /** For each item with demand, the warehouse (z) or the factory (u) that sends new units. */
  readonly sources: ReadonlyMap<number, number>;
  /** For each item that is repaired, its workshop (v). */
  readonly workshops: ReadonlyMap<number, number>;
  readonly supplies: readonly Supply[];
}

/** How a warehouse gets one standard unit, and how soon it promises to send it on. */
export interface Supply {
  readonly warehouse: number;
  readonly product: number;
  /** Each factory's share of the new units. Empty if there are none. */
  readonly shares: ReadonlyMap<number, number>;
  readonly quote: number;
}

/** The share by which a solver's rounding may overfill a site. */
export const CAPACITY_TOLERANCE = 1e-6;

/** Undefined while the site is closed. */
export type Capacities = readonly (number | undefined)[];

/** (32)–(36) and (42)–(46). An expansion costs the same whatever its size, so it is taken in full. */
export function capacityAt(site: Site, level: number): number | undefined {
  return level === CLOSED ? undefined : site.capacity + level * site.expansion;
}

export function capacitiesAt({ sites }: Problem, levels: readonly number[]): Capacities {
  return sites.map((site, at) => capacityAt(site, levels[at]));
}

/** (39)–(41) and (49)–(51): one decision a year, so a new site cannot grow in the year in which it opens. */
export function highestLevel(site: Site, year: number): number {
  return site.expansion > 0 ? year + Number(site.existing) : 0;
}

/** (72) */
export function discountOf({ discountRate }: Problem, year: number): number {
  return (1 + discountRate) ** -(year + 1);
}

/** The days by which a delivery is later than promised. Rounding must not count, as a root would magnify it. */
export function lateness(delivery: number, promise: number): number {
  return delivery - promise > 1e-12 * delivery ? delivery - promise : 0;
}

export function meanDemand(item: Item, year: number): number {
  return item.demands[year].reduce((total, { mean }) => total + mean, 0);
}
