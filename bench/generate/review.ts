import { Random } from '../../src/inventory/random.js';
import type { Value } from '../../src/tables/grid.js';
import type { Tables } from '../suite.js';

/** Parts of 200 products, in all three zones. One in five has three durations in the quality report. */
export function generateReview(parts: number, seed: number): Tables {
  const random = new Random(seed);
  const rows: Value[][] = [];
  const holds: Value[][] = [];
  for (let at = 0; at < parts; at++) {
    const onTime = random.pick([null, 1, 1, random.uniform(), random.uniform(0.7, 1)]);
    const key = [`P${at}`, random.pick(['Procurement', 'Manufacturing', 'Assembly']), `F${random.integer(1, 200)}`];
    const stock = [random.integer(0, 80), random.uniform(0, 40), random.uniform(5, 5000)];
    rows.push([...key, ...stock, onTime, Math.min(1, random.uniform(0.6, 1.4)), onTime && random.integer(-2, 30)]);
    if (at % 5 === 0) for (const days of [2, 5, 9]) holds.push([`P${at}`, days, random.integer(1, 6)]);
  }
  const figures = ['CurrentSafetyStock', 'WeeklyDemand', 'StandardCost', 'OnTimeDelivery', 'FirstFillRate', 'Lateness'];
  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'review'],
    ],
    Parts: [['Part', 'Contributor', 'Product', ...figures], ...rows],
    QualityHolds: [['Part', 'Days', 'Frequency'], ...holds],
  };
}
