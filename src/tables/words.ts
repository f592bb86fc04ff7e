/** `money(10763.0935)` is `10,763.09`. The currency is the planner's own, so none is shown. */
export function money(value: number): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
}

/** A quantity or time for a sentence: at most four decimals, or three digits if it is smaller than that. */
export function figure(value: number): string {
  const digits = value !== 0 && Math.abs(value) < 0.01 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 4 };
  return value.toLocaleString('en-US', digits);
}

/** `percent(0.975)` is `97.5%`. */
export function percent(fraction: number, decimals = 2): string {
  return fraction.toLocaleString('en-US', {
    style: 'percent',
    maximumFractionDigits: fraction > 0.995 && fraction < 1 ? 3 : decimals,
  });
}

/** `count(3, 'site')` is `3 sites`. */
export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${number.toLocaleString('en-US')} ${number === 1 ? noun : plural}`;
}

/** `A, B and C`, cut short with `and 12 more` past `most`. */
export function listed(items: readonly string[], conjunction: 'and' | 'or' = 'and', most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}
