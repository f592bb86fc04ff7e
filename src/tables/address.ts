import type { Area } from './grid.js';

export const SHEET_ROWS = 1_048_576;
export const SHEET_COLUMNS = 16_384;

/** `columnLetters(27)` is `AB`. */
export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

export function columnNumber(letters: string): number {
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + (letters.charCodeAt(at) & 31);
  return column - 1;
}

export function cellAddress(row: number, column: number, anchor: '' | '$' = ''): string {
  return `${anchor}${columnLetters(column)}${anchor}${row + 1}`;
}

export function areaAddress({ top, left, height, width }: Area, anchor: '' | '$' = ''): string {
  const first = cellAddress(top, left, anchor);
  return height === 1 && width === 1 ? first : `${first}:${cellAddress(top + height - 1, left + width - 1, anchor)}`;
}

/** `onSheet('My data', 'B3')` is `'My data'!B3`. */
export function onSheet(sheet: string, address: string): string {
  const plain = /^[A-Za-z_][\w.]*$/.test(sheet) && !/^([A-Z]{1,3}\d+|R\d*|C\d*|R\d*C\d*)$/i.test(sheet);
  return `${plain ? sheet : `'${sheet.replaceAll("'", "''")}'`}!${address}`;
}

/** Reads `B3`, `$A$1:$C$9`, `A:C` or `2:5`. */
export function parseArea(address: string): Area | undefined {
  const corners = address.split(':').map((corner) => /^\$?([A-Z]{1,3})?\$?([1-9]\d*)?$/i.exec(corner));
  const [first, last = first] = corners;
  if (!first || !last || corners.length > 2 || !(first[1] || first[2])) return undefined;
  if (corners.length === 1 && !(first[1] && first[2])) return undefined;
  const rows = [first[2] ? Number(first[2]) - 1 : 0, last[2] ? Number(last[2]) - 1 : SHEET_ROWS - 1];
  const columns = [first[1] ? columnNumber(first[1]) : 0, last[1] ? columnNumber(last[1]) : SHEET_COLUMNS - 1];
  const [top, left] = [Math.min(...rows), Math.min(...columns)];
  return { top, left, height: Math.max(...rows) - top + 1, width: Math.max(...columns) - left + 1 };
}

/** Reads `Sheet!A1:B2` or `'My data'!$A:$C`. */
export function parseReference(reference: string): { sheet: string; area: Area } | undefined {
  const parts = /^=?(?:'((?:[^']|'')+)'|([^'!(),[\]]+))!([^!]+)$/.exec(reference.trim());
  const area = parts && parseArea(parts[3]);
  return area ? { sheet: parts[1]?.replaceAll("''", "'") ?? parts[2], area } : undefined;
}
