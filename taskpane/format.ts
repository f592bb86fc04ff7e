import type { Value } from '../src/tables/grid.js';
import type { Format } from '../src/tables/report.js';
import { figure, money, percent } from '../src/tables/words.js';

/** A result value as the pane shows it. */
export function show(value: Value | undefined, format: Format = 'number'): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string' || format === 'text') return String(value);
  if (format === 'percent') return percent(value);
  if (value !== 0 && Math.abs(value) < 0.01) return figure(value);
  return format === 'money' || (format === 'quantity' && Math.abs(value - Math.round(value)) > 1e-6)
    ? money(value)
    : figure(value);
}

/** `NetLeadTime` is `Net lead time`, and `DemandSD` is `Demand SD`. Anything but such a name is left as it is. */
export function spaced(name: string): string {
  if (!/^[A-Za-z]+$/.test(name)) return name;
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/([A-Z])([A-Z][a-z]{2})/g, '$1 $2')
    .replace(/ [A-Z](?=[a-z])/g, (initial) => initial.toLowerCase())
    .replace(/\b[Dd]c(?=s?\b)/g, 'DC');
}

/** A paper's symbol means little to a planner, so it follows its plain name: `DC holding cost (HD)`. */
export function plainName({ name, aliases }: { readonly name: string; readonly aliases?: readonly string[] }): string {
  return /^([A-Z\d]+|.)$/.test(name) && aliases?.[0] ? `${spaced(aliases[0])} (${name})` : spaced(name);
}

/** Cut to `most` characters, with an ellipsis. */
export function clipped(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

/** Only a gap of nothing shows as 0%. */
export function showGap(gap: number): string {
  return percent(gap > 1e-9 ? Math.max(gap, 1e-4) : 0);
}
