import type { Value } from '../../tables/grid.js';
import type { ExampleTable } from '../model.js';

const SITE = ['Existing', 'Capacity', 'Expansion', 'OpeningCost', 'FixedCost', 'ExpansionCost', 'ClosingCost'];
const CUSTOMERS = ['Mine', 'Pulp mill', 'Steelworks', 'Refinery', 'Wind farm', 'Port'];

/** One row for each pair of a start and an end, from a row of [days, cost] for each start. */
function lanes(keys: string[], ends: string[], starts: Record<string, [number, number][]>): Value[][] {
  const rows = Object.entries(starts).flatMap(([start, row]) => row.map((lane, end) => [start, ends[end], ...lane]));
  return [[...keys, 'Time', 'Cost'], ...rows];
}

/** Made-up figures, in the shape of the first example of Rodriguez et al., who print no data. */
// prettier-ignore
export function example(): ExampleTable[] {
  return [
    { name: 'Settings', rows: [
      ['Setting', 'Value'],
      ['Model', 'spares'],
      ['ServiceLevel', 0.975],
      ['DiscountRate', 0.08],
    ] },
    { name: 'Years', sheet: 'Horizon', title: 'The years, and the growth of demand', rows: [
      ['Year', 'DemandMultiple'],
      [2027, 1],
      [2028, 1.25],
      [2029, 1.6],
    ] },
    { name: 'Criticalities', sheet: 'Horizon', title: 'The longest wait for a replacement, in days', rows: [
      ['Criticality', 'MaxServiceTime'],
      ['Critical', 2],
      ['Routine', 10],
    ] },
    { name: 'Factories', sheet: 'Sites', title: 'Factories: capacity is in units a day', rows: [
      ['Factory', ...SITE, 'ProductionCost'],
      ['Home plant', true, 3, 1, null, 300_000, 150_000, 400_000, 900],
      ['Overseas plant', false, 4, 2, 500_000, 250_000, 150_000, 100_000, 750],
    ] },
    { name: 'Warehouses', sheet: 'Sites', title: 'Warehouses: capacity is in units held', rows: [
      ['Warehouse', ...SITE, 'HandlingCost', 'HoldingCost', 'PipelineCost', 'Workshop', 'RepairCost', 'RepairTime'],
      ['North', false, 45, 25, 60_000, 40_000, 15_000, 20_000, 20, 500, 1.2, true, 420, 10],
      ['Central', true, 60, 30, null, 150_000, 30_000, 40_000, 35, 650, 1.2, false, null, null],
      ['South', false, 50, 30, 80_000, 45_000, 15_000, 20_000, 20, 500, 1.2, true, 450, 8],
    ] },
    { name: 'Customers', sheet: 'Sites', title: 'Customers: holding cost is for a year, pipeline cost for a day', rows: [
      ['Customer', 'HoldingCost', 'PipelineCost', 'Stock'],
      ...CUSTOMERS.map((name) => [name, 900, 1.5, name === 'Wind farm' ? 'never' : 'allowed']),
    ] },
    { name: 'Units', sheet: 'Motors', title: 'Standard motors, the special ones made from them, and a tailor-made one', rows: [
      ['Unit', 'StandardUnit', 'TailorMade', 'Size', 'ProductionLoad', 'RepairShare', 'LostSaleCost'],
      ['Small motor', null, false, 1, 1, 0, 1500],
      ['Large motor', null, false, 2, 1.5, 0.4, 4000],
      ['Pump motor', 'Small motor', false, null, null, 0.3, 2500],
      ['Crane motor', 'Large motor', false, null, null, 0.5, 6000],
      ['Mill drive', null, true, 5, 4, 0.6, 20_000],
    ] },
    { name: 'ProductionTime', sheet: 'Motors', title: 'Days to make a unit; blank where it is not made', rows: [
      ['Factory', 'Small motor', 'Large motor', 'Mill drive'],
      ['Home plant', 10, 15, 45],
      ['Overseas plant', 14, 20, 60],
    ] },
    { name: 'Demand', title: 'Mean failures a day', rows: [
      ['Customer', 'Unit', 'Critical', 'Routine'],
      ['Mine', 'Large motor', 0.15, 0.2],
      ['Mine', 'Pump motor', 0.2, 0.25],
      ['Mine', 'Mill drive', 0.02, null],
      ['Pulp mill', 'Small motor', null, 0.4],
      ['Pulp mill', 'Pump motor', 0.25, 0.15],
      ['Steelworks', 'Large motor', 0.1, 0.15],
      ['Steelworks', 'Crane motor', 0.12, null],
      ['Steelworks', 'Mill drive', 0.03, 0.01],
      ['Refinery', 'Small motor', 0.1, 0.3],
      ['Refinery', 'Pump motor', 0.3, 0.2],
      ['Wind farm', 'Large motor', null, 0.2],
      ['Port', 'Small motor', null, 0.15],
      ['Port', 'Crane motor', 0.2, 0.1],
    ] },
    { name: 'Inbound', sheet: 'Lanes', title: 'From factories to warehouses: days, and cost a unit',
      rows: lanes(['Factory', 'Warehouse'], ['North', 'Central', 'South'], {
        'Home plant': [[3, 50], [1, 15], [3, 45]],
        'Overseas plant': [[12, 130], [10, 110], [8, 80]],
      }) },
    { name: 'Outbound', sheet: 'Lanes', title: 'From warehouses to customers',
      rows: lanes(['Warehouse', 'Customer'], CUSTOMERS, {
        North: [[1, 25], [1, 20], [2, 55], [4, 120], [4, 130], [5, 150]],
        Central: [[3, 90], [2.5, 70], [1, 20], [2, 50], [2.5, 65], [3, 85]],
        South: [[5, 160], [4.5, 140], [3, 75], [1, 25], [1.5, 30], [1, 15]],
      }) },
    { name: 'Direct', sheet: 'Lanes', title: 'From factories to customers, for tailor-made units',
      rows: lanes(['Factory', 'Customer'], ['Mine', 'Steelworks'], {
        'Home plant': [[4, 400], [2, 200]],
        'Overseas plant': [[14, 900], [11, 750]],
      }) },
  ];
}
