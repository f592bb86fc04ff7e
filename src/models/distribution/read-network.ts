import type { Inputs } from '../../tables/inputs.js';
import { count, figure, listed } from '../../tables/words.js';
import type { Lane, Site } from './problem.js';
import * as tables from './tables.js';

const KINDS = new Map<string, Lane['kind']>([
  ['central warehouse', 'supply'],
  ['warehouse retailer', 'delivery'],
  ['warehouse warehouse', 'transfer'],
  ['retailer retailer', 'transfer'],
]);

/** The label of each period. Numbered labels, such as `3` or `Week 3`, keep their place when others are missing. */
export function readPeriods(inputs: Inputs, most: number): string[] {
  const labels = inputs.labels(tables.period);
  const stated = inputs.get(tables.periods);
  const place = inputs.where(tables.periods);
  if (Number.isNaN(stated)) return [];
  if (stated === undefined && labels.length === 0) {
    inputs.fail(
      place,
      'The number of periods is not given. Add a row Periods to Settings, or a Demand table by period.',
    );
    return [];
  }
  const numbers = labels.map((label) => Number(/^\D*(\d+)$/.exec(label)?.[1]));
  const prefixes = labels.map((label) => label.replace(/\d+$/, ''));
  const rising = numbers.every((number, at) => number > (numbers[at - 1] ?? 0) && prefixes[at] === prefixes[0]);
  const wanted = stated ?? (rising && numbers[0] === 1 ? numbers.at(-1)! : labels.length);
  if (wanted > most) {
    inputs.fail(
      place,
      `${count(wanted, 'period')} are too many for a network of this size, which allows ${figure(most)}. Plan fewer periods, or fewer products at a time.`,
    );
    return [];
  }
  if (rising && (numbers[0] === 1 || numbers.every((number) => number <= wanted))) {
    const byNumber = new Map(numbers.map((number, at) => [number, labels[at]]));
    warnOfExtra(
      inputs,
      labels.filter((_, at) => numbers[at] > wanted),
    );
    if (stated === undefined && wanted > labels.length) {
      const message = `The periods are numbered up to ${wanted}, so ${wanted} are planned, but the tables name only ${listed(labels)}.`;
      inputs.warn(place, `${message} Set Periods to ${wanted} if that is meant, or number them without gaps.`);
    }
    return Array.from({ length: wanted }, (_, at) => byNumber.get(at + 1) ?? `${prefixes[0] ?? ''}${at + 1}`);
  }
  if (labels.length < wanted) {
    const fix = `Set it to ${labels.length}, add the other periods, or number the periods from 1.`;
    inputs.fail(place, `Periods is ${wanted}, but the tables name only ${listed(labels)}. ${fix}`);
  }
  warnOfExtra(inputs, labels.slice(wanted));
  return labels.slice(0, wanted);
}

function warnOfExtra(inputs: Inputs, labels: readonly string[]): void {
  if (labels.length === 0) return;
  inputs.warn(inputs.where(tables.periods), `The figures for ${listed(labels)} lie beyond Periods and are not used.`);
}

export function readSites(inputs: Inputs, periods: readonly string[]): Site[] {
  const sites = inputs.labels(tables.site).map((name) => ({
    name,
    role: inputs.get(tables.role, name),
    storage: periods.map((period) => inputs.get(tables.storageCapacity, name, period) ?? Infinity),
    storageAt: periods.map((period) => inputs.where(tables.storageCapacity, name, period)),
  }));
  if (inputs.failed) return sites;
  const [central, ...others] = sites.filter(({ role }) => role === 'central');
  for (const { name } of others) {
    const message = `${central.name} is already the central warehouse, and there is only one. Make ${name} a warehouse.`;
    inputs.fail(inputs.where(tables.role, name), message);
  }
  for (const role of ['central', 'warehouse', 'retailer']) {
    if (sites.some((site) => site.role === role)) continue;
    inputs.fail(
      inputs.where(tables.role),
      `No site has the role ${role}. Add one: goods go from central to warehouse to retailer.`,
    );
  }
  return sites;
}

export function readLanes(inputs: Inputs, sites: readonly Site[]): Lane[] {
  // A role that could not be read would make its lanes look wrong too.
  const rolesKnown = !inputs.failed;
  const position = new Map(sites.map(({ name }, at) => [name, at]));
  const lanes: Lane[] = [];
  for (const key of inputs.rows(tables.lanes)) {
    const [from, to] = key.map((name) => position.get(name)!);
    const kind = from === to ? undefined : KINDS.get(`${sites[from].role} ${sites[to].role}`);
    const [minLoad, maxLoad] = [inputs.get(tables.minLoad, ...key), inputs.get(tables.maxLoad, ...key) ?? Infinity];
    if (minLoad > maxLoad) {
      const message = `MinLoad ${figure(minLoad)} is above MaxLoad ${figure(maxLoad)} from ${key[0]} to ${key[1]}.`;
      inputs.fail(inputs.where(tables.minLoad, ...key), `${message} Lower the first or raise the second.`);
    }
    if (kind) lanes.push({ from, to, kind, minLoad, maxLoad });
    else if (rolesKnown) {
      const route = from === to ? 'a site to itself' : `a ${sites[from].role} site to a ${sites[to].role} site`;
      const fix = 'Lanes go from central to warehouse, from warehouse to retailer, or between two sites of one role.';
      inputs.fail(
        inputs.where(tables.lanes, ...key),
        `This lane goes from ${route}. ${fix} Delete it, or correct a role.`,
      );
    }
  }
  const served = new Set(lanes.filter(({ kind }) => kind !== 'transfer').map(({ to }) => to));
  sites.forEach(({ name, role }, at) => {
    if (!rolesKnown || role === 'central' || served.has(at)) return;
    const supplier = role === 'warehouse' ? 'the central warehouse' : 'a warehouse';
    inputs.fail(
      inputs.where(tables.sites, name),
      `Nothing supplies ${name}. Add a lane to it from ${supplier}, or delete the site.`,
    );
  });
  return lanes;
}
