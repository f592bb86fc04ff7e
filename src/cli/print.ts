import { describeColumn, describeUnits, type Check, type Progress, type Result } from '../solve/result.js';
import { describeDiagnostic } from '../tables/diagnostics.js';
import type { Value } from '../tables/grid.js';
import type { Format, ResultTable } from '../tables/report.js';
import { count, figure, money, percent } from '../tables/words.js';

const MOST_ROWS = 40;

export function describeResult(result: Result): string {
  const { model, status, objective, bound, gap, seconds, headline } = result;
  const figures = [
    objective !== null && `objective ${money(objective)}`,
    bound !== null && `bound ${money(bound)}`,
    gap !== null && `gap ${percent(gap)}`,
    `${seconds.toFixed(2)} s`,
  ];
  return paragraphs([
    `${headline}\n${model ?? 'messo'}: ${status}, ${figures.filter(Boolean).join(', ')}\n${describeUnits(result.units)}`.trim(),
    result.errors.map((error) => `Error: ${describeDiagnostic(error)}`).join('\n'),
    ...result.tables.map(describeTable),
    result.warnings.map((warning) => `Warning: ${warning}`).join('\n'),
  ]);
}

export function describeCheck({ model, tables, errors, warnings, units }: Check): string {
  const found = tables.flatMap(({ name, range, rows, required, columns }) => [
    range ? [name, range, count(rows, 'row')] : [name, required ? 'MISSING' : 'not given', ''],
    ...columns.map((column) => ['', `  ${column.header}`, describeColumn(column)]),
  ]);
  return paragraphs([
    [model && `Model: ${model}`, describeUnits(units)].filter(Boolean).join('\n'),
    aligned(found, []),
    errors.map((error) => `Error: ${describeDiagnostic(error)}`).join('\n'),
    warnings.map((warning) => `Warning: ${describeDiagnostic(warning)}`).join('\n'),
    errors.length > 0 ? `${count(errors.length, 'problem')} to mend.` : 'The input is ready to solve.',
  ]);
}

export function describeProgress({ seconds, objective, gap, step }: Progress): string {
  const parts = [
    `${seconds.toFixed(0)} s`,
    step,
    objective !== null && `best ${money(objective)}`,
    gap !== null && `gap ${percent(gap)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function describeTable({ name, columns, rows }: ResultTable): string {
  const formats = Object.entries(columns);
  const shown = rows.slice(0, MOST_ROWS).map((row) => formats.map(([column, format]) => show(row[column], format)));
  const rest =
    rows.length > MOST_ROWS
      ? `\n… and ${count(rows.length - MOST_ROWS, 'more row')}: use --out or --json to see all.`
      : '';
  return `${name}\n${aligned(
    [Object.keys(columns), ...shown],
    formats.map(([, format]) => format !== 'text'),
  )}${rest}`;
}

function show(value: Value | undefined, format: Format): string {
  if (typeof value !== 'number') return String(value ?? '');
  if (format === 'percent') return percent(value);
  return format === 'whole' || format === 'number' || format === 'text' ? figure(value) : money(value);
}

function aligned(rows: readonly string[][], toTheRight: readonly boolean[]): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length))) ?? [];
  const pad = (text: string, column: number): string =>
    toTheRight[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** A label must not be able to send escape codes to the terminal. */
function paragraphs(parts: readonly string[]): string {
  return parts
    .filter(Boolean)
    .join('\n\n')
    .replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}
