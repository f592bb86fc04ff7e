import { simulatePeriods } from '../../simulation/simulate.js';
import { amount, choice, flag, fraction, type Dimension, type List, type Parameter } from '../../tables/declare.js';
import type { Schema } from '../../tables/declare.js';
import { serviceTarget } from '../../tables/safety-factor.js';
import { seed } from '../settings.js';

export const product: Dimension = { name: 'Product', aliases: ['ProductFamily'], plural: 'Products' };
export const component: Dimension = { name: 'Component', aliases: ['ComponentFamily'], plural: 'Components' };
export const supplier: Dimension = { name: 'Supplier', plural: 'Suppliers' };
export const plant: Dimension = { name: 'Plant', aliases: ['ManufacturingSite'], plural: 'Plants' };
export const dc: Dimension = { name: 'DC', aliases: ['DistributionCenter', 'DistributionCentre'], plural: 'DCs' };
export const scenario: Dimension = { name: 'Scenario' };

const AT_DC = [product, dc];
const AT_PLANT = [product, plant];
const AT_SUPPLIER = [component, supplier];
const HOLDING = 'cost per unit and period';

export const dcHoldingCost = amount({
  name: 'HD',
  aliases: ['DcHoldingCost'],
  index: AT_DC,
  defines: AT_DC,
  blankMeans: 'not sold there',
  unit: HOLDING,
  help: 'Cost of holding a product at a DC.',
});
export const dcTime = amount({
  name: 'TK',
  aliases: ['DcTime'],
  index: AT_DC,
  unit: 'periods',
  help: 'Time that a DC takes to prepare a product.',
});
export const plantHoldingCost = amount({
  name: 'HJ',
  aliases: ['PlantHoldingCost'],
  index: AT_PLANT,
  defines: [plant],
  blankMeans: 'not made there',
  unit: HOLDING,
  help: 'Cost of holding a product at a plant.',
});
export const plantTime = amount({
  name: 'TJ',
  aliases: ['PlantTime'],
  index: AT_PLANT,
  unit: 'periods',
  help: 'Time that a plant takes to make a product.',
});
export const supplierHoldingCost = amount({
  name: 'HS',
  aliases: ['SupplierHoldingCost'],
  index: AT_SUPPLIER,
  defines: AT_SUPPLIER,
  blankMeans: 'not supplied there',
  unit: HOLDING,
  help: 'Cost of holding a component at a supplier.',
});
export const supplierTime = amount({
  name: 'TS',
  aliases: ['SupplierTime'],
  index: AT_SUPPLIER,
  unit: 'periods',
  help: 'Time that a supplier takes to make a component.',
});
export const supplyLane = amount({
  name: 'TSJ',
  aliases: ['SupplierToPlantTime'],
  index: [supplier, plant],
  blankMeans: 'not shipped there',
  unit: 'periods',
  help: 'Transport time from a supplier to a plant.',
});
export const deliveryLane = amount({
  name: 'TJK',
  aliases: ['PlantToDcTime'],
  index: [plant, dc],
  blankMeans: 'not shipped there',
  unit: 'periods',
  help: 'Transport time from a plant to a DC.',
});
export const usage = amount({
  name: 'RO',
  aliases: ['ComponentUsage'],
  index: [component, product],
  blankMeans: 'not used in it',
  unit: 'units',
  help: 'Units of a component in one unit of a product.',
});
export const demandSD = amount({
  name: 'Sigma',
  aliases: ['DemandSD'],
  index: [product, dc, scenario],
  unit: 'units per period',
  help: "Standard deviation of one period's demand for a product at a DC. It may differ by scenario.",
});
export const demandMean = amount({
  name: 'Mu',
  aliases: ['DemandMean'],
  index: AT_DC,
  optional: true,
  unit: 'units per period',
  help: 'Mean demand for a product at a DC. Only the simulation uses it.',
});
export const supplierInboundTime = amount({
  name: 'TIS',
  aliases: ['SupplierInboundTime'],
  index: AT_SUPPLIER,
  unit: 'periods',
  help: 'Time that a supplier waits for its own materials.',
});
export const customerServiceTime = amount({
  name: 'TOK',
  aliases: ['CustomerServiceTime'],
  index: AT_DC,
  unit: 'periods',
  help: 'Time that a DC promises its customers. 0 means from the shelf.',
});

