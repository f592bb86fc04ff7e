import type { Dimension } from '../declare.js';
import type { Assignment } from '../headers/assign.js';
import { quoted } from '../names.js';
import { placeIn, textOf } from '../read/cells.js';
import type { Reading } from '../read/reading.js';
import { dateKey, monthKey, weekKey } from './keys.js';

const MOST_WEEKS_IN_MONTH = 6;

/** Which of a list's columns for the time of a line gives its period. */
export function periodKindOf(
  reading: Reading,
  { keys, found, grounds }: Assignment,
  key: Dimension,
  period: Dimension,
): Dimension {
  const { grid, row, headers } = found;
  const body = grid.rows.slice(row + 1).filter((cells) => cells.some((cell) => textOf(cell)));
  const distinct = (...some: Dimension[]): string[] => [
    ...new Set(body.map((cells) => some.map((one) => textOf(cells[keys.get(one) ?? -1])).join('|'))),
  ];
  const kind = [period, ...period.parts!].find((one) => keys.has(one))!;
  if (
    kind === weekKey &&
    distinct(monthKey).length > 2 &&
    distinct(weekKey).every((week) => Number(week.replace(/\D/g, '')) <= MOST_WEEKS_IN_MONTH)
  ) {
    const message =
      'These weeks are numbered within each month. Number them through the year, or give the date on which each starts.';
    reading.findings.fail(placeIn(grid, row, keys.get(weekKey)!), message);
  }
  if (kind !== period || !keys.has(dateKey)) return kind;

  // Order lines may carry an accounting period. A table with one row a period may carry a date as a remark.
  const isMatched = (one: Dimension): boolean => grounds.get(keys.get(one)!) === 'matched';
  const repeats = distinct(key, ...key.parts!, period).length < body.length;
  const [used, other] = isMatched(dateKey) || (repeats && !isMatched(period)) ? [dateKey, period] : [period, dateKey];
  const [usedHeader, otherHeader] = [used, other].map((one) => quoted(headers[keys.get(one)!].text));
  if (!isMatched(used))
    reading.findings.warn(
      placeIn(grid, row, keys.get(other)!),
      `${usedHeader} gives the periods, and ${otherHeader} is not read. To change that, match the one that is meant in Matches.`,
    );
  return used;
}
