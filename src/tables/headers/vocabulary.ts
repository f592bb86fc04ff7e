import { PIECES, takeUnits, tokensOf, type Stated } from '../units/stated.js';
import { RATE_WORDS, UNIT_WORDS } from '../units/time.js';

/** Each word, followed by the abbreviations and other words that mean the same in a header. */
const SYNONYMS = [
  'mean average avg avr ave expected',
  'standard std stnd',
  'deviation dev devn deviations',
  'sd stdev stddev stdv sigma',
  'quantity qty quant qnty quantities menge',
  'code no nr num number nbr id key ref reference identifier',
  'description desc descr',
  'location loc locn',
  'warehouse whse whs wh',
  'material matl mat',
  'component comp cmp',
  'assembly assy asm',
  'product prod',
  'manufacturing manufacture manufactured manuf produce mfg make production',
  'purchase purchasing purch procurement po',
  'delivery deliv deliver',
  'replenishment replen repl',
  'planned plnd pl',
  'transport transportation transit intransit shipping transfer travel',
  'supplier vendor',
  'customer cust',
  'demand dmd',
  'usage use used consumption',
  'sales sale sold',
  'forecast fcst',
  'service svc serv',
  'level lvl',
  'target goal desired',
  'current curr existing today present',
  'holding carrying carry hold',
  'minimum min',
  'maximum max',
  'moving mov',
  'destination dest',
  'source src origin',
  'order ord',
  'received receipt rcvd recd rcpt',
  'valid validity effective effectivity eff',
  'promised promise quoted committed',
  'currency ccy',
  'date dt',
  'posting pstng',
  'document doc',
  'transaction txn trans tran',
  'plant plnt',
  'template tmpl',
  'stock stk',
];
const SPELT_OUT = new Map([
  ['lt', 'lead time'],
  ['ss', 'safety stock'],
  ['sl', 'service level'],
  ['csl', 'service level'],
  ['gr', 'goods received'],
  ['uom', 'unit measure'],
  ['todays', 'current'],
]);
/** Words without synonyms that turn up in the plural, or run together as in `LEADTIME`. */
const PLAIN =
  'lead time cost price rate item part site stage unit safety review period fill scrap parent child name ' +
  'lane link line piece share factor value size lot from to per store inbound fixed added sku history';
const FILLERS = new Set(['of', 'the', 'in', 'for', 'per', 'by', 'a', 'an', 's', 'at']);

const CANONICAL = new Map(
  [...SYNONYMS, ...PLAIN.split(' ')].flatMap((line) => line.split(' ').map((word, _, [first]) => [word, first])),
);

const singular = (word: string): string | undefined => CANONICAL.get(word) ?? CANONICAL.get(word.replace(/s$/, ''));
const isKnown = (word: string): boolean =>
  singular(word) !== undefined || SPELT_OUT.has(word) || UNIT_WORDS.has(word) || RATE_WORDS.has(word);

/** The known words that one word consists of, the longest first. */
function split(word: string): string[] | undefined {
  if (isKnown(word)) return [word];
  for (let length = word.length - 2; length >= 2 && word.length <= 30; length--) {
    const rest = isKnown(word.slice(0, length)) ? split(word.slice(length)) : undefined;
    if (rest) return [word.slice(0, length), ...rest];
  }
  return undefined;
}

/** What a header says: its words in one spelling each, and its units. */
export interface Wording {
  readonly words: readonly string[];
  readonly stated: Stated;
}

export function wordingOf(text: string): Wording {
  const tokens = tokensOf(text.replace(/\bstd\.? of\b/i, 'sd')).flatMap(
    (token) => (token.length > 5 && split(token)) || token,
  );
  const { stated, rest } = takeUnits(tokens, false);
  const words = rest
    .filter((word) => !FILLERS.has(word))
    .map((word) => (PIECES.has(word) ? 'unit' : (SPELT_OUT.get(word) ?? singular(word) ?? word)))
    .join(' ')
    .replace(/(standard |st )?deviation/g, 'sd')
    // "Std cost" is a standard cost, but "Demand std" and "Std of lead time" are deviations.
    .replace(/(demand|sales|usage|time) standard$|^standard (?=demand|sales|usage)/, '$1 sd ');
  return { words: words.split(' ').filter(Boolean), stated };
}
