// What ERP systems and planners call the columns that several models have. See `OtherNames` for the notation.
import type { OtherNames } from '../declare.js';

const LEAD = 'lead|delivery|replenishment|purchase|manufacturing|processing|process|assembly|build|supply';
const PLANNED = 'planned|mean|standard|supplier|stage|item|house|inhouse|fixed|calculation|nominal|total|full';
const TRANSPORT = 'transport|lead|delivery|lane|link|ship|freight';
const DEMAND = 'demand|sales|usage';
const OF_DEMAND = 'quantity|customer|past|historical';
const SPREAD = 'sd|variability';
const ITEM = 'item|sku|material|part|product|article|matnr|artikel';
const PLACE = 'site|location|plant|warehouse|facility|store|branch|depot|dc|organization|organisation|org|werks|werk';
const END = `${PLACE}|${ITEM}|stage|node|ship|transport|code|name?`;

export const CALLED = {
  item: {
    also: [`${ITEM} code|variant|inventory|internal?`, 'stock|internal|default code'],
    perhaps: [`${ITEM} name code?`, 'code', 'row labels'],
  },
  site: {
    also: [`${PLACE} code|inventory|invent|stock|stocking?`, 'distribution center|centre code?'],
    perhaps: [`${PLACE} name|storage|ship|shipping|delivering|receiving`],
  },
  plant: { also: ['plant|factory|works name|code?'] },
  warehouse: { also: ['warehouse|depot|dc name|code?'] },
  market: { also: ['market|customer|region|zone name|code?'] },
  from: {
    also: [`from|source|supply|supplying|sending|issuing|upstream resupply|${END}`, 'predecessor|reswk'],
    perhaps: [`supplier|component|child|input ${END}`],
  },
  to: {
    also: [`to|destination|receiving|downstream|target ${END}`, 'successor'],
    perhaps: [`customer|parent|assembly|output ${END}`, `${PLACE} code?`],
  },
  parent: {
    also: [
      `parent|assembly|finished|father|header ${ITEM}|good|goods|bom|code?`,
      `${ITEM} bom|manufacturing|end|template|code?`,
      'bom code manufacturing?',
      'fg code?',
    ],
  },
  component: {
    also: [`component|child|input|ingredient|idnrk|member|raw ${ITEM}|bom|line|sub|code?`],
    perhaps: [`${ITEM} code?`],
  },

  time: {
    also: [`time|duration ${LEAD}|${PLANNED}?`, `@ ${LEAD} to|${PLANNED}?`, 'lieferzeit'],
    perhaps: ['@', 'delay manufacturing?'],
  },
  timeSD: {
    also: [`${SPREAD} time|duration|${LEAD} ${PLANNED}?`],
    perhaps: ['sd'],
  },
  laneTime: {
    also: [`time|duration ${TRANSPORT}|planned|mean|standard?`, `@ ${TRANSPORT} planned|mean?`],
    perhaps: ['@'],
  },
  laneCost: { also: [`cost|rate ${TRANSPORT}`] },
  demandMean: { also: [`mean ${DEMAND} ${OF_DEMAND}?`, 'adu'], perhaps: [`${DEMAND} rate|${OF_DEMAND}?`] },
  demandSD: {
    also: [`${SPREAD} ${DEMAND} ${OF_DEMAND}?`, 'sd forecast error?'],
    perhaps: ['sd', 'rmse forecast|error?', 'forecast error'],
  },
  unitCost: {
    also: [
      'cost standard|item|material|product|part|mean|moving|landed|purchase|last|direct|price|current|frozen|unit',
      'price standard|moving|purchase|valuation|supplier mean|last|item?',
      'valuation rate?',
      'purchase rate last?',
      'value unit item|inventory?',
      'stprs|verpr|cogs',
    ],
    perhaps: ['price item|mean?', 'cost', 'map'],
  },
  openingStock: {
    also: ['opening|initial|starting|beginning stock|inventory quantity?', 'on hand stock|inventory|quantity?'],
  },
  holdingCost: { also: ['holding|storage cost inventory|stock|item?'] },
  serviceLevel: {
    also: ['service level target|cycle|customer|required?', 'service target|cycle'],
    perhaps: ['service'],
  },
  safetyFactor: { also: ['z factor|score|value|safety|service', 'service|k factor safety?'], perhaps: ['z'] },
  safetyStock: {
    also: ['current safety|buffer stock quantity|level?', 'eisbe'],
    perhaps: ['safety|buffer stock quantity|level?'],
  },
  orderQuantity: {
    also: [
      'order|reorder|replenishment quantity|size fixed|standard|economic?',
      'lot|batch size|quantity fixed?',
      'eoq',
    ],
    perhaps: ['moq', 'minimum order quantity'],
  },
  usage: {
    also: [
      'quantity|usage|multiplier|coefficient component|bom|required|needed|parent|assembly|item|product|factor|member|consumed?',
      'unit parent|assembly|required|needed',
      'qpa',
    ],
  },
  scrap: { also: ['scrap|waste|wastage|loss|shrinkage component|rate|factor|process|share?'] },
  promise: {
    also: [
      'maximum service|wait|waiting|response time customer?',
      'promised lead|delivery|service|response time customer?',
      'customer lead time',
    ],
  },
} satisfies Record<string, OtherNames>;
