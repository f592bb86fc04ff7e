import { Random } from '../../src/inventory/random.js';
import type { Value } from '../../src/tables/grid.js';
import type { Tables } from '../suite.js';

export interface Shape {
  readonly products: number;
  readonly warehouses: number;
  readonly retailers: number;
  readonly periods: number;
}

interface Point {
  readonly name: string;
  readonly x: number;
  readonly y: number;
}

/**
 * The costs and opening stocks of Vicente et al. (2023) on a random map, with every lane present. Stores and lanes
 * are too small for the lots that the products would choose alone.
 */
export function generateDistribution(shape: Shape, seed: number): Tables {
  const random = new Random(seed);
  const place = (kind: string, many: number): Point[] =>
    Array.from({ length: many }, (_, at) => ({ name: `${kind} ${at + 1}`, x: random.uniform(), y: random.uniform() }));
  const [warehouses, retailers] = [place('Warehouse', shape.warehouses), place('Retailer', shape.retailers)];
  const periods = Array.from({ length: shape.periods }, (_, at) => at + 1);
  const [stock, demand]: Value[][][] = [[], []];
  const volume = retailers.map(() => 0);
  for (let at = 1; at <= shape.products; at++) {
    const [product, popularity] = [`Product ${at}`, random.uniform(0.6, 1.4)];
    retailers.forEach(({ name }, retailer) => {
      const mean = popularity * random.uniform(5, 12);
      const deviation = mean * random.uniform(0.3, 0.6);
      volume[retailer] += mean;
      stock.push([product, name, Math.round(mean * random.uniform(1, 2.2)), deviation]);
      demand.push([product, name, ...periods.map(() => Math.max(0, Math.round(random.normal(mean, deviation))))]);
    });
    const served = (8.5 * popularity * shape.retailers) / shape.warehouses;
    for (const { name } of warehouses) stock.push([product, name, Math.round(served * random.uniform(0.6, 1.8)), null]);
  }

  const share = volume.reduce((total, own) => total + own) / shape.warehouses;
  const lanes: Value[][] = warehouses.map(({ name }) => {
    return ['Central', name, random.integer(1, 2), random.uniform(0.2, 0.55), 0.3, Math.round(1.5 * share)];
  });
  const join = (from: Point, to: Point, transit: number, maxLoad: number, time: (distance: number) => number): void => {
    const distance = Math.hypot(from.x - to.x, from.y - to.y);
    if (from !== to)
      lanes.push([from.name, to.name, time(distance), 0.1 + 0.7 * distance, transit, Math.round(maxLoad)]);
  };
  for (const from of warehouses) {
    for (const to of warehouses) join(from, to, 0.3, share, () => 1);
    retailers.forEach((to, at) =>
      join(from, to, 0.9, 1.8 * volume[at], (distance) => (distance < 0.12 ? 0 : distance < 0.6 ? 1 : 2)),
    );
  }
  for (const from of retailers) retailers.forEach((to, at) => join(from, to, 0.9, volume[at], () => 1));
  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'distribution'],
      ['SafetyFactor', 1.96],
      ['OrderCost', 20],
      ['LostSaleCost', 25],
    ],
    Sites: [
      ['Site', 'Role', 'HoldingCost', 'StorageCapacity', 'ServiceTime'],
      ['Central', 'central', null, null, 1],
      ...warehouses.map(({ name }) => [name, 'warehouse', 0.2, Math.round(1.5 * share), null]),
      ...retailers.map(({ name }, at) => [name, 'retailer', 0.6, Math.round(0.9 * volume[at]), 0]),
    ],
    Lanes: [['From', 'To', 'Time', 'Cost', 'TransitHoldingCost', 'MaxLoad'], ...lanes],
    Stock: [['Product', 'Site', 'InitialStock', 'DemandSD'], ...stock],
    Demand: [['Product', 'Site', ...periods], ...demand],
  };
}
