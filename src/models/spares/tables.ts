import { amount, choice, flag, fraction, text } from '../../tables/declare.js';
import type { Dimension, List, Parameter, Schema } from '../../tables/declare.js';
import { CALLED } from '../../tables/headers/other-names.js';
import { serviceTarget } from '../../tables/safety-factor.js';

export const year: Dimension = { name: 'Year', plural: 'Years', ordered: true };
export const factory: Dimension = { name: 'Factory', ...CALLED.plant, plural: 'Factories' };
export const warehouse: Dimension = { name: 'Warehouse', ...CALLED.warehouse, plural: 'Warehouses' };
export const customer: Dimension = { name: 'Customer', plural: 'Customers' };
export const unit: Dimension = { name: 'Unit', plural: 'Units' };
export const criticality: Dimension = { name: 'Criticality', plural: 'Criticalities' };

const listOf = (dimension: Dimension, help: string): List => ({
  name: dimension.plural!,
  keys: [dimension],
  defines: [dimension],
  help,
});

export const years = listOf(year, 'The years of the plan, one row each.');
export const factories = listOf(factory, 'The factories that run today and those that could be opened.');
export const warehouses = listOf(warehouse, 'The warehouses that run today and those that could be opened.');
export const customers = listOf(customer, 'The plants at which units fail and must be replaced.');
export const units = listOf(unit, 'Standard units, the special units made from them, and tailor-made units.');
export const criticalities = listOf(criticality, 'The classes of urgency, and how long a customer waits in each.');

/** The columns that factories and warehouses have in common. */
export interface SiteColumns {
  readonly existing: Parameter<boolean>;
  readonly keepOpen: Parameter<boolean>;
  readonly capacity: Parameter<number | undefined>;
  readonly expansion: Parameter<number | undefined>;
  readonly openingCost: Parameter<number>;
  readonly fixedCost: Parameter<number>;
  readonly expansionCost: Parameter<number>;
  readonly closingCost: Parameter<number>;
}

function siteColumns(list: List, capacityUnit: string): SiteColumns {
  const named = (column: string, help: string): { name: string; column: string; list: List; help: string } => ({
    name: `${list.keys[0].name}${column}`,
    column,
    list,
    help,
  });
  const cost = (column: string, per: string, help: string): Parameter<number> =>
    amount({ ...named(column, help), default: 0, unit: per });
  const room = (column: string, help: string): Parameter<number | undefined> =>
    amount({ ...named(column, help), optional: true, unit: capacityUnit });
  return {
    existing: flag({ ...named('Existing', 'TRUE if it runs today. Any other may be opened, once.'), default: false }),
    keepOpen: flag({ ...named('KeepOpen', 'TRUE if it must be open in every year.'), default: false }),
    capacity: room('Capacity', 'What it has today, or opens with. Blank: one Expansion, or with none, no limit.'),
    expansion: room('Expansion', 'The most that one expansion adds, at most once a year. Blank: it cannot grow.'),
    openingCost: cost('OpeningCost', 'money', 'Paid in the year in which it opens.'),
    fixedCost: cost('FixedCost', 'money a year', 'Paid in each year in which it is open.'),
    expansionCost: cost('ExpansionCost', 'money', 'Paid for each expansion, whatever its size.'),
    closingCost: cost('ClosingCost', 'money', 'Paid in the first year in which it is closed. It never reopens.'),
  };
}

export const factoryColumns = siteColumns(factories, 'units a day, weighted by ProductionLoad');
export const warehouseColumns = siteColumns(warehouses, 'units held, weighted by Size');

export interface LaneTable {
  readonly list: List;
  readonly time: Parameter<number>;
  readonly cost: Parameter<number>;
}

function laneTable(list: List): LaneTable {
  const shared = { list, index: [...list.keys, unit] };
  return {
    list,
    time: amount({
      ...shared,
      name: `${list.name}Time`,
      column: 'Time',
      ...CALLED.laneTime,
      unit: 'days',
      help: 'Transport, handling on arrival and the review period.',
    }),
    cost: amount({
      ...shared,
      name: `${list.name}Cost`,
      column: 'Cost',
      ...CALLED.laneCost,
      unit: 'money a unit',
      help: 'Transport, one way.',
    }),
  };
}

export const inbound = laneTable({
  name: 'Inbound',
  keys: [factory, warehouse],
  help: 'The lanes from factories to warehouses. A lane that is not listed does not exist.',
});
export const outbound = laneTable({
  name: 'Outbound',
  keys: [warehouse, customer],
  help: 'The lanes from warehouses to customers, which a repair travels both ways.',
});
export const direct = laneTable({
  name: 'Direct',
  keys: [factory, customer],
  optional: true,
  help: 'The lanes from factories to customers, for tailor-made units.',
});

const DEMAND_INDEX = [customer, unit, criticality, year];

export const demand = amount({
  name: 'Demand',
  aliases: ['DemandMean'],
  index: DEMAND_INDEX,
  unit: 'units a day',
  blankMeans: 'no demand',
  help: 'The mean failure rate. Without a Year it holds in every year.',
});
export const demandSD = amount({
  name: 'DemandSD',
  also: CALLED.demandSD.also,
  deviationOf: 'Demand',
  index: DEMAND_INDEX,
  unit: 'units a day',
  optional: true,
  help: "The deviation of one day's demand. Blank: the root of the mean, as failures are Poisson.",
});
export const demandMultiple = amount({
  name: 'DemandMultiple',
  list: years,
  default: 1,
  help: "Multiplies the mean and the variance of that year's demand: 1.1 is 10% more.",
});
export const maxServiceTime = amount({
  name: 'MaxServiceTime',
  ...CALLED.promise,
  list: criticalities,
  index: [customer, unit, criticality],
  unit: 'days',
  help: 'The promised wait for a replacement. Stock at the customer covers any longer delivery.',
});

