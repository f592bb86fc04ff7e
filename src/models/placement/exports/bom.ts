import { isoDate, today } from '../../../tables/dates.js';
import type { Inputs } from '../../../tables/inputs.js';
import { nearestName, quoted } from '../../../tables/names.js';
import { asOf } from '../../../tables/read/reader-settings.js';
import { count, figure, listed } from '../../../tables/words.js';
import * as table from '../tables.js';
import { withScrap, type Directory, type Supply } from './directory.js';

type Row = readonly string[];

/** The bill of materials, applied at each stage whose item arrives by no lane. */
export function readBom(inputs: Inputs, directory: Directory, links: readonly Supply[]): Supply[] {
  const rows = withoutRoots(inputs, validRows(inputs));
  refuseSeveralSites(inputs, directory, rows);
  const arrives = directory.arrivals(links);
  const supplies = new Map<string, Supply>();
  const [unplanned, repeated]: Row[][] = [[], []];
  for (const row of rows) {
    const [item, component, site] = row;
    const parents = directory.of(item, site);
    if (parents.length === 0) unplanned.push(row);
    for (const to of parents.filter((parent) => !arrives.has(parent))) {
      const found = directory.of(component, directory.sites[to]);
      if (found.length !== 1) {
        inputs.fail(
          inputs.whereKey(table.bom, table.component, ...row),
          whyNoComponent(directory, component, to, found),
        );
        continue;
      }
      const scrap = inputs.get(table.bomScrap, ...row);
      const quantity = withScrap(inputs, inputs.get(table.bomQuantity, ...row), scrap, () =>
        inputs.where(table.bomScrap, ...row),
      );
      const where = (): ReturnType<Supply['where']> => inputs.where(table.bom, ...row);
      const [from] = found;
      const earlier = supplies.get(`${from} ${to}`);
      if (earlier && repeated.at(-1) !== row) repeated.push(row);
      const first = earlier ?? { from, to, quantity: 0, share: 1, item: undefined, time: 0, where, whereShare: where };
      supplies.set(`${from} ${to}`, { ...first, quantity: first.quantity + quantity });
    }
  }
  const note = (some: readonly Row[], message: string): void => {
    if (some.length > 0) inputs.warn(inputs.where(table.bom, ...some[0]), message);
  };
  const names = listed([...new Set(unplanned.map(([item, , site]) => (site ? `${item} at ${site}` : item)))], 'and', 5);
  note(unplanned, `Stages does not have ${names}, so Bom is left out there: ${count(unplanned.length, 'line')}.`);
  note(
    repeated,
    `Where Bom lists a component of an item again, the quantities add up: ${count(repeated.length, 'line')}.`,
  );

  // Links that say the same would count the component twice.
  for (const link of links) {
    const same = supplies.get(`${link.from} ${link.to}`);
    supplies.delete(`${link.from} ${link.to}`);
    if (!same || !(Math.abs(same.quantity - link.quantity) > 1e-9 * link.quantity)) continue;
    const message = `Bom says ${figure(same.quantity)} here, but ${link.where().cell} says ${figure(link.quantity)}, and Links comes first. Keep one of them.`;
    inputs.warn(same.where(), message);
  }
  return [...supplies.values()];
}

function validRows(inputs: Inputs): readonly Row[] {
  const rows = inputs.rows(table.bom);
  if (!inputs.has(table.validFrom) && !inputs.has(table.validTo)) return rows;
  const day = inputs.get(asOf) ?? today();
  const isValid = (row: Row): boolean =>
    !((inputs.get(table.validFrom, ...row) ?? day) > day || (inputs.get(table.validTo, ...row) ?? day) < day);
  const [valid, first] = [rows.filter(isValid), rows.find((row) => !isValid(row))];
  if (first) {
    const message = `Bom has ${count(rows.length - valid.length, 'line')} not valid on ${isoDate(day)}, and left out. To plan for another day, set AsOf in Settings.`;
    inputs.warn(inputs.where(table.bom, ...first), message);
  }
  return valid;
}

/** Some systems give each finished product a line without a parent. Any other such line has lost its item. */
function withoutRoots(inputs: Inputs, rows: readonly Row[]): readonly Row[] {
  const [roots, lines] = [rows.filter(([item]) => !item), rows.filter(([item]) => item)];
  const parents = new Set(inputs.rows(table.bom).map(([item]) => item));
  const orphans = roots.filter(([, component]) => !parents.has(component));
  const where = (row: Row): ReturnType<Supply['where']> => inputs.whereKey(table.bom, table.parent, ...row);
  for (const row of orphans)
    inputs.fail(where(row), 'This row has no Item. Type its label in every row, or clear the row.');
  if (roots.length > 0 && orphans.length === 0) {
    const message = `Bom has ${count(roots.length, 'line')} with no Item, each taken to name a finished product and left out. If one is a component, type its Item.`;
    inputs.warn(where(roots[0]), message);
  }
  return lines;
}

function refuseSeveralSites(inputs: Inputs, { hasSites }: Directory, rows: readonly Row[]): void {
  const siteOf = new Map<string, string>();
  for (const row of hasSites ? [] : rows) {
    const [item, , site] = row;
    const other = siteOf.get(item) ?? site;
    if (site && other !== site) {
      const message = `${item} has lines for ${other} and for ${site}, but its stage has no site. Key Stages by Item and Site, or keep the lines of one site.`;
      return inputs.fail(inputs.where(table.bom, ...row), message);
    }
    if (site) siteOf.set(item, site);
  }
}

function whyNoComponent(directory: Directory, component: string, parent: number, found: readonly number[]): string {
  const { labels, items, sites } = directory;
  if (found.length > 1)
    return `${component} could be ${listed(
      found.map((at) => labels[at]),
      'or',
      3,
    )}. Link the right one in Links.`;
  const [item, site] = [items[parent], sites[parent]];
  if (directory.of(component).length > 0)
    return `No lane brings ${item} to ${site}, so it is made there, but its component ${component} has no stage at ${site}. Add that lane to Links, or ${component} at ${site} to Stages.`;
  const nearest = items.length < 5000 ? nearestName(component, items) : undefined;
  const fix = nearest ? `Did you mean ${quoted(nearest)}? Correct it, or add it` : 'Add it';
  return `The component ${quoted(component)} of ${item} has no stage. ${fix} to Stages${site ? ` at ${site}` : ''}, with its time and cost.`;
}
