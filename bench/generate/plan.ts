import { Random } from '../../src/inventory/random.js';
import type { Cell } from '../../src/tables/grid.js';
import type { Tables } from '../suite.js';

export type PlanSize = Readonly<Record<'Product' | 'Component' | 'Supplier' | 'Plant' | 'DC' | 'Period', number>>;
type Key = keyof PlanSize;

/**
 * A network with every lane open, and costs and times drawn from the ranges of Alfaify's tables 6.1–6.16.
 * Demand has a season, and capacity and storage are set so that they bind at its peak.
 */
export function generatePlan(size: PlanSize, seed: number): Tables {
  const random = new Random(seed);
  const tenths = (low: number, high: number) => (): number => Math.round(10 * random.uniform(low, high)) / 10;
  const positions = (key: Key): number[] => Array.from({ length: size[key] }, (_, at) => at);
  const table = (name: string, keys: Key[], value: (...at: number[]) => number): Record<string, Cell[][]> => {
    const indices = keys.reduce<number[][]>(
      (heads, key) => heads.flatMap((head) => positions(key).map((at) => [...head, at])),
      [[]],
    );
    const rows = indices.map((index) => [...index.map((at, key) => `${keys[key]} ${at + 1}`), value(...index)]);
    return { [name]: [[...keys, name], ...rows] };
  };

  const lengths = positions('Period').map((period) => 2 ** Math.floor((3 * period) / size.Period));
  const season = (period: number): number =>
    1 + 0.15 * Math.sin((2 * Math.PI * (period - size.Period / 3)) / size.Period);
  const demand = (_: number, __: number, period: number): number =>
    Math.round(Math.max(0, random.normal(90 * season(period), 10)) * lengths[period]);
  // Every component is used, and a product has about eight.
  const usage = positions('Component').map((component) =>
    positions('Product').map((product) =>
      component % size.Product === product || random.uniform() < 5.5 / size.Component ? random.integer(1, 4) : 0,
    ),
  );
  const products = 90 * size.Product * size.DC;
  const components = 90 * size.DC * usage.flat().reduce((sum, units) => sum + units);
  const around = (mean: number) => (): number => Math.round(mean * random.uniform(0.85, 1.15));
  const [plantTime, supplierTime] = [(2.3 * products) / size.Plant, (2.1 * components) / size.Supplier];
  return {
    Settings: [
      ['Setting', 'Value'],
      ...Object.entries({ Model: 'plan', SafetyFactor: 1.96, TIS: 0.1, TOK: 1, TK: 1, LB: 50, UC: 1000, UT: 500 }),
    ],
    ...table('N', ['Period'], (period) => lengths[period]),
    ...table('D', ['Product', 'DC', 'Period'], demand),
    ...table('RO', ['Component', 'Product'], (component, product) => usage[component][product]),
    ...table('CC', ['Component', 'Supplier'], tenths(1, 4)),
    ...table('HS', ['Component', 'Supplier'], tenths(1, 1.7)),
    ...table('TS', ['Component', 'Supplier'], tenths(1, 3)),
    ...table('PC', ['Product', 'Plant'], tenths(20, 65)),
    ...table('HJ', ['Product', 'Plant'], tenths(10, 23)),
    ...table('TJ', ['Product', 'Plant'], tenths(1, 3.5)),
    ...table('UB', ['Product', 'Plant'], around(1.2 * 90 * size.DC * lengths.at(-1)!)),
    ...table('HD', ['Product', 'DC'], tenths(10, 24)),
    ...table('TSS', ['Component', 'Supplier', 'Plant'], tenths(1, 3.5)),
    ...table('TSD', ['Product', 'Plant', 'DC'], tenths(3, 12)),
    ...table('TSJ', ['Supplier', 'Plant'], tenths(1, 3)),
    ...table('TJK', ['Plant', 'DC'], tenths(1, 3)),
    ...table('ALPHA', ['Product'], tenths(1, 2.2)),
    ...table('SA', ['Supplier'], around(1.2 * supplierTime)),
    ...table('SOT', ['Supplier'], around(0.06 * supplierTime)),
    ...table('CSOT', ['Supplier'], tenths(4.4, 6.4)),
    ...table('PA', ['Plant'], around(1.2 * plantTime)),
    ...table('MOT', ['Plant'], around(0.12 * plantTime)),
    ...table('CMOT', ['Plant'], tenths(5.6, 6.4)),
    ...table('SSA', ['Supplier'], around((0.12 * components) / size.Supplier)),
    ...table('JSA', ['Plant'], around(products / size.Plant)),
    ...table('KSA', ['DC'], around((1.2 * products) / size.DC)),
  };
}
