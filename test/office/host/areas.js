// Rectangles and their addresses. Written apart from the product's, so that the two check each other.
import { check } from './errors.js';

export const ROWS = 1_048_576;
export const COLUMNS = 16_384;

export function area(top, left, height = 1, width = 1) {
  const fits = top >= 0 && left >= 0 && height > 0 && width > 0 && top + height <= ROWS && left + width <= COLUMNS;
  check(fits && [top, left, height, width].every(Number.isInteger), `No such range: ${[top, left, height, width]}`);
  return { top, left, height, width };
}

export const bottomOf = ({ top, height }) => top + height;
export const rightOf = ({ left, width }) => left + width;

export function overlaps(one, other) {
  return (
    one.top < bottomOf(other) && other.top < bottomOf(one) && one.left < rightOf(other) && other.left < rightOf(one)
  );
}

export function bounding(one, other) {
  const [top, left] = [Math.min(one.top, other.top), Math.min(one.left, other.left)];
  return area(top, left, Math.max(bottomOf(one), bottomOf(other)) - top, Math.max(rightOf(one), rightOf(other)) - left);
}

function letters(column) {
  return (column >= 26 ? letters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));
}

export function addressOf(place, anchor = '') {
  const [first, last] = [letters(place.left), letters(rightOf(place) - 1)].map((column) => anchor + column);
  if (place.height === ROWS) return `${first}:${last}`;
  const corners = [first + anchor + (place.top + 1), last + anchor + bottomOf(place)];
  return [...new Set(corners)].join(':');
}

export function referenceOf(sheetName, place, anchor) {
  const quoted = /^[\p{L}_][\p{L}\w]*$/u.test(sheetName) ? sheetName : `'${sheetName.replaceAll("'", "''")}'`;
  return `${quoted}!${addressOf(place, anchor)}`;
}

export function parseAddress(address) {
  const corners = address.split(':').map((corner) => {
    const [, name, row] = /^\$?([A-Z]{1,3})(?:\$?(\d+))?$/.exec(corner) ?? [];
    if (!name) return undefined;
    const column = [...name].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
    return row ? area(row - 1, column) : area(0, column, ROWS);
  });
  return corners.every(Boolean) ? corners.reduce(bounding) : undefined;
}

export function parseReference(reference) {
  const [, quoted, plain, address] = /^=?(?:'((?:[^']|'')+)'|([^'!(]+))!([^!]+)$/.exec(reference) ?? [];
  const place = address && parseAddress(address);
  return place ? { sheetName: plain ?? quoted.replaceAll("''", "'"), area: place } : undefined;
}
