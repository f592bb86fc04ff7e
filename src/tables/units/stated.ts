import { currencyCalled } from './currency.js';
import { DAY, RATE_WORDS, UNIT_LETTERS, UNIT_WORDS, WORKING_DAY, type TimeUnit } from './time.js';

/** What a header, a cell or a number format says about the unit of a number. */
export interface Stated {
  /** `days` */
  readonly time?: TimeUnit;
  /** `per week`, `weekly` */
  readonly per?: TimeUnit;
  readonly currency?: string;
  /** The 100 of `per 100`. */
  readonly lot?: number;
  readonly percent?: boolean;
}

const LOTS = new Map([
  ...[1, 10, 100, 1000, 10_000].map((lot) => [String(lot), lot] as const),
  ['hundred', 100],
  ['thousand', 1000],
  ['dozen', 12],
]);
const BEFORE_RATE = new Set(['per', 'a', 'an', 'each', 'every', 'and', 'pro', 'par']);
const WORKING = new Set(['working', 'work', 'business', 'bus']);
/** They say nothing that a quantity or a price does not already mean. */
export const PIECES = new Set(['unit', 'units', 'pc', 'pcs', 'piece', 'pieces', 'ea', 'each']);
const IDLE = new Set(['in', 'per', 'a', 'and', 'calendar', 'cal', ...PIECES]);

/** `stdDev_Demand/wk` is `std dev demand per wk`. Signs of currency and `%` are words of their own. */
export function tokensOf(text: string): string[] {
  const spaced = text
    .normalize('NFKD')
    .replace(/\p{M}|\(s\)(?=\W|$)/gu, (found, at: number) => (at === 0 ? found : ''))
    .replace(/\bp\.\s?a\b\.?/gi, ' perannum ')
    .replace(/(\d)[,.' ](?=000\b)/g, '$1')
    .replace(/\bUoM\b/g, 'uom')
    .replace(/\bL\/T\b/gi, 'lt')
    .replace(/\bP\/N\b/gi, 'part no')
    .replace(/\bS\.D\b|σ/gi, ' sd ')
    .replace(/\bbi-(?=weekly)/gi, 'bi')
    .replace(/(\p{Ll})(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, '$1$2 ')
    .replaceAll('/', ' per ')
    .replaceAll('#', ' no ');
  return spaced.toLowerCase().match(/\b(?:us|ca?|au?|r)\$|\p{L}+|\d+|[%\p{Sc}]/gu) ?? [];
}

/** Takes the units out of some words. A lone letter counts only where a unit is `expected`. */
export function takeUnits(tokens: readonly string[], expected: boolean): { stated: Stated; rest: string[] } {
  const stated: { -readonly [Key in keyof Stated]: Stated[Key] } = {};
  const rest: string[] = [];
  for (const token of tokens) {
    let unit = UNIT_WORDS.get(token) ?? (expected || rest.at(-1) === 'per' ? UNIT_LETTERS.get(token) : undefined);
    if (unit === DAY && WORKING.has(rest.at(-1) ?? '')) {
      unit = WORKING_DAY;
      rest.pop();
    }
    if (unit && /^cal(endar)?$/.test(rest.at(-1) ?? '')) rest.pop();
    const currency = currencyCalled(token);
    if (unit && !stated.per && BEFORE_RATE.has(rest.at(-1) ?? '')) {
      stated.per = unit;
      rest.pop();
    } else if (unit && !stated.time) stated.time = unit;
    else if (RATE_WORDS.has(token) && !stated.per) stated.per = RATE_WORDS.get(token);
    else if (LOTS.has(token) && rest.at(-1) === 'per') stated.lot = LOTS.get(token);
    else if (currency) stated.currency = currency;
    else if (/^(%|percent|percentage|pct)$/.test(token)) stated.percent = true;
    else rest.push(token);
  }
  return { stated, rest };
}

/** The unit that a text consists of, such as `working days` or `€ per 100`. Undefined if it says anything else. */
export function unitOf(text: string): Stated | undefined {
  const tokens = text.length > 60 ? [] : tokensOf(text);
  const { stated, rest } = takeUnits(tokens, true);
  const saysSomething = rest.length < tokens.length || rest.some((word) => PIECES.has(word));
  return saysSomething && rest.every((word) => IDLE.has(word)) ? stated : undefined;
}

/** The unit of time that a text names, as `weeks` and `weekly` both do. */
export function timeUnitOf(text: string): TimeUnit | undefined {
  const stated = unitOf(text);
  return stated?.time ?? stated?.per;
}
