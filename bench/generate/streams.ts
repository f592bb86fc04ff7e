import { Random } from '../../src/inventory/random.js';
import type { Value } from '../../src/tables/grid.js';
import type { Tables } from '../suite.js';

export interface Shape {
  readonly parts: number;
  readonly finished: number;
  /** How many more users an input has on average, beyond its first. 0 gives trees. */
  readonly sharing: number;
  /** How much of its inputs' value a part takes on. The less it is, the dearer inputs are to stock by comparison. */
  readonly carried?: number;
}

/**
 * Each part goes into a random earlier one. Value builds up along the bill of materials, and no input's own
 * shortage cost pays for its stock, so that every choice depends on the parts around it.
 */
export function generateStreams({ parts, finished, sharing, carried = 1 }: Shape, seed: number): Tables {
  const random = new Random(seed);
  const inputs = Array.from({ length: parts }, () => new Set<number>());
  for (let part = finished; part < parts; part++) {
    do inputs[random.integer(0, Math.floor(part / 2))].add(part);
    while (random.uniform() < sharing / (1 + sharing));
  }
  const value: number[] = [];
  const rows: Value[][] = [];
  for (let part = parts - 1; part >= 0; part--) {
    value[part] = [...inputs[part]].reduce(
      (total, input) => total + (carried * value[input]) / (1 + sharing),
      random.uniform(20, 200),
    );
    const overage = value[part] * random.uniform(0.05, 0.15);
    for (const customer of part < finished ? ['ASSY', 'AFM'] : [null]) {
      const shortage = overage * (customer ? random.uniform(0.3, 3) : random.uniform(0.02, 0.3));
      const quantity = customer ? random.integer(2, 12) : random.integer(5, 60);
      rows.push([`P${part}`, customer, random.uniform(0.7, 0.99), quantity, shortage, overage]);
    }
  }
  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'streams'],
    ],
    Parts: [['Part', 'Customer', 'Performance', 'Quantity', 'ShortageCost', 'OverageCost'], ...rows],
    Bom: [['Part', 'Input'], ...inputs.flatMap((set, part) => [...set].map((input) => [`P${part}`, `P${input}`]))],
  };
}
