import { groupBy } from '../common/collections.js';
import { columnLetters, columnNumber } from './address.js';
import { renamed } from './chosen.js';
import { isList, type List, type Parameter, type Schema } from './declare.js';
import type { Place } from './diagnostics.js';
import { gridOf, ORIGINS, REPORTED, type Grid } from './grid.js';
import { headerOf, says } from './headers/header.js';
import { targetsOf } from './headers/targets.js';
import { fold, isCalled, namesOf, nearestName, quoted } from './names.js';
import { candidateRows, firstFilled, placeIn, textOf, unmerged } from './read/cells.js';
import { impliedLists } from './read/find.js';
import type { Findings } from './read/findings.js';
import { SETTINGS } from './read/settings.js';
import { listed } from './words.js';

export const MATCHES = 'Matches';
export const MATCH_COLUMNS = ['Table', 'Source', 'Column', 'Header'] as const;
type Field = (typeof MATCH_COLUMNS)[number];

/** One row of `Matches`: `Source` stands in for `Table`, and its `Header` for `Column`. */
interface Match extends Readonly<Record<Field, string>> {
  place(field: Field): Place;
}

/** A source may be named with the ending of its file. */
export const sourceName = (source: string): string => fold(source.replace(/\.(csv|tsv|txt|xls[xm])$/i, ''));

function bestCalled(grids: readonly Grid[], test: (name: string) => boolean): Grid | undefined {
  return grids
    .filter(({ name, unopened }) => !unopened && test(name))
    .sort((a, b) => ORIGINS.indexOf(a.origin) - ORIGINS.indexOf(b.origin))[0];
}

/** The rows of `Matches`. They are undefined if the table has another header, and is the planner's own. */
function matchesIn(grids: readonly Grid[]): { grid?: Grid; rows?: Match[] } {
  const found = bestCalled(grids, (name) => fold(name) === fold(MATCHES));
  const grid = found && unmerged(found);
  if (!grid) return {};
  const columnsIn = (row: number): number[] =>
    MATCH_COLUMNS.map((field) => grid.rows[row].findIndex((cell) => says(headerOf(cell), [field])));
  const header = candidateRows(grid).find(
    (row) => columnsIn(row)[0] >= 0 && (columnsIn(row)[1] >= 0 || columnsIn(row)[3] >= 0),
  );
  if (header === undefined) return { grid };
  const columns = columnsIn(header);
  const rows = grid.rows.flatMap((cells, row) => {
    const texts = columns.map((column) => textOf(cells[column]));
    if (row <= header || texts.join('') === '') return [];
    const place = (field: Field): Place => placeIn(grid, row, Math.max(0, columns[MATCH_COLUMNS.indexOf(field)]));
    const [Table, Source, Column, Header] = texts;
    return [{ Table, Source, Column, Header, place }];
  });
  return { grid, rows };
}

/** The sheets, files and names that a host must also read, as `sourceName` gives them. */
export function sourcesIn(grids: readonly Grid[]): Set<string> {
  return new Set((matchesIn(grids).rows ?? []).filter(({ Source }) => Source).map(({ Source }) => sourceName(Source)));
}

export function tablesMatchedIn(grids: readonly Grid[]): string[] {
  return (matchesIn(grids).rows ?? []).map(({ Table }) => Table);
}

/** The grids with each source in the place of its table. A schema without lists or tables only looks for `Settings`. */
export function withMatches(
  given: readonly Grid[],
  schema: Schema,
  findings: Findings,
): { grids: readonly Grid[]; matches?: Grid } {
  const { grid: matches, rows } = matchesIn(given);
  if (!matches) return { grids: given };
  const others = given.filter(({ name }) => fold(name) !== fold(MATCHES));
  if (!rows) {
    const message = matches.fault ?? `${MATCHES} is not read: it needs the header ${MATCH_COLUMNS.join(', ')}.`;
    findings[matches.origin === 'chosen' ? 'fail' : 'warn'](placeIn(matches, 0, 0), message);
    return { grids: others };
  }
  const tables = [
    ...schema.lists,
    ...impliedLists(schema),
    ...schema.parameters.filter((one) => one.index.length > 0 && !one.incidental),
  ];
  const standIns: Grid[] = [];
  const sources = new Set<string>();
  const tableOf = ({ Table }: Match): List | Parameter | undefined => tables.find((table) => isCalled(table, Table));
  for (const [table, some] of groupBy(rows, (match) => tableOf(match) ?? fold(match.Table))) {
    if (typeof table === 'string' && table !== fold(SETTINGS)) {
      const [{ Table, place }] = some;
      const names = tables.filter((one) => isList(one) || !one.list).map(({ name }) => name);
      const fix = nearestName(Table, tables.flatMap(namesOf)) ?? listed(names, 'or');
      if (tables.length > 0)
        findings.fail(
          place('Table'),
          `${Table ? `${quoted(Table)} is not a table of this model` : 'This row names no Table'}. Type ${fix}.`,
        );
      continue;
    }
    const declared = typeof table === 'string' ? undefined : table;
    const standIn = standInFor(declared, some, others, schema, findings);
    if (standIn) standIns.push(standIn);
    for (const { Source } of some) if (standIn && Source) sources.add(sourceName(Source));
  }
  const isReplaced = ({ name }: Grid): boolean =>
    standIns.some((standIn) => isCalled(tables.find((one) => one.name === standIn.name) ?? standIn, name)) ||
    (sources.has(sourceName(name)) && !schema.lists.some((list) => !list.optional && isCalled(list, name)));
  return { grids: [...standIns, ...others.filter((grid) => !isReplaced(grid))], matches };
}

