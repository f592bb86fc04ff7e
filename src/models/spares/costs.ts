import { normalLoss } from '../../inventory/normal.js';

/** The 18 terms of (72), in its order. */
export const COST_KINDS = [
  'Opening warehouses',
  'Opening factories',
  'Running warehouses',
  'Running factories',
  'Expanding warehouses',
  'Expanding factories',
  'Closing warehouses',
  'Closing factories',
  'Handling',
  'Production',
  'Repair',
  'Transport from factories',
  'Transport from warehouses',
  'Pipeline stock to warehouses',
  'Pipeline stock to customers',
  'Safety stock',
  'Lost sales, standard and special',
  'Lost sales, tailor-made',
] as const;

export type Costs = Record<(typeof COST_KINDS)[number], number>;

export function noCosts(): Costs {
  return Object.fromEntries(COST_KINDS.map((kind) => [kind, 0])) as Costs;
}

export function totalOf(costs: Costs): number {
  return COST_KINDS.reduce((total, kind) => total + costs[kind], 0);
}

/** The expected shortage of one cycle in standard deviations: (2), or as published, Parker's estimate (3). */
export function shortageFactor(safetyFactor: number, published: boolean): number {
  return published ? 0.45 * Math.exp(-safetyFactor / 0.59) : normalLoss(safetyFactor);
}
