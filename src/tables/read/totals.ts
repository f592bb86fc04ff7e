import type { Dimension } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import { quoted } from '../names.js';
import { isBlank, textOf } from './cells.js';
import type { Reading } from './reading.js';

const TOTAL = /^(((grand|sub)[- ]?)?(totals?|sum|summe|gesamt|合计|总计)|overall (result|total)|gesamtergebnis):?$/i;
const AVERAGE = /^(average|avg|mean)[.:]?$/i;
/** No period is called this, though a site may be: SD is South Dakota. */
const STATISTIC = /^(median|min(imum)?|max(imum)?|count|sd|st(d|andard)?\.? ?dev[a-z.]*|std|sigma|cv|ytd)[.:]?$/i;
const QUALIFIED = /(^|\P{L})((grand|sub)?totals?|sum|summe|gesamt|average|avg|合计|总计)($|\P{L})/iu;

/** `qualified` is a label such as `North total`, which only its numbers can tell from `Total Oil`. */
type Wording = 'total' | 'average' | 'qualified' | 'unlabelled';

function wordingOf(cell: Cell | undefined, ordered = false): Wording | undefined {
  if (typeof cell !== 'string' || cell.length > 100) return undefined;
  const text = cell.trim();
  if (TOTAL.test(text)) return 'total';
  if (AVERAGE.test(text) || (ordered && STATISTIC.test(text))) return 'average';
  return QUALIFIED.test(text) ? 'qualified' : undefined;
}

export function isTotalLabel(cell: Cell | undefined, ordered = false): boolean {
  return wordingOf(cell, ordered) !== undefined;
}

/** The rows of a table, or the columns of a matrix. Each line has a cell at every key and at every position. */
interface Lines {
  readonly grid: Grid;
  readonly noun: 'row' | 'column';
  readonly lines: readonly number[];
  readonly keys: readonly number[];
  readonly dimensions: readonly Dimension[];
  readonly positions: readonly number[];
  cell(line: number, position: number): Cell | undefined;
  place(line: number, position: number): Place;
}

/** The sums of some lines, position by position. */
class Tally {
  lines = 0;
  private readonly sums: number[] = [];
  private readonly counts: number[] = [];

  add(numbers: readonly number[]): void {
    this.lines++;
    numbers.forEach((number, at) => {
      if (Number.isNaN(number)) return;
      this.sums[at] = (this.sums[at] ?? 0) + number;
      this.counts[at] = (this.counts[at] ?? 0) + 1;
    });
  }

  /** Whether a line with this wording sums these up. The vaguer the wording, the more of its numbers must agree. */
  explains(numbers: readonly number[], wording: Wording): boolean {
    const filled = [...numbers.keys()].filter((at) => !Number.isNaN(numbers[at]));
    // What is shown may be rounded.
    const near = (at: number, exact: number): boolean => Math.abs(numbers[at] - exact) <= 2e-3 * Math.abs(exact);
    const isSum = (at: number): boolean => near(at, this.sums[at]);
    const sums = filled.filter((at) => numbers[at] !== 0 && isSum(at));
    const agreeing = filled.filter((at) => isSum(at) || near(at, this.sums[at] / this.counts[at])).length;
    if (wording === 'average') return this.lines > 1 && 2 * agreeing > filled.length;
    if (wording === 'total')
      return sums.some((at) => this.counts[at] > 2) || (sums.length > 0 && 2 * agreeing >= filled.length);
    return this.lines > 1 && sums.length > 0 && agreeing === filled.length;
  }
}

interface Suspect {
  readonly wording: Wording;
  /** Which of the line's keys is so worded. */
  readonly key: number;
}

function suspectsAmong(reading: Reading, { lines, keys, dimensions, cell }: Lines): Map<number, Suspect> {
  const suspects = new Map<number, Suspect>();
  for (const line of lines) {
    keys.forEach((position, key) => {
      const wording = wordingOf(cell(line, position), dimensions[key].ordered);
      if (wording && !suspects.has(line) && !reading.labels.of(dimensions[key]).knows(textOf(cell(line, position))))
        suspects.set(line, { wording, key });
    });
  }
  const last = lines.at(-1);
  if (last !== undefined && keys.length > 0 && keys.every((position) => isBlank(cell(last, position))))
    suspects.set(last, { wording: 'unlabelled', key: 0 });
  return suspects;
}

/** Leaves out totals, subtotals and averages, wherever they stand. One that may be real data is kept. */
export function withoutTotals(reading: Reading, table: Lines): readonly number[] {
  const { grid, lines, positions, cell } = table;
  const suspects = suspectsAmong(reading, table);
  if (suspects.size === 0) return lines;
  const numbersOf = (line: number): number[] => positions.map((at) => reading.number(cell(line, at), grid));
  const all = new Tally();
  for (const line of lines) if (!suspects.has(line)) all.add(numbersOf(line));
  const lastPlain = lines.findLast((line) => !suspects.has(line)) ?? Infinity;

  let group = new Tally();
  const doubted = new Set<string>();
  return lines.filter((line) => {
    const [numbers, suspect] = [numbersOf(line), suspects.get(line)];
    const addsUp = !!suspect && [group, all].some((tally) => tally.explains(numbers, suspect.wording));
    const kept = !suspect || isData(reading, table, { ...suspect, line, addsUp, atEnd: line > lastPlain }, doubted);
    if (kept) group.add(numbers);
    else group = new Tally();
    return kept;
  });
}

/** Settles a suspect, and says what was decided. A label that is kept in doubt is mentioned once. */
function isData(
  { labels, findings }: Reading,
  table: Lines,
  { wording, key, line, addsUp, atEnd }: Suspect & { line: number; addsUp: boolean; atEnd: boolean },
  doubted: Set<string>,
): boolean {
  const { grid, noun, keys, dimensions, positions, cell } = table;
  const [dimension, place, label] = [dimensions[key], table.place(line, keys[key]), textOf(cell(line, keys[key]))];
  const { isDefined } = labels.of(dimension);
  const isTotal = {
    total: addsUp || isDefined || (atEnd && positions.every((at) => isBlank(cell(line, at)))),
    // A scenario between Low and High may well be called Average.
    average: isDefined || (addsUp && atEnd),
    qualified: addsUp,
    unlabelled: addsUp,
  }[wording];
  if (isTotal || (dimension.ordered && label !== '')) {
    findings.warn(place, `This ${noun} is taken as a total or summary of ${grid.name}, and is not read.`);
    return false;
  }
  if (wording === 'total' && atEnd) {
    const fix = `Delete it or, if it is a real ${dimension.name}, move it ${noun === 'row' ? 'up' : 'left'}.`;
    findings.fail(place, `This looks like a totals ${noun}, but is not the sum of the others. ${fix}`);
    return false;
  }
  if (label !== '' && !isDefined && !doubted.has(label) && (wording !== 'average' || atEnd)) {
    doubted.add(label);
    findings.warn(place, `${quoted(label)} is read as a ${dimension.name}. If it sums up the others, delete it.`);
  }
  return true;
}
