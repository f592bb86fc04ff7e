// Writes one long list of placement stages, with seven columns: long-tables.js PATH ROWS
import { Random } from '../../src/inventory/random.js';
import type { Value } from '../../src/tables/grid.js';
import { createInput } from '../../src/workbook/open.js';

const [path, count] = process.argv.slice(2);
const random = new Random(1);
const header = ['Stage', 'Time', 'HoldingCost', 'DemandMean', 'DemandSD', 'ServiceLevel', 'MaxServiceTime'];
const cents = (low: number, high: number): number => random.integer(100 * low, 100 * high) / 100;
const rows = Array.from({ length: Number(count) }, (_, at): Value[] => {
  return [`Part ${at}`, cents(1, 30), cents(1, 500), cents(10, 900), cents(1, 90), 0.95, random.integer(0, 3)];
});
const block = { name: 'Stages', top: 0, left: 0, rows: [header, ...rows], formats: header.map(() => 'General') };
const settings = {
  ...block,
  name: 'Settings',
  rows: [
    ['Setting', 'Value'],
    ['Model', 'placement'],
  ],
  formats: ['@', '@'],
};
await createInput(
  path,
  [block, settings].map((one) => ({ name: one.name, widths: [14], captions: [], blocks: [one], charts: [] })),
);
