import type { Place } from '../diagnostics.js';
import type { Cell } from '../grid.js';
import type { Assignment } from '../headers/assign.js';
import { quoted } from '../names.js';
import { placeIn, textOf } from '../read/cells.js';
import type { Reading } from '../read/reading.js';
import { PIECES } from '../units/stated.js';
import { count } from '../words.js';

const NO_DEMAND = /cancel|reject|void|delet|draft|quot|storn/i;

/** Watches the columns of text that can make a sum of order lines wrong: their status, and their unit of measure. */
export class LineChecks {
  private readonly status: number | undefined;
  private readonly unit: number | undefined;
  private readonly units = new Map<string, string>();
  private void?: { readonly place: Place; readonly text: string; lines: number };
  private isMixed = false;

  constructor(
    private readonly reading: Reading,
    private readonly assignment: Assignment,
  ) {
    const headed = (shape: RegExp): number | undefined =>
      assignment.free.find((column) => shape.test(assignment.found.headers[column].words.join(' ')));
    this.status = headed(/\b(status|state)\b/);
    this.unit = headed(/^(sales |base |order )?(unit( measure)?( code)?|meins|vrkme)$/);
  }

  see(key: string, cells: readonly Cell[], row: number): void {
    const { status, unit } = this;
    const { grid } = this.assignment.found;
    if (status !== undefined && NO_DEMAND.test(textOf(cells[status]))) {
      this.void ??= { place: placeIn(grid, row, status), text: textOf(cells[status]), lines: 0 };
      this.void.lines++;
    }
    const text = unit === undefined || this.isMixed ? '' : textOf(cells[unit]);
    if (text === '') return;
    const first = this.units.get(key) ?? this.units.set(key, text).get(key)!;
    const [one, other] = [first.toLowerCase(), text.toLowerCase()];
    if (one === other || (PIECES.has(one) && PIECES.has(other))) return;
    this.isMixed = true;
    const message = `The lines of ${key} are in ${quoted(first)} and in ${quoted(text)}, and are added as they stand. Give every quantity in the unit that is stocked.`;
    this.reading.findings.warn(placeIn(grid, row, unit!), message);
  }

  report(): void {
    if (!this.void) return;
    const { place, text, lines } = this.void;
    const message = `A status such as ${quoted(text)} is on ${count(lines, 'line')}, and each still counts as demand. Remove those that were none.`;
    this.reading.findings.warn(place, message);
  }
}