export const standardUnit = text({
  name: 'StandardUnit',
  list: units,
  optional: true,
  help: 'For a special unit, the standard unit that a warehouse adapts to make it.',
});
export const tailorMade = flag({
  name: 'TailorMade',
  list: units,
  index: [customer, unit],
  default: false,
  help: 'TRUE if it is built to order and goes straight from a factory to the customer.',
});
export const size = amount({
  name: 'Size',
  list: units,
  default: 1,
  help: 'The warehouse capacity that one unit takes.',
});
export const productionLoad = amount({
  name: 'ProductionLoad',
  list: units,
  default: 1,
  help: 'The factory capacity that one unit a day takes.',
});
export const repairShare = fraction({
  name: 'RepairShare',
  list: units,
  index: [customer, unit],
  default: 0,
  help: 'The share of failed units that can be repaired; 0 where the customer takes only new ones.',
});
export const lostSaleCost = amount({
  name: 'LostSaleCost',
  list: units,
  index: [customer, unit],
  default: 0,
  unit: 'money a unit',
  help: 'The cost of each unit of demand that the stock at the customer fails to cover.',
});

export const productionTime = amount({
  name: 'ProductionTime',
  index: [factory, unit],
  unit: 'days',
  blankMeans: 'not made there',
  help: 'The service time that a factory guarantees for a standard or tailor-made unit.',
});
export const productionCost = amount({
  name: 'ProductionCost',
  list: factories,
  index: [factory, unit],
  default: 0,
  unit: 'money a unit',
  help: 'The cost of making a new unit.',
});

const atWarehouse = { list: warehouses, index: [warehouse, unit] };
const atCustomer = { list: customers, index: [customer, unit] };
const holding = {
  column: 'HoldingCost',
  ...CALLED.holdingCost,
  unit: 'money a unit and year',
  help: 'The cost of holding safety stock.',
};
const pipeline = { column: 'PipelineCost', unit: 'money a unit and day', help: 'The cost of units on their way here.' };

export const handlingCost = amount({
  ...atWarehouse,
  name: 'HandlingCost',
  default: 0,
  unit: 'money a unit',
  help: 'The cost of passing a new unit through the warehouse.',
});
export const workshop = flag({
  ...atWarehouse,
  name: 'Workshop',
  default: false,
  help: 'TRUE if the warehouse can also repair units.',
});
export const repairCost = amount({
  ...atWarehouse,
  name: 'RepairCost',
  optional: true,
  unit: 'money a unit',
  help: 'The cost of one repair. A workshop needs it for each unit that it could repair.',
});
export const repairTime = amount({
  ...atWarehouse,
  name: 'RepairTime',
  default: 0,
  unit: 'days',
  help: 'How long a used unit takes up room in the workshop.',
});
export const warehouseHoldingCost = amount({ ...atWarehouse, ...holding, name: 'WarehouseHoldingCost' });
export const warehousePipelineCost = amount({ ...atWarehouse, ...pipeline, name: 'WarehousePipelineCost', default: 0 });
export const warehouseTarget = serviceTarget({ ...atWarehouse, prefix: 'Warehouse' });

export const customerHoldingCost = amount({ ...atCustomer, ...holding, name: 'CustomerHoldingCost' });
export const customerPipelineCost = amount({ ...atCustomer, ...pipeline, name: 'CustomerPipelineCost', default: 0 });
export const customerTarget = serviceTarget({ ...atCustomer, prefix: 'Customer' });
export const customerStock = choice(['allowed', 'never'], {
  ...atCustomer,
  name: 'CustomerStock',
  column: 'Stock',
  default: 'allowed',
  help: 'never: the customer holds no stock, so every delivery must come within the promised wait.',
});

/** For warehouses and customers that have no target of their own. */
export const commonTarget = serviceTarget();
export const discountRate = fraction({
  name: 'DiscountRate',
  aliases: ['InterestRate'],
  default: 0,
  unit: 'a year',
  help: 'The costs of the n-th year are divided by (1 + rate)ⁿ.',
});
export const daysPerYear = amount({
  name: 'DaysPerYear',
  ownUnit: true,
  default: 365,
  above: 0,
  max: 366,
  unit: 'days',
  help: 'Turns daily demand into yearly cost.',
});

const lanes = [inbound, outbound, direct];

export const schema: Schema = {
  mainTime: lanes[0].time,
  daysPerYear,
  lists: [years, factories, warehouses, customers, units, criticalities, ...lanes.map(({ list }) => list)],
  parameters: [
    ...[demand, demandSD, demandMultiple, maxServiceTime],
    ...[standardUnit, tailorMade, size, productionLoad, repairShare, lostSaleCost],
    ...[...Object.values(factoryColumns), productionTime, productionCost],
    ...[...Object.values(warehouseColumns), handlingCost, workshop, repairCost, repairTime],
    ...[warehouseHoldingCost, warehousePipelineCost, warehouseTarget.level, warehouseTarget.factor],
    ...[customerHoldingCost, customerPipelineCost, customerTarget.level, customerTarget.factor, customerStock],
    ...lanes.flatMap(({ time, cost }) => [time, cost]),
    ...[commonTarget.level, commonTarget.factor, discountRate, daysPerYear],
  ],
};
