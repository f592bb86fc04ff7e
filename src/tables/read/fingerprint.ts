import type { Grid, Value } from '../grid.js';
import { textBeside } from '../number-format.js';
import { isBlank, isFormatted, labelOf, textOf } from './cells.js';

/** Sixteen hex digits that change when any cell of the tables does. It detects edits; it is no signature. */
export function fingerprintOf(grids: Iterable<Grid>, overrides: Readonly<Record<string, Value>>): string {
  let [low, high] = [0x811c9dc5, 0x2545f491];
  const mix = (code: number): void => {
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul((high ^ code) + (low >>> 15), 0x5bd1e995);
  };
  const mixText = (text: string): void => {
    for (let at = 0; at < text.length; at++) mix(text.charCodeAt(at));
    mix(-1);
  };
  for (const { name, rows, fault, more } of grids) {
    mixText(name + (fault ?? '') + (more?.digest ?? ''));
    rows.forEach((cells, row) =>
      cells.forEach((cell, column) => {
        if (isBlank(cell)) return;
        mix(row);
        mix(column);
        mixText(isFormatted(cell) && !/^\p{Sc}$/u.test(textBeside(cell)) ? labelOf(cell) + cell.number : textOf(cell));
      }),
    );
  }
  mixText(JSON.stringify(overrides));
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
