import { Random } from '../../src/inventory/random.js';
import type { Value } from '../../src/tables/grid.js';

export interface SparesSize {
  readonly factories: number;
  readonly existingFactories: number;
  readonly warehouses: number;
  readonly existingWarehouses: number;
  /** The last warehouses are the workshops. */
  readonly workshops: number;
  readonly customers: number;
  readonly standardUnits: number;
  readonly specialUnits: number;
  readonly tailorMadeUnits: number;
  readonly years: number;
}

/** The three examples of Rodriguez et al., and the third with each of its 50 motors stocked on its own. */
// prettier-ignore
export const SPARES_SIZES = {
  small: { factories: 2, existingFactories: 1, warehouses: 3, existingWarehouses: 0, workshops: 3, customers: 6, standardUnits: 3, specialUnits: 3, tailorMadeUnits: 1, years: 3 },
  medium: { factories: 4, existingFactories: 4, warehouses: 10, existingWarehouses: 3, workshops: 8, customers: 20, standardUnits: 5, specialUnits: 10, tailorMadeUnits: 1, years: 5 },
  motors: { factories: 7, existingFactories: 7, warehouses: 5, existingWarehouses: 1, workshops: 3, customers: 27, standardUnits: 5, specialUnits: 45, tailorMadeUnits: 5, years: 5 },
  unpooled: { factories: 7, existingFactories: 7, warehouses: 5, existingWarehouses: 1, workshops: 3, customers: 27, standardUnits: 50, specialUnits: 50, tailorMadeUnits: 0, years: 5 },
} satisfies Record<string, SparesSize>;

const PROMISES = { Critical: 1, Urgent: 4, Routine: 15 };
const SITE = ['Existing', 'Capacity', 'Expansion', 'OpeningCost', 'FixedCost', 'ExpansionCost', 'ClosingCost'];

interface Place {
  readonly name: string;
  readonly x: number;
  readonly y: number;
}

