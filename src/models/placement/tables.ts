import { simulatePeriods } from '../../simulation/simulate.js';
import {
  amount,
  choice,
  flag,
  fraction,
  level,
  text,
  type Dimension,
  type List,
  type Schema,
} from '../../tables/declare.js';
import { serviceTarget } from '../../tables/safety-factor.js';
import { seed } from '../settings.js';

export const stage: Dimension = { name: 'Stage' };
const from: Dimension = { name: 'From', of: stage };
const to: Dimension = { name: 'To', of: stage };
const first: Dimension = { name: 'First', aliases: ['StageA', 'Stage1', 'From'], of: stage };
const second: Dimension = { name: 'Second', aliases: ['StageB', 'Stage2', 'To'], of: stage };
const period: Dimension = { name: 'Period', ordered: true };

export const stages: List = {
  name: 'Stages',
  keys: [stage],
  defines: [stage],
  help: 'One row for each step that could hold stock: a part bought, an item made, a product at a site.',
};
export const links: List = {
  name: 'Links',
  keys: [from, to],
  optional: true,
  help: 'One row for each stage that supplies another. The links may form no loop.',
};

const optional = { list: stages, optional: true } as const;

export const time = amount({
  name: 'Time',
  aliases: ['LeadTime'],
  list: stages,
  unit: 'periods',
  help: 'How long the stage takes once all its inputs are there.',
});
export const addedCost = amount({
  name: 'AddedCost',
  ...optional,
  unit: 'money per unit',
  help: "The cost that the stage adds to its inputs' cost. Give this or HoldingCost.",
});
export const holdingCost = amount({
  name: 'HoldingCost',
  ...optional,
  unit: 'money per unit held',
  help: 'The cost of holding one unit. Blank means HoldingRate times the cumulative cost.',
});
export const holdingRate = fraction({
  name: 'HoldingRate',
  index: [stage],
  optional: true,
  max: undefined,
  help: "The cost of holding a unit as a share of its cumulative cost, such as 25% for a year's holding.",
});
export const demandMean = amount({
  name: 'DemandMean',
  ...optional,
  unit: 'units per period',
  help: "The mean of the stage's own customers' demand. Needed for TimeSD, FillRate and Simulate.",
});
export const demandSD = amount({
  name: 'DemandSD',
  ...optional,
  unit: 'units per period',
  help: "The standard deviation of one period's demand. Blank where a stage only supplies other stages.",
});
export const target = serviceTarget({ list: stages });
export const maxServiceTime = amount({
  name: 'MaxServiceTime',
  ...optional,
  unit: 'periods',
  help: 'The longest that the stage may make its customers wait. Blank is 0 at a stage with demand, and free elsewhere.',
});
export const inboundTime = amount({
  name: 'InboundTime',
  list: stages,
  default: 0,
  unit: 'periods',
  help: 'The wait for inputs from outside the network.',
});
export const timeSD = amount({
  name: 'TimeSD',
  list: stages,
  default: 0,
  unit: 'periods',
  help: 'The standard deviation of Time. The stage holds stock to cover its own lateness.',
});
export const reviewPeriod = amount({
  name: 'ReviewPeriod',
  list: stages,
  default: 0,
  unit: 'periods',
  help: 'The time between orders. It is added to Time.',
});
export const fillRate = level({
  name: 'FillRate',
  ...optional,
  help: 'The share of demand to be met from stock, in place of a service level.',
});
export const orderQuantity = amount({
  name: 'OrderQuantity',
  ...optional,
  above: 0,
  unit: 'units',
  help: 'The usual order, for FillRate. Blank means the mean demand of one review period, or of one period without one.',
});
export const stock = choice(['allowed', 'never'], {
  name: 'Stock',
  list: stages,
  default: 'allowed',
  help: 'never marks a stage that cannot hold stock.',
});
export const fixedServiceTime = amount({
  name: 'FixedServiceTime',
  ...optional,
  unit: 'periods',
  help: 'A promise already made: the stage quotes exactly this.',
});
export const maxSafetyStock = amount({
  name: 'MaxSafetyStock',
  ...optional,
  unit: 'units',
  help: 'The most safety stock that the stage has room for.',
});
export const currentSafetyStock = amount({
  name: 'CurrentSafetyStock',
  ...optional,
  unit: 'units',
  help: "Today's safety stock, to show the saving.",
});

export const quantity = amount({
  name: 'Quantity',
  list: links,
  default: 1,
  unit: 'units per unit',
  help: 'Units of From in one unit of To.',
});
export const linkTime = amount({
  name: 'LinkTime',
  column: 'Time',
  list: links,
  default: 0,
  unit: 'periods',
  help: 'The time in transport.',
});
export const share = fraction({
  name: 'Share',
  list: links,
  default: 1,
  help: "This source's share of an item that is bought from several. A source with a share of 0 is not waited for.",
});
export const item = text({
  name: 'Item',
  list: links,
  optional: true,
  help: 'What is bought, where a stage splits more than one item between sources.',
});

export const correlation = amount({
  name: 'Correlations',
  column: 'Correlation',
  index: [first, second],
  optional: true,
  min: -1,
  max: 1,
  help: "The correlation of two stages' demands within one period. Pairs left out are independent.",
});
export const history = amount({
  name: 'History',
  aliases: ['Actual'],
  column: 'Demand',
  index: [stage, period],
  defines: [period],
  optional: true,
  unit: 'units',
  help: 'Past demand by period, in place of DemandMean and DemandSD. Enter 0 for a period without any.',
});
export const forecast = amount({
  name: 'Forecast',
  index: [stage, period],
  optional: true,
  unit: 'units',
  help: "What had been forecast, as a column of History or a table. With it, the deviation is that of the forecast's error.",
});

export const timeVariability = flag({
  name: 'TimeVariability',
  default: true,
  help: 'FALSE ignores TimeSD.',
});
export const goal = choice(['cost', 'frontier'], {
  name: 'Goal',
  default: 'cost',
  help: 'frontier adds the least cost at other service levels and at other promised times.',
});
export const promisedTime = amount({
  name: 'PromisedTime',
  optional: true,
  unit: 'periods',
  help: 'What if: replaces MaxServiceTime and FixedServiceTime at every stage with demand.',
});
export const promisedService = level({
  name: 'PromisedService',
  optional: true,
  help: 'What if: replaces every service level, safety factor and fill rate.',
});

export const schema: Schema = {
  lists: [stages, links],
  parameters: [
    time,
    addedCost,
    holdingCost,
    demandMean,
    demandSD,
    target.level,
    target.factor,
    maxServiceTime,
    inboundTime,
    timeSD,
    reviewPeriod,
    fillRate,
    orderQuantity,
    stock,
    fixedServiceTime,
    maxSafetyStock,
    currentSafetyStock,
    quantity,
    linkTime,
    share,
    item,
    correlation,
    history,
    forecast,
    holdingRate,
    timeVariability,
    goal,
    promisedTime,
    promisedService,
    simulatePeriods,
    seed,
  ],
};
