import type { Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import { skipUnlisted } from '../read/reader-settings.js';
import type { Reading } from '../read/reading.js';
import type { Stray } from '../read/row-keys.js';
import { Refusal } from '../read/values.js';
import { count, listed } from '../words.js';
import type { Lines } from './lines.js';

/** The value of text such as `12` or `12.5`, as nearly all of millions of cells are. NaN for any other, `1.234` included. */
function plainNumber(text: string): number {
  let [digits, divisor] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = 10 * digits + digit;
      divisor *= 10;
    } else if (text[at] === '.' && divisor === 0 && at > 0) divisor = 1;
    else return NaN;
  }
  return text.length === 0 || text.length > 15 || divisor === 1000 ? NaN : digits / (divisor || 1);
}

/** The number in a cell of a series. A blank is NaN, and so is a cell that is refused. */
export function amountIn(
  reading: Reading,
  parameter: Parameter,
  cell: Cell | undefined,
  grid: Grid,
  place: () => Place,
): number {
  const plain = typeof cell === 'string' ? plainNumber(cell) : typeof cell === 'number' ? cell : NaN;
  if (plain >= 0 && plain < 1e15) return plain;
  const value = reading.value(parameter, cell, grid, place, { onUnit: () => undefined });
  if (value instanceof Refusal) reading.refuse(value, place());
  return typeof value === 'number' ? value : NaN;
}

export function addSeries(reading: Reading, parameter: Parameter, lines: Lines): void {
  reading.series.set(parameter, [...(reading.series.get(parameter) ?? []), lines]);
}

/** The lines whose key names nothing. Each such key is reported once, however many lines have it. */
export class Strays {
  private readonly found = new Map<string, { stray: Stray; place: Place; lines: number }>();

  constructor(private readonly reading: Reading) {}

  add(stray: Stray, place: () => Place): void {
    const key = stray.text || stray.message;
    if (!this.found.has(key)) this.found.set(key, { stray, place: place(), lines: 0 });
    this.found.get(key)!.lines++;
  }

  report(): void {
    const { findings, schema } = this.reading;
    const all = [...this.found.values()];
    const maySkip = schema.parameters.includes(skipUnlisted) && all.some(({ stray }) => stray.isUnlisted);
    const skipped = maySkip && this.reading.setting(skipUnlisted) ? all.filter(({ stray }) => stray.isUnlisted) : [];
    for (const { stray, place, lines } of all) {
      if (stray.isUnlisted && skipped.length > 0) continue;
      const others = lines > 1 ? ` The same holds for ${count(lines - 1, 'more line')}.` : '';
      const skip = stray.isUnlisted && maySkip ? ' To leave such lines out, set SkipUnlisted to TRUE in Settings.' : '';
      findings.fail(place, stray.message + others + skip);
    }
    if (skipped.length === 0) return;
    const lines = count(
      skipped.reduce((sum, one) => sum + one.lines, 0),
      'line',
    );
    const names = listed(
      skipped.map(({ stray }) => stray.text),
      'and',
      5,
    );
    findings.warn(skipped[0].place, `SkipUnlisted leaves out ${lines}, for ${names}.`);
  }
}
