import { amount, fraction, whole, type Dimension, type List, type Schema } from '../../tables/declare.js';
import { CALLED } from '../../tables/headers/other-names.js';

const part: Dimension = { name: 'Part', aliases: ['PartCode'], ...CALLED.item };
const contributor: Dimension = { name: 'Contributor', aliases: ['Entity'], mayBeBlank: true };
export const product: Dimension = { name: 'Product', mayBeBlank: true };

export const parts: List = {
  name: 'Parts',
  keys: [part, contributor, product],
  defines: [part, contributor, product],
  help: 'One row for each stock. Contributor (who holds it) and Product (what it goes into) may be blank.',
};

export const qualityHolds: List = {
  name: 'QualityHolds',
  aliases: ['QualityReport'],
  keys: [part, { name: 'Days', aliases: ['Duration'] }, { name: 'Lot', mayBeBlank: true }],
  optional: true,
  help: 'How many days parts were held for quality last year: a row for each duration, or for each lot.',
};

const products: List = {
  name: 'Products',
  keys: [product],
  optional: true,
  help: 'The finished products, to set their safety stock against their sales.',
};

export const currentStock = amount({
  name: 'CurrentSafetyStock',
  ...CALLED.safetyStock,
  aliases: ['SafetyStock'],
  list: parts,
  unit: 'pieces',
  help: "Today's safety stock.",
});

export const weeklyDemand = amount({
  name: 'WeeklyDemand',
  also: ['@ demand|usage|sales mean|quantity?'],
  perhaps: CALLED.demandMean.also,
  list: parts,
  unit: 'pieces per week',
  help: 'Average demand in a week of seven days.',
});

export const standardCost = amount({
  name: 'StandardCost',
  ...CALLED.unitCost,
  aliases: ['UnitCost'],
  list: parts,
  unit: 'money per piece',
  help: 'The value of one piece.',
});

export const onTimeDelivery = fraction({
  name: 'OnTimeDelivery',
  aliases: ['OTD'],
  list: parts,
  blankMeans: 'there was no delivery in the window',
  help: 'Share of deliveries that were on time, over the last six months.',
});

export const firstFillRate = fraction({
  name: 'FirstFillRate',
  aliases: ['FFR'],
  list: parts,
  optional: true,
  help: 'Share of requirements met when first due, safety stock included. Without it nothing is marked to investigate.',
});

export const lateness = amount({
  name: 'Lateness',
  aliases: ['LengthOfLateness'],
  also: ['@ late mean?'],
  list: parts,
  min: -Infinity,
  optional: true,
  unit: 'days',
  help: 'How late deliveries come; negative if early. Needed where on-time delivery is below 100%.',
});

export const qualityDays = amount({
  name: 'QualityHoldDays',
  list: parts,
  default: 0,
  unit: 'days',
  help: 'How long a quality hold usually lasts, for a part that is not in QualityHolds.',
});

export const frequency = whole({
  name: 'Frequency',
  list: qualityHolds,
  default: 1,
  help: 'How many holds lasted this long.',
});

export const sales = amount({
  name: 'Sales',
  list: products,
  optional: true,
  unit: 'money',
  help: "The product's sales over the last year.",
});

export const schema: Schema = {
  lists: [parts, qualityHolds, products],
  parameters: [
    currentStock,
    weeklyDemand,
    standardCost,
    onTimeDelivery,
    firstFillRate,
    lateness,
    qualityDays,
    frequency,
    sales,
  ],
};
