import { Random } from '../../src/inventory/random.js';
import type { Tables } from '../suite.js';

export interface Size {
  readonly plants: number;
  readonly dcs: number;
  readonly markets: number;
}

export const PAPER_SIZE: Size = { plants: 10, dcs: 50, markets: 100 };

/** What a recipe decides: each market's demand, and each lane's time and cost, by the positions of its ends. */
interface Recipe {
  demand(): [mean: number, deviation: number];
  inbound(plant: number, dc: number): [time: number, cost: number];
  outbound(dc: number, market: number): [time: number, cost: number];
}

/** The recipe of You and Grossmann's appendix A. */
export function appendixA(seed: number, size: Size = PAPER_SIZE): Tables {
  const random = new Random(seed);
  const lane = (time: number): [number, number] => [time, time * random.uniform(0.05, 0.1)];
  return tablesOf(random, size, {
    demand: () => [random.uniform(75, 150), random.uniform(0, 50)],
    inbound: () => lane(random.integer(3, 7)),
    outbound: () => lane(random.integer(2, 5)),
  });
}

/** Sites on a map: times follow distance to a hundredth of a day, and markets differ in size a hundredfold and more. */
export function onMap(seed: number, size: Size = PAPER_SIZE): Tables {
  const random = new Random(seed);
  const scatter = (length: number): number[][] => Array.from({ length }, () => [random.uniform(), random.uniform()]);
  const [plants, dcs, markets] = [size.plants, size.dcs, size.markets].map(scatter);
  const lane = ([x, y]: number[], [toX, toY]: number[], costPerDay: number): [number, number] => {
    const time = Math.round(50 + 800 * Math.hypot(toX - x, toY - y)) / 100;
    return [time, costPerDay * time];
  };
  return tablesOf(random, size, {
    demand: () => {
      const mean = 60 * Math.exp(random.normal(0, 1.2));
      return [mean, mean * random.uniform(0.2, 1)];
    },
    inbound: (plant, dc) => lane(plants[plant], dcs[dc], 0.1),
    outbound: (dc, market) => lane(dcs[dc], markets[market], 0.4),
  });
}

function tablesOf(random: Random, size: Size, recipe: Recipe): Tables {
  const names = (prefix: string, length: number): string[] => Array.from({ length }, (_, at) => `${prefix}${at + 1}`);
  const [plants, dcs, markets] = [names('P', size.plants), names('D', size.dcs), names('M', size.markets)];
  const stockCosts = (): number[] => [random.uniform(0.1, 1), random.uniform(0.1, 1)];
  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'design'],
      ['SafetyFactor', 1.96],
    ],
    Plants: [['Plant', 'ServiceTime'], ...plants.map((name) => [name, random.integer(7, 10)])],
    DCs: [
      ['DC', 'FixedCost', 'VariableCost', 'HoldingCost', 'PipelineCost'],
      ...dcs.map((name) => [name, random.uniform(150_000, 160_000), random.uniform(0.01, 0.1), ...stockCosts()]),
    ],
    Markets: [
      ['Market', 'DemandMean', 'DemandSD', 'HoldingCost', 'PipelineCost'],
      ...markets.map((name) => [name, ...recipe.demand(), ...stockCosts()]),
    ],
    Inbound: [
      ['Plant', 'DC', 'Time', 'Cost'],
      ...plants.flatMap((from, plant) => dcs.map((to, dc) => [from, to, ...recipe.inbound(plant, dc)])),
    ],
    Outbound: [
      ['DC', 'Market', 'Time', 'Cost'],
      ...dcs.flatMap((from, dc) => markets.map((to, market) => [from, to, ...recipe.outbound(dc, market)])),
    ],
  };
}
