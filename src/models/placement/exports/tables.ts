import { amount, date, fraction } from '../../../tables/declare.js';
import { CALLED } from '../../../tables/headers/other-names.js';
import { bom, receipts } from '../lists.js';

const ofBom = { list: bom, incidental: true } as const;
export const bomQuantity = amount({
  name: 'BomQuantity',
  column: 'Quantity',
  ...CALLED.usage,
  ...ofBom,
  default: 1,
  unit: 'units per unit',
  help: 'Units of the component in one unit of the item. Repeated lines add up.',
});
export const bomScrap = fraction({
  name: 'BomScrap',
  column: 'Scrap',
  ...CALLED.scrap,
  ...ofBom,
  default: 0,
  help: 'The share of the component that is lost. The quantity is divided by 1 − Scrap.',
});
export const validFrom = date({
  name: 'ValidFrom',
  also: ['from|start|starting|begin valid|date?', 'valid date', 'datuv'],
  ...ofBom,
  optional: true,
  help: 'The first day on which the line counts.',
});
export const validTo = date({
  name: 'ValidTo',
  also: ['to|until|till|thru|through|end|ending|expiry|expiration|disable|inactive|obsolete valid|date?', 'datub'],
  ...ofBom,
  optional: true,
  help: 'The last day on which the line counts.',
});

const ofReceipt = { list: receipts, optional: true, incidental: true } as const;
export const ordered = date({
  name: 'Ordered',
  also: [
    'order|ordered|purchase|placed|release|released date|on',
    'purchase|order creation|created|issue date|on?',
    'bedat',
  ],
  perhaps: ['created|creation|document|start|issue|transaction date|on?'],
  ...ofReceipt,
  help: 'The day of the order.',
});
export const received = date({
  name: 'Received',
  also: [
    'received|receiving|arrival|arrived|delivered goods|product|actual|date|on?',
    'actual delivery date?',
    'grn|done date',
  ],
  perhaps: ['delivery|posting|end date', 'budat'],
  ...ofReceipt,
  help: 'The day on which it came in. A line without one is an open order, and is left out.',
});
export const receiptDays = amount({
  name: 'ReceiptDays',
  column: 'Days',
  also: ['time|duration lead|delivery|actual?', '@ lead|actual|taken|elapsed|to|delivery?'],
  ...ofReceipt,
  unit: 'days',
  help: 'The time from order to receipt, in place of the two dates.',
});

export const COLUMNS = [bomQuantity, bomScrap, validFrom, validTo, ordered, received, receiptDays];