function standInFor(
  table: List | Parameter | undefined,
  rows: readonly Match[],
  grids: readonly Grid[],
  schema: Schema,
  findings: Findings,
): Grid | undefined {
  const name = table?.name ?? SETTINGS;
  const [named, second] = [
    ...groupBy(
      rows.filter(({ Source }) => Source),
      ({ Source }) => sourceName(Source),
    ).values(),
  ].map(([first]) => first);
  const isOwn = (other: string): boolean => isCalled(table ?? { name }, other);
  const own = bestCalled(grids, isOwn);
  if (named && own?.origin === 'chosen' && !isOwn(named.Source))
    return void findings.warn(
      named.place('Source'),
      `The cells that were chosen in the pane stand in for ${name}, so its rows here have no effect.`,
    );
  const refuse = (place: Place, message: string): Grid => {
    findings.fail(place, message);
    return { ...gridOf(name, []), origin: 'chosen', fault: REPORTED };
  };
  if (second)
    return refuse(
      second.place('Source'),
      `${name} already has the source ${quoted(named.Source)}. Keep one, or put the rows of both into one table.`,
    );
  const source = named ? bestCalled(grids, (other) => sourceName(other) === sourceName(named.Source)) : own;
  if (!source) {
    const wanted = named?.Source ?? name;
    const nearest = nearestName(
      wanted,
      grids.map((grid) => grid.name),
    );
    const message = `There is no sheet, file or name ${quoted(wanted)}. ${nearest ? `Did you mean ${quoted(nearest)}?` : `Type the one that holds ${name} as its Source.`}`;
    return refuse((named ?? rows[0]).place('Source'), message);
  }
  const pairs = rows.filter(({ Column, Header }) => Column || Header);
  const grid = { ...unmerged(source), merges: undefined, name, origin: 'chosen' as const };
  if (pairs.length === 0 || grid.fault || !table) return grid;

  const errors = findings.errors.size;
  const targets = targetsOf(table, schema);
  const { headed, row } = withHeaderRow(grid, pairs);
  const headers = headed.rows[row]?.map((cell) => textOf(cell)) ?? [];
  const columns = new Map<number, string>();
  for (const { Column, Header, place } of pairs) {
    const at = headers.flatMap((text, column) => (isSameHeader(text, Header) ? column : []));
    const [, bare, unit = ''] = /^(.*?)( ?\([^()]*\))?$/s.exec(Column)!;
    const target = targets.find(({ aliases }) => aliases.some((alias) => fold(alias) === fold(bare)));
    if (Column && !target) {
      const fix =
        nearestName(
          Column,
          targets.flatMap(({ aliases }) => aliases),
        ) ??
        listed(
          targets.map((one) => one.name),
          'or',
          30,
        );
      findings.fail(
        place('Column'),
        `${name} has no column ${quoted(Column)}. Type ${fix}, or leave it blank to ignore the header.`,
      );
    } else if (at.length === 0 || (at.length > 1 && Column)) {
      findings.fail(place('Header'), whyNoColumn(Header, source.name, headers, at.length));
    } else if (
      columns.has(at[0]) ||
      (target && [...columns.values()].some((other) => says(headerOf(other), [target.name])))
    ) {
      findings.fail(
        place('Header'),
        `${columns.has(at[0]) ? quoted(Header) : target!.name} is matched twice for ${name}. Keep one of the rows.`,
      );
    } else for (const column of at) columns.set(column, target ? target.name + unit : '');
  }
  return findings.errors.size > errors ? { ...grid, fault: REPORTED } : renamed(headed, row, columns);
}

const BY_LETTER = /^col(?:umn)?\.? ([A-Z]{1,3})$/i;
const isSameHeader = (text: string, wanted: string): boolean => wanted !== '' && fold(text) === fold(wanted);

/** The row with the most of the matched headers. Where all are letters, as in `column C`, the source has none, and gets one. */
function withHeaderRow(grid: Grid, pairs: readonly Match[]): { headed: Grid; row: number } {
  const rows = candidateRows(grid);
  const scores = rows.map(
    (row) => pairs.filter(({ Header }) => grid.rows[row].some((cell) => isSameHeader(textOf(cell), Header))).length,
  );
  const letters = pairs.map(({ Header }) => BY_LETTER.exec(Header)?.[1]);
  if (scores.some(Boolean) || !letters.every(Boolean)) {
    const widest = rows.find((row) => grid.rows[row].length - firstFilled(grid.rows[row]) > 1) ?? 0;
    return { headed: grid, row: scores.some(Boolean) ? rows[scores.indexOf(Math.max(...scores))] : widest };
  }
  const header = Array.from({ length: Math.max(...rows.map((row) => grid.rows[row].length)) }, (_, at) => {
    const position = letters.findIndex((letter) => columnNumber(letter!) === grid.left + at);
    return pairs[position]?.Header ?? `column ${columnLetters(grid.left + at)}`;
  });
  return { headed: { ...grid, top: grid.top - 1, rows: [header, ...grid.rows], beside: undefined }, row: 0 };
}

function whyNoColumn(header: string, source: string, headers: readonly string[], copies: number): string {
  if (header === '') return `This row has no Header. Type the one of ${source} that is meant.`;
  if (copies > 1) return `${source} has two columns headed ${quoted(header)}. Rename one.`;
  const filled = headers.filter(Boolean);
  const nearest = nearestName(header, filled);
  const fix = nearest
    ? `Did you mean ${quoted(nearest)}?`
    : filled.some((text) => /^[\d.]+$/.test(text))
      ? 'If it has no header row, name all its columns by their letters, as in "column C".'
      : `It has ${listed(filled.map(quoted), 'and', 12)}.`;
  return `${source} has no header ${quoted(header)}. ${fix}`;
}
