/** One factory, one warehouse and one customer, with no choice to make until a test adds one. */
export const chain = (changes = {}) => ({
  Settings: [
    ['Setting', 'Value'],
    ['Model', 'spares'],
    ['SafetyFactor', 2],
    ['DaysPerYear', 100],
    ['Gap', 0],
  ],
  Years: [['Year'], [2030]],
  Criticalities: [
    ['Criticality', 'MaxServiceTime'],
    ['Urgent', 1],
  ],
  Factories: [
    ['Factory', 'Existing', 'ProductionCost'],
    ['Plant', true, 10],
  ],
  Warehouses: [
    ['Warehouse', 'Existing', 'HoldingCost'],
    ['Depot', true, 5],
  ],
  Customers: [
    ['Customer', 'HoldingCost'],
    ['Mill', 50],
  ],
  Units: [['Unit'], ['Motor']],
  ProductionTime: [
    ['Factory', 'Motor'],
    ['Plant', 7],
  ],
  Demand: [
    ['Customer', 'Unit', 'Urgent'],
    ['Mill', 'Motor', 4],
  ],
  Inbound: [
    ['Factory', 'Warehouse', 'Time', 'Cost'],
    ['Plant', 'Depot', 2, 1],
  ],
  Outbound: [
    ['Warehouse', 'Customer', 'Time', 'Cost'],
    ['Depot', 'Mill', 5, 2],
  ],
  ...changes,
});

const SITE = ['Existing', 'Capacity', 'Expansion', 'OpeningCost', 'FixedCost', 'ExpansionCost', 'ClosingCost'];

/** Two years in which each of the 18 costs is paid: the old sites are useless, and the new ones must grow. */
export const everyCost = () =>
  chain({
    Years: [
      ['Year', 'DemandMultiple'],
      [2030, 1],
      [2031, 4],
    ],
    Factories: [
      ['Factory', ...SITE, 'ProductionCost'],
      ['Old plant', true, null, null, null, 1000, null, 31, null],
      ['Plant', false, 5, 20, 100, 20, 40, null, 10],
    ],
    Warehouses: [
      ['Warehouse', ...SITE, 'HandlingCost', 'HoldingCost', 'PipelineCost', 'Workshop', 'RepairCost', 'RepairTime'],
      ['Old depot', true, null, null, null, 1000, null, 17, null, 5, null, false, null, null],
      ['Depot', false, 30, 100, 200, 30, 50, null, 3, 5, 0.1, true, 4, 3],
    ],
    Customers: [
      ['Customer', 'HoldingCost', 'PipelineCost'],
      ['Mill', 50, 0.2],
    ],
    Units: [
      ['Unit', 'StandardUnit', 'TailorMade', 'ProductionLoad', 'RepairShare', 'LostSaleCost'],
      ['Motor', null, false, null, 0.25, 30],
      ['Pump motor', 'Motor', false, null, null, null],
      ['Drive', null, true, 2, 0, 60],
    ],
    ProductionTime: [
      ['Factory', 'Motor', 'Drive'],
      ['Plant', 7, 13],
    ],
    Demand: [
      ['Customer', 'Unit', 'Urgent'],
      ['Mill', 'Pump motor', 4],
      ['Mill', 'Drive', 1],
    ],
    Direct: [
      ['Factory', 'Customer', 'Time', 'Cost'],
      ['Plant', 'Mill', 4, 6],
    ],
  });
