import type { Place } from '../../tables/diagnostics.js';

export interface Site {
  readonly name: string;
  readonly role: 'central' | 'warehouse' | 'retailer';
  /** By period; Infinity is no limit. */
  readonly storage: readonly number[];
  readonly storageAt: readonly Place[];
}

export interface Lane {
  readonly from: number;
  readonly to: number;
  /** Central to warehouse, warehouse to retailer, or sideways. */
  readonly kind: 'supply' | 'delivery' | 'transfer';
  readonly minLoad: number;
  readonly maxLoad: number;
}

/** Figures by period are at `site × periods + period`, or `lane × periods + period`. */
export interface Product {
  readonly name: string;
  /** By site. */
  readonly opening: readonly number[];
  readonly holdingCost: readonly number[];
  readonly orderCost: readonly number[];
  readonly deviation: readonly number[];
  readonly safetyFactor: readonly number[];
  readonly serviceTime: readonly number[];
  /** By site and period. */
  readonly demand: Float64Array;
  readonly lostSaleCost: Float64Array;
  /** By lane. */
  readonly time: readonly number[];
  readonly transportCost: readonly number[];
  readonly transitCost: readonly number[];
}

export interface Problem {
  readonly periods: readonly string[];
  readonly sites: readonly Site[];
  readonly lanes: readonly Lane[];
  readonly products: readonly Product[];
  readonly published: boolean;
  readonly transfers: boolean;
  /** Whether to plan with the other value of `transfers` too. */
  readonly compare: boolean;
}

/** The choices behind a product's safety stock, by site and period. */
export interface Sourcing {
  /** The lane from the one warehouse that serves a retailer, else −1. */
  readonly source: Int32Array;
  /** The service time that a warehouse quotes. */
  readonly quote: Float64Array;
}

export interface ProductPlan extends Sourcing {
  /** By lane and the period of dispatch. */
  readonly shipped: Float64Array;
  /** By site and period. */
  readonly lost: Float64Array;
}

export type Plan = readonly ProductPlan[];
