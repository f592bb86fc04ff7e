import Papa from 'papaparse';
import { cellAddress, onSheet } from '../../tables/address.js';
import type { Grid, Value } from '../../tables/grid.js';

const SEPARATORS = [',', ';', '\t', '|'];

/** A CSV file as a grid of text. The reader, not the file, decides what is a number. */
export function parseCsv(name: string, content: string): Grid {
  // eslint-disable-next-line no-control-regex -- old exporters end a file with Ctrl-Z
  const text = content.replace(/\r\n?/g, '\n').replace(/\x1a$/, '');
  const stated = /^"?sep=(.)"?\n/i.exec(text);
  // Excel hides the `sep=` line, so rows are counted as it shows them.
  const body = text.slice(stated?.[0].length ?? 0);
  const delimiter = stated?.[1] ?? separatorOf(body);
  const { data, errors } = Papa.parse<string[]>(body, { delimiter, newline: '\n' });
  const rows = body.includes('"') ? data.map((cells) => cells.map(unwrapped)) : data;
  const decimalMark = delimiter === ',' ? '.' : delimiter === ';' ? ',' : undefined;
  const broken = errors.find(({ type }) => type === 'Quotes');
  const place = broken && onSheet(name, cellAddress(broken.row ?? 0, 0));
  const fault =
    place &&
    `A quoted value in the row of ${place} is not closed properly. End it with a quote, and double any quote inside it.`;
  return { name, origin: 'file', sheet: name, top: 0, left: 0, rows, decimalMark, fault };
}

/** `="001"` is how some exporters keep text from Excel, and `, "a"` is a quoted value after a space. */
function unwrapped(cell: string): string {
  return cell.replace(/^(?:=|\s+)"([^"]*)"\s*$/, '$1');
}

/** The separator that splits the most of the first lines into the same number of cells. */
function separatorOf(text: string): string {
  const sample = text.slice(0, 65_536);
  const scores = SEPARATORS.map((delimiter) => {
    const rows = Papa.parse<string[]>(sample, { delimiter, newline: '\n', preview: 60 }).data;
    const linesOfWidth = new Map<number, number>();
    for (const { length } of rows) if (length > 1) linesOfWidth.set(length, (linesOfWidth.get(length) ?? 0) + 1);
    // Decimal commas can split lines evenly too, so a tie goes to the other separator.
    return Math.max(0, ...linesOfWidth.values()) + (delimiter === ',' ? 0.25 : 0.5 * Math.min(1, linesOfWidth.size));
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** UTF-8 with a byte-order mark, as Excel needs. Text that Excel would run as a formula gets a leading apostrophe. */
export function formatCsv(rows: readonly (readonly Value[])[]): string {
  const cells = rows.map((row) =>
    row.map((value) => (typeof value === 'boolean' ? String(value).toUpperCase() : value)),
  );
  const quotes = (value: unknown): boolean => typeof value === 'string' && /^[\d\s.,]/.test(value);
  return `\ufeff${Papa.unparse(cells, { escapeFormulae: /^[=+\-@\t\r]/, quotes })}\r\n`;
}
