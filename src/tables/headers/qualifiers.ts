// Columns of text that are no input, yet say that some rows should count differently, or not at all.
import type { Dimension } from '../declare.js';
import { quoted } from '../names.js';
import { textOf } from '../read/cells.js';
import { WORKING_DAY } from '../units/time.js';
import { listed } from '../words.js';
import type { Assignment } from './assign.js';
import { isWordedAs } from './phrases.js';

const VOIDS = /\b(cancel\w*|reject\w*|delet\w*|void\w*|version|scenario)\b/;
const OF_LINES = /\b(type|kind|figure|movement|return\w*|credit|debit|sign)\b/;
const OF_STRUCTURE =
  /\b(status|state|(in)?active|disable\w*|obsolete|valid|expir\w*|revision|alternat\w*|default|phantom|group)\b/;
/** "Customer type" and "Item status" describe something else than the row. */
const OF_OTHERS = /\b(customer|supplier|item|product|material|payment|ship\w*)\b/;
const SAMPLE_ROWS = 20_000;

/** What to tell the planner of such a column. Undefined if it is none. */
export function qualifierIn(assignment: Assignment, column: number, wholes: readonly Dimension[]): string | undefined {
  const { found, shape, keys } = assignment;
  const header = found.headers[column];
  const words = header.words.join(' ');
  const rows = found.grid.rows.slice(found.row + 1, SAMPLE_ROWS).filter((cells) => cells.some((cell) => textOf(cell)));
  const values = [...new Set(rows.map((cells) => textOf(cells[column])))];
  if (!values.some(Boolean)) return undefined;
  if (header.stated.time === WORKING_DAY && words === '')
    return `${quoted(header.text)} does not change the unit of the times.`;
  if (shape.list?.defines) return undefined;
  const isSeries = !!shape.owner?.series;
  const lacks = (part: Dimension): boolean =>
    ![...keys.keys()].some((key) => key === part || key.of === part || key.or === part || key.parts);
  const part = wholes.flatMap(({ parts = [] }) => parts).find((one) => lacks(one) && isWordedAs(header, one, 'also'));
  if (part && !isSeries) return `Each row counts at every ${part.name}, whatever ${quoted(header.text)} says.`;
  if (values.length < 2) return undefined;
  if (shape.list?.incidental && keys.size > 1 && /^(component )?(unit measure( code)?|meins)$/.test(words))
    return 'Each quantity is taken to be in the unit in which its item is stocked.';
  const isOfRow = isSeries ? OF_LINES.test(words) && !OF_OTHERS.test(words) : keys.size > 1 && OF_STRUCTURE.test(words);
  const some = listed(
    values.map((value) => (value ? quoted(value) : 'nothing')),
    'or',
    3,
  );
  return isOfRow || VOIDS.test(words)
    ? `Every row counts alike, whether ${quoted(header.text)} says ${some}.`
    : undefined;
}