/** A case in which capacity binds, cheap factories are slow, and stock and lost sales are a large part of the cost. */
export function generateSpares(size: SparesSize, seed: number): Record<string, Value[][]> {
  const random = new Random(seed);
  const draw = (low: number, high: number): number => Number(random.uniform(low, high).toPrecision(3));
  const names = (prefix: string, count: number): string[] =>
    Array.from({ length: count }, (_, at) => `${prefix}${at + 1}`);
  const places = (prefix: string, count: number, reach: number): Place[] =>
    names(prefix, count).map((name) => ({ name, x: draw(-reach, reach), y: draw(-reach, reach) }));
  const factories = places('F', size.factories, 3);
  const warehouses = places('W', size.warehouses, 0.8);
  const customers = places('C', size.customers, 1);
  const [standards, specials] = [names('P', size.standardUnits), names('S', size.specialUnits)];
  const tailored = names('T', size.tailorMadeUnits);
  const years = Array.from({ length: size.years }, (_, year) => 2027 + year);

  // Each customer fails at a rate of its own, spread over some of the units, and grows at a rate of its own.
  const demand: Value[][] = [];
  let daily = 0;
  for (const { name } of customers) {
    const [rate, growth] = [draw(0.3, 2), draw(0, 0.25)];
    const ordered = [...specials, ...tailored].filter((_, at) => at === 0 || random.uniform() < 0.6);
    for (const unit of ordered) {
      for (const criticality of random.shuffled(Object.keys(PROMISES)).slice(0, 2)) {
        const mean = (draw(0.2, 1.8) * rate * (tailored.includes(unit) ? 0.2 : 1)) / (2 * ordered.length);
        daily += mean;
        demand.push([
          name,
          unit,
          criticality,
          ...years.map((_, year) => Number((mean * (1 + growth) ** year).toPrecision(3))),
        ]);
      }
    }
  }
  const yearly = daily * 365;

  const site = (existing: boolean, capacity: number, fixedCost: number): Value[] => {
    const scale = draw(0.7, 1.3);
    const cost = (share: number): number => Math.round(fixedCost * scale * share * draw(0.8, 1.2));
    const room = (share: number): number => Number((capacity * scale * share).toPrecision(3));
    return [existing, room(1), room(0.5), existing ? null : cost(1.5), cost(1), cost(0.6), cost(0.5)];
  };
  const lanes = (keys: string[], starts: Place[], ends: Place[], days: number, rate: number): Value[][] => [
    [...keys, 'Time', 'Cost'],
    ...starts.flatMap((start) =>
      ends.map((end) => {
        const distance = Math.hypot(start.x - end.x, start.y - end.y);
        return [start.name, end.name, Math.round(10 * (0.5 + days * distance)) / 10, Math.round(5 + rate * distance)];
      }),
    ),
  ];
  const remoteness = ({ x, y }: Place): number => Math.hypot(x, y) / 4;
  const made = [...standards, ...tailored];
  const unit = (name: string, standard: string | null, scale: number): Value[] => [
    ...[name, standard, tailored.includes(name)],
    ...(standard ? [null, null] : [draw(0.6, 1.6) * scale, draw(0.7, 1.4) * scale]),
    standards.includes(name) ? null : draw(1000, 4000) * scale,
  ];

  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'spares'],
      ['ServiceLevel', 0.975],
      ['DiscountRate', 0.08],
    ],
    Years: [['Year'], ...years.map((year) => [year])],
    Criticalities: [['Criticality', 'MaxServiceTime'], ...Object.entries(PROMISES)],
    Factories: [
      ['Factory', ...SITE, 'ProductionCost'],
      ...factories.map((place, at) => [
        place.name,
        ...site(at < size.existingFactories, (1.5 * daily) / size.factories, (150 * yearly) / size.factories),
        Math.round(draw(380, 440) - 200 * remoteness(place)),
      ]),
    ],
    Warehouses: [
      ['Warehouse', ...SITE, 'HandlingCost', 'HoldingCost', 'PipelineCost', 'Workshop', 'RepairCost', 'RepairTime'],
      ...warehouses.map(({ name }, at) => [
        name,
        ...site(at < size.existingWarehouses, 3 * daily + 4 * Math.sqrt(daily * size.standardUnits), 15 * yearly),
        ...[draw(10, 30), draw(500, 900), draw(1, 2)],
        ...(at >= size.warehouses - size.workshops ? [true, draw(200, 320), draw(5, 12)] : [false, null, null]),
      ]),
    ],
    Customers: [
      ['Customer', 'HoldingCost', 'PipelineCost'],
      ...customers.map(({ name }) => [name, draw(600, 1400), draw(1, 3)]),
    ],
    Units: [
      ['Unit', 'StandardUnit', 'TailorMade', 'Size', 'ProductionLoad', 'LostSaleCost'],
      ...standards.map((name) => unit(name, null, 1)),
      ...specials.map((name, at) => unit(name, standards[at % standards.length], 1)),
      ...tailored.map((name) => unit(name, null, 3)),
    ],
    RepairShare: [
      ['Customer', ...specials, ...tailored],
      ...customers.map(({ name }) => [
        name,
        ...[...specials, ...tailored].map(() => (random.uniform() < 0.7 ? draw(0.2, 0.6) : 0)),
      ]),
    ],
    ProductionTime: [
      ['Factory', ...made],
      ...factories.map(({ name }) => [
        name,
        ...made.map((each) => random.integer(8, 30) * (tailored.includes(each) ? 2 : 1)),
      ]),
    ],
    Demand: [['Customer', 'Unit', 'Criticality', ...years], ...demand],
    Inbound: lanes(['Factory', 'Warehouse'], factories, warehouses, 2.5, 20),
    Outbound: lanes(['Warehouse', 'Customer'], warehouses, customers, 2.5, 90),
    ...(tailored.length > 0 && { Direct: lanes(['Factory', 'Customer'], factories, customers, 3, 80) }),
  };
}
