import { Random } from '../../../src/inventory/random.js';

/** A case small enough for the brute force, with tight capacities and every option in some seed. */
export function randomCase(seed) {
  const random = new Random(seed);
  const chance = (probability) => random.uniform() < probability;
  const draw = (low, high) => Math.round(100 * random.uniform(low, high)) / 100;
  const often = (low, high) => (chance(0.85) ? draw(low, high) : 0);
  const labels = (prefix, count) => Array.from({ length: count }, (_, at) => `${prefix}${at}`);
  // Either two warehouses or two standard units, so that at most two stocks are ever held.
  const twoUnits = chance(0.4);
  const [factories, warehouses] = [labels('F', chance(0.8) ? 2 : 1), labels('W', twoUnits ? 1 : 2)];
  const [customers, years] = [labels('C', random.integer(2, 3)), labels('Y', random.pick([1, 2, 2, 3]))];
  const site = (room) => {
    const limits = chance(0.25)
      ? [null, null]
      : [draw(0.4 * room, 1.3 * room), chance(0.6) ? draw(0.2 * room, room) : null];
    return [chance(0.5), chance(0.1), ...limits, often(0, 300), often(0, 200), often(0, 150), often(0, 150)];
  };
  const SITE = [
    'Existing',
    'KeepOpen',
    'Capacity',
    'Expansion',
    'OpeningCost',
    'FixedCost',
    'ExpansionCost',
    'ClosingCost',
  ];
  const lanes = (keys, starts, ends, longest) => [
    [...keys, 'Time', 'Cost'],
    ...starts.flatMap((start, at) =>
      ends.filter(() => at === 0 || chance(0.85)).map((end) => [start, end, often(0, longest), often(0, 3)]),
    ),
  ];
  const orders = [
    ...customers.map((customer) => [customer, random.pick(twoUnits ? ['P', 'Q', 'S'] : ['P', 'S'])]),
    ['C0', 'S2'],
    ...(chance(0.5) ? [['C1', 'T']] : []),
  ];
  const demand = orders.flatMap((order) =>
    ['High', 'Low']
      .slice(chance(0.3) ? 0 : random.integer(0, 1))
      .flatMap((criticality) =>
        years.map((year, at) => [
          ...order,
          criticality,
          year,
          at ? often(0.2, 1.2) : draw(0.2, 1),
          chance(0.3) ? often(0, 2) : null,
        ]),
      ),
  );
  const repairShare = () => (chance(0.5) ? 0 : chance(0.2) ? 1 : draw(0.1, 0.9));
  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'spares'],
      ['DiscountRate', often(0, 0.3)],
      ['DaysPerYear', 20],
      ['Gap', 0],
    ],
    Years: [['Year'], ...years.map((year) => [year])],
    Criticalities: [
      ['Criticality', 'MaxServiceTime'],
      ['High', often(1, 5)],
      ['Low', draw(4, 12)],
    ],
    Factories: [
      ['Factory', ...SITE, 'ProductionCost'],
      ...factories.map((name) => [name, ...site(7 / factories.length), often(0, 8)]),
    ],
    Warehouses: [
      [
        'Warehouse',
        ...SITE,
        'HandlingCost',
        'HoldingCost',
        'PipelineCost',
        'SafetyFactor',
        'Workshop',
        'RepairCost',
        'RepairTime',
      ],
      ...warehouses.map((name) => [
        ...[name, ...site(twoUnits ? 22 : 13), often(0, 2), often(2, 25), often(0, 0.2), often(1, 2.5)],
        ...[chance(0.6), often(0, 8), often(0, 5)],
      ]),
    ],
    Customers: [
      ['Customer', 'HoldingCost', 'PipelineCost', 'SafetyFactor', 'Stock'],
      ...customers.map((name) => [
        name,
        often(5, 40),
        often(0, 0.3),
        often(1, 2.5),
        chance(0.15) ? 'never' : 'allowed',
      ]),
    ],
    Units: [
      ['Unit', 'StandardUnit', 'TailorMade', 'Size', 'ProductionLoad', 'RepairShare', 'LostSaleCost'],
      ...['P', 'Q', 'T'].map((name) => [
        name,
        null,
        name === 'T',
        often(0.5, 1.5),
        often(0.5, 1.5),
        repairShare(),
        often(0, 20),
      ]),
      ...['S', 'S2'].map((name) => [name, 'P', false, null, null, repairShare(), often(0, 20)]),
    ],
    ProductionTime: [
      ['Factory', 'P', 'Q', 'T'],
      ...factories.map((name, at) => [
        name,
        ...[10, 10, 4].map((longest) => (at === 0 || chance(0.85) ? often(0, longest) : null)),
      ]),
    ],
    Demand: [['Customer', 'Unit', 'Criticality', 'Year', 'Demand', 'DemandSD'], ...demand],
    Inbound: lanes(['Factory', 'Warehouse'], factories, warehouses, 3),
    Outbound: lanes(['Warehouse', 'Customer'], warehouses, customers, 4),
    Direct: lanes(['Factory', 'Customer'], factories, customers, 4),
  };
}
