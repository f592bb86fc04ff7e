import type { Cell } from '../tables/grid.js';

/** Quoted text, escaped and padding characters, and colours, conditions and locales in brackets. */
const LITERALS = /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General|E[+-]/gi;

/** A number as its Excel format shows it: a date or clock time, a percentage, or just a number. */
export function numberCell(value: number, format: string): Cell {
  if (format === 'General') return value;
  const codes = format.replace(LITERALS, '');
  if (/[dmyhs]/i.test(codes)) return { serial: value };
  return codes.includes('%') ? { fraction: value } : value;
}
