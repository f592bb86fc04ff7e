/** The codes that each sign may stand for. */
const SIGNS: Readonly<Record<string, string>> = {
  $: 'USD CAD AUD NZD SGD HKD MXN BRL TWD CLP ARS',
  '€': 'EUR',
  '£': 'GBP EGP',
  '¥': 'JPY CNY RMB',
  '₹': 'INR',
  '₩': 'KRW',
  '₽': 'RUB',
  '₪': 'ILS',
  '฿': 'THB',
  '₫': 'VND',
  '₱': 'PHP',
};

export const CURRENCY_CODES: readonly string[] = [
  ...Object.values(SIGNS).flatMap((codes) => codes.split(' ')),
  ...'CHF SEK NOK DKK PLN CZK HUF RON ZAR AED SAR MYR IDR'.split(' '),
];

const SPELT: Readonly<Record<string, string>> = {
  US$: 'USD',
  R$: 'BRL',
  C$: 'CAD',
  CA$: 'CAD',
  A$: 'AUD',
  AU$: 'AUD',
  RMB: 'CNY',
  EURO: 'EUR',
  EUROS: 'EUR',
  DOLLARS: '$',
};

/** A sign or a code in one spelling, or undefined if the word is neither. */
export function currencyCalled(word: string): string | undefined {
  const upper = word.toUpperCase();
  if (Object.hasOwn(SPELT, upper)) return SPELT[upper];
  return /^\p{Sc}$/u.test(upper) || CURRENCY_CODES.includes(upper) ? upper : undefined;
}

/** `$` may be `USD`, but it is never `¥`. */
export function mayBeSame(one: string, other: string): boolean {
  return one === other || !!SIGNS[one]?.includes(other) || !!SIGNS[other]?.includes(one);
}