export const commonTarget = serviceTarget();
export const dcTarget = serviceTarget({ index: AT_DC, prefix: 'Dc', symbol: 'LMDK' });
export const plantTarget = serviceTarget({ index: AT_PLANT, prefix: 'Plant', symbol: 'LMDJ' });
export const supplierTarget = serviceTarget({ index: AT_SUPPLIER, prefix: 'Supplier', symbol: 'LMDS' });

export type ShareTables = Readonly<Record<'fixed' | 'min' | 'max', Parameter<number | undefined>>>;

function shareTables(symbol: string, index: readonly Dimension[]): ShareTables {
  const [item, site] = index.map(({ name }) => name);
  const whose = `share of a ${item.toLowerCase()} that a ${site.toLowerCase()}`;
  const share = (prefix: string, help: string): Parameter<number | undefined> =>
    fraction({ name: `${prefix}${symbol}`, aliases: [`${prefix}${site}Share`], index, optional: true, help });
  return {
    fixed: share('', `Fixes the ${whose} provides. Leave it blank to have it chosen.`),
    min: share('Min', `The least ${whose} must provide.`),
    max: share('Max', `The largest ${whose} may provide. Below 100% it forces a second source.`),
  };
}

export const plantShares = shareTables('FJ', AT_PLANT);
export const supplierShares = shareTables('FS', AT_SUPPLIER);

export const scenarios: List = {
  name: 'Scenarios',
  keys: [scenario],
  defines: [scenario],
  optional: true,
  help: 'How variable demand might turn out to be. With this table the robust model is solved.',
};
export const probability = fraction({
  name: 'Probability',
  list: scenarios,
  help: 'The chance of the scenario. The chances sum to 1.',
});
export const sigmaMultiple = amount({
  name: 'SigmaMultiple',
  list: scenarios,
  optional: true,
  help: 'What Sigma is multiplied by in the scenario. Leave it out if Sigma is given by scenario.',
});
export const robust = flag({
  name: 'Robust',
  optional: true,
  help: 'FALSE sets the Scenarios table aside. Otherwise the robust model is solved whenever that table exists.',
});
export const robustStock = choice(['per-scenario', 'single'], {
  name: 'RobustStock',
  default: 'per-scenario',
  help: 'per-scenario is the thesis, with a stock for each scenario; single holds one stock for them all.',
});
export const spreadWeight = amount({
  name: 'Lambda',
  aliases: ['CostSpreadWeight'],
  default: 0,
  help: "Weight on the mean absolute deviation of the scenarios' costs.",
});
export const shortagePenalty = amount({
  name: 'Omega',
  aliases: ['ShortagePenalty'],
  optional: true,
  unit: HOLDING,
  help: "With RobustStock = single, the cost of each unit by which a stock is short of a scenario's need.",
});

export const SCHEMA: Schema = {
  lists: [scenarios],
  parameters: [
    ...[dcHoldingCost, dcTime, plantHoldingCost, plantTime, supplierHoldingCost, supplierTime],
    ...[supplyLane, deliveryLane, usage, demandSD, supplierInboundTime, customerServiceTime],
    ...[commonTarget, dcTarget, plantTarget, supplierTarget].flatMap(({ factor, level }) => [factor, level]),
    ...[plantShares, supplierShares].flatMap(({ fixed, min, max }) => [fixed, min, max]),
    ...[probability, sigmaMultiple, robust, robustStock, spreadWeight, shortagePenalty],
    ...[demandMean, simulatePeriods, seed],
  ],
};
