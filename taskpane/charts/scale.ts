import type { Format } from '../../src/tables/report.js';

export interface Scale {
  readonly ticks: readonly number[];
  /** The position of a value. */
  at(value: number): number;
  label(tick: number): string;
}

export function extent(values: readonly number[]): [low: number, high: number] {
  if (values.length === 0) return [0, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** An axis from `start` to `end` that covers the values and ends on round numbers. */
export function linearScale(values: readonly number[], start: number, end: number, format: Format): Scale {
  let [low, high] = extent(values);
  if (high - low <= 1e-9 * Math.abs(high)) [low, high] = [Math.min(0, low), high === 0 ? 1 : Math.max(0, high)];
  const rough = (high - low) / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  const style = format === 'percent' ? 'percent' : 'decimal';
  // Enough digits for neighbouring ticks to differ.
  const digits = String(Math.max(Math.abs(first), Math.abs(last)) * 5).length;
  const words = new Intl.NumberFormat('en-US', { style, notation: 'compact', maximumSignificantDigits: digits });
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, tick) => (first + tick) * step),
    at: (value) => start + ((value / step - first) / (last - first)) * (end - start),
    label: (tick) => words.format(tick),
  };
}
