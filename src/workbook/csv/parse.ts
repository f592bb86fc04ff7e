import Papa from 'papaparse';
import { cellAddress, onSheet } from '../../tables/address.js';
import { InputError } from '../../tables/diagnostics.js';
import type { Grid, Value } from '../../tables/grid.js';

const SEPARATORS = [',', ';', '\t', '|'];
/** A grid holds the first rows of a longer file, and parses the others when they are walked. */
const HELD = { rows: 20_000, cells: 400_000, leastRows: 100 };
/** A row this long is a quote that was never closed. */
const LONGEST_ROW = 2 << 20;
/** The lines that SAP and report writers draw between the rows of a list. */
const RULE = /^[|+]?[-=+|]{5,}$/;

/** A CSV file as a grid of text. The reader, not the file, decides what is a number. */
export function parseCsv(name: string, pieces: Iterable<string>, digest: () => string): Grid {
  const [start = ''] = pieces;
  const stated = /^"?sep=(.)"?[\r\n]/i.exec(start);
  const delimiter = stated?.[1] ?? separatorOf(start.replace(/\r\n?/g, '\n'));
  const decimalMark = delimiter === ',' ? '.' : delimiter === ';' ? ',' : undefined;
  const grid = { name, origin: 'file', isText: true, sheet: name, top: 0, left: 0, decimalMark } as const;
  // Excel hides the `sep=` line, so rows are counted as it shows them.
  const rowsFrom = (first: number): Generator<string[]> => rowsOf(name, pieces, delimiter, first, stated ? 1 : 0);
  const rows: string[][] = [];
  let cells = 0;
  try {
    for (const row of rowsFrom(0)) {
      if (rows.length >= HELD.rows || (cells > HELD.cells && rows.length >= HELD.leastRows))
        return { ...grid, rows, more: { digest: digest(), [Symbol.iterator]: () => rowsFrom(rows.length) } };
      cells += row.length;
      rows.push(row);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...grid, rows, fault: error.message };
  }
  return { ...grid, rows };
}

/** Throws an `InputError` at a quote that is not closed. */
function* rowsOf(
  name: string,
  pieces: Iterable<string>,
  delimiter: string,
  first: number,
  hidden: number,
): Generator<string[]> {
  let [row, rest] = [-hidden, ''];
  function* parse(text: string, isLast: boolean): Generator<string[]> {
    const { data, errors, meta } = new Papa.Parser({ delimiter, newline: '\n' }).parse(
      text,
      0,
      !isLast,
    ) as Papa.ParseResult<string[]>;
    rest = text.slice(meta.cursor);
    // The unfinished row at the end of a piece is parsed again with the next.
    const broken = errors.find((error) => error.type === 'Quotes' && error.row! < data.length)?.row;
    const at = broken ?? (rest.length > LONGEST_ROW ? data.length : undefined);
    if (at !== undefined) {
      const place = onSheet(name, cellAddress(row + at, 0));
      throw new InputError(
        `A quoted value in the row of ${place} is not closed properly. End it with a quote, and double any quote inside it.`,
      );
    }
    const hasQuotes = text.includes('"');
    for (const cells of data) {
      if (row++ < first) continue;
      const isRule =
        (cells[0] || (cells[1] ?? '')).length > 2 && /^[-=+]/.test(cells[0] || cells[1]) && RULE.test(cells.join(''));
      yield isRule ? [] : hasQuotes ? cells.map(unwrapped) : cells;
    }
  }
  let carried = '';
  for (const piece of pieces) {
    // A carriage return may be the first half of a line break.
    const text = carried + piece;
    carried = text.endsWith('\r') ? '\r' : '';
    yield* parse(rest + text.slice(0, text.length - carried.length).replace(/\r\n?/g, '\n'), false);
  }
  // eslint-disable-next-line no-control-regex -- old exporters end a file with Ctrl-Z
  yield* parse(rest.replace(/\x1a$/, ''), true);
}

/** `="001"` is how some exporters keep text from Excel, and `, "a"` is a quoted value after a space. */
function unwrapped(cell: string): string {
  return cell.replace(/^(?:=|\s+)"([^"]*)"\s*$/, '$1');
}

/** The separator that splits the most of the first lines into the same number of cells. */
function separatorOf(sample: string): string {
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
