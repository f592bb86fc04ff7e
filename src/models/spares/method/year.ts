import { groupsOf, largest, total } from '../../../common/collections.js';
import { shortageFactor } from '../costs.js';
import { lateness, meanDemand, type Item, type Problem, type Site } from '../problem.js';
import { Block, type Member, type Wait } from './block.js';

/** A way to meet some demand: its cost for the year, and the capacity that it takes at its site. */
export interface Choice {
  readonly site: number;
  readonly cost: number;
  readonly load: number;
}

/** Items that must share one source: all of a customer's standard and special units, or one tailor-made unit. */
export interface Service {
  readonly items: readonly number[];
  /** For the demand that cannot be repaired. */
  readonly sources: readonly Choice[];
}

/** The repairable demand of one customer for one product. Its items differ only in volume. */
export interface Pool {
  readonly service: number;
  /** The largest first. */
  readonly parts: readonly { readonly item: number; readonly share: number }[];
  /** Sending new units instead, from each of the service's sources. */
  readonly replacements: readonly Choice[];
  readonly repairs: readonly Choice[];
}

/** One year's choices, with the paper's flows summed over every index on which no cost depends. */
export interface Year {
  readonly index: number;
  readonly services: readonly Service[];
  readonly pools: readonly Pool[];
  readonly blocks: readonly Block[];
  /** By site, a capacity that no plan can exceed. */
  readonly fullLoads: readonly number[];
  /** The capacity that all factories, and all warehouses, must have between them. */
  readonly leastLoads: Readonly<Record<Site['kind'], number>>;
}

/** The items with demand in a year, grouped by the source that they must share. */
export function servicesOf({ items, products }: Problem, year: number): number[][] {
  const demanded = [...items.keys()].filter((item) => items[item].demands[year].length > 0);
  return groupsOf(demanded, (item) => (products[items[item].product].tailorMade ? -1 - item : items[item].customer));
}

/** Whether new units can come from the site, or are never needed. */
export function isSupplied({ products }: Problem, item: Item, site: number, year: number): boolean {
  const { tailorMade, stores } = products[item.product];
  if (!item.lanes.has(site)) return false;
  return tailorMade || stores.get(site)!.lanes.size > 0 || leastNewDemand(item, year) === 0;
}

/** The soonest that a unit can reach the customer from the site. */
export function fastestDelivery({ products }: Problem, item: Item, site: number): number {
  const { tailorMade, makers } = products[item.product];
  return item.lanes.get(site)!.time + (tailorMade ? makers.get(site)!.time : 0);
}

function canServe(problem: Problem, item: Item, site: number, year: number): boolean {
  if (!isSupplied(problem, item, site, year)) return false;
  const delivery = fastestDelivery(problem, item, site);
  return item.holdsStock || item.demands[year].every(({ promise }) => lateness(delivery, promise) === 0);
}

function repairableDemand(item: Item, year: number): number {
  return item.repairLanes.size > 0 ? item.repairShare * meanDemand(item, year) : 0;
}

function leastNewDemand(item: Item, year: number): number {
  return meanDemand(item, year) - repairableDemand(item, year);
}

export function buildYear(problem: Problem, index: number): Year {
  const { items, products } = problem;
  const services: Service[] = [];
  const pools: Pool[] = [];
  const members = products.map(() => new Map<number, Member[]>());
  for (const served of servicesOf(problem, index)) {
    const service = services.length;
    const sources = [...items[served[0]].lanes.keys()]
      .filter((site) => served.every((item) => canServe(problem, items[item], site, index)))
      .map((site) => ({ site, cost: 0, load: 0 }));
    for (const group of groupsOf(served, (item) => items[item].product)) {
      const alike = group.map((item) => items[item]);
      const { product } = alike[0];
      const least = total(alike, (item) => leastNewDemand(item, index));
      const repairable = total(alike, (item) => repairableDemand(item, index));
      const pool = repairable > 0 ? pools.push(poolOf(problem, index, group, service, sources)) - 1 : undefined;
      const variance = total(alike, ({ demands }) => total(demands[index], ({ deviation }) => deviation ** 2));
      sources.forEach((source, position) => {
        const { site, cost, load } = delivery(problem, alike[0], source.site, least);
        const waits = merged(alike.flatMap((item) => waitsOf(problem, item, site, index)));
        source.cost += cost;
        source.load += load;
        if (products[product].tailorMade) {
          const time = fastestDelivery(problem, alike[0], site);
          source.cost += total(waits, ({ promise, rate }) => rate * Math.sqrt(lateness(time, promise)));
          return;
        }
        const lane = alike[0].lanes.get(site)!;
        const nearer = sources.filter((other) => alike[0].lanes.get(other.site)!.cost < lane.cost).length;
        const member = { service, source: position, pool, least, repairable, variance, time: lane.time, waits, nearer };
        if (!members[product].has(site)) members[product].set(site, []);
        members[product].get(site)!.push(member);
      });
    }
    services.push({ items: served, sources });
  }
  const blocks = members.flatMap((stores, product) =>
    Array.from(stores, ([warehouse, served]) => new Block(problem, warehouse, product, served)),
  );
  const fullLoads = fullLoadsOf(problem, services, pools, blocks);
  return { index, services, pools, blocks, fullLoads, leastLoads: leastLoadsOf(problem, index) };
}

/** Sending `volume` new units a day down the last lane: (65), (66) and (68), and if tailor-made, (53) and (63). */
function delivery({ products, published, daysPerYear }: Problem, item: Item, site: number, volume: number): Choice {
  const { tailorMade, makers, productionLoad } = products[item.product];
  const lane = item.lanes.get(site)!;
  const madeHere = tailorMade && !published;
  const unitCost = lane.cost + item.pipelineCost * lane.time + (madeHere ? makers.get(site)!.cost : 0);
  return { site, cost: unitCost * volume * daysPerYear, load: madeHere ? productionLoad * volume : 0 };
}

function poolOf(problem: Problem, year: number, group: number[], service: number, sources: Choice[]): Pool {
  const volumeOf = (item: number): number => repairableDemand(problem.items[item], year);
  const repairable = group.filter((item) => volumeOf(item) > 0).sort((a, b) => volumeOf(b) - volumeOf(a));
  const volume = total(repairable, volumeOf);
  const first = problem.items[repairable[0]];
  const { workshops, size } = problem.products[first.product];
  return {
    service,
    parts: repairable.map((item) => ({ item, share: volumeOf(item) / volume })),
    replacements: sources.map(({ site }) => delivery(problem, first, site, volume)),
    // (52), (64) and (66)
    repairs: Array.from(first.repairLanes, ([site, lane]) => ({
      site,
      cost: (workshops.get(site)!.cost + 2 * lane.cost) * volume * problem.daysPerYear,
      load: workshops.get(site)!.time * size * volume,
    })),
  };
}

/** (69)–(71): safety stock and lost sales both grow with the root of the customer's net lead time. */
function waitsOf({ published, daysPerYear }: Problem, item: Item, site: number, year: number): Wait[] {
  const cycles = daysPerYear / Math.max(1, item.lanes.get(site)!.time);
  const lost = item.lostSaleCost * shortageFactor(item.safetyFactor, published) * cycles;
  const rate = item.holdingCost * item.safetyFactor + lost;
  return item.demands[year].map(({ promise, deviation }) => ({
    promise,
    rate: rate * deviation,
    strict: !item.holdsStock,
  }));
}

function merged(waits: readonly Wait[]): Wait[] {
  return groupsOf(waits, ({ promise }) => promise).map((alike) => ({
    promise: alike[0].promise,
    rate: total(alike, ({ rate }) => rate),
    strict: alike.some(({ strict }) => strict),
  }));
}

function leastLoadsOf({ items, products, published }: Problem, year: number): Year['leastLoads'] {
  const loads = { Factory: 0, Warehouse: 0 };
  const shortest = (times: Iterable<{ time: number }>): number =>
    [...times].reduce((least, { time }) => Math.min(least, time), Infinity);
  const pipelines = products.map(({ stores }) =>
    shortest([...stores.values()].flatMap(({ lanes }) => [...lanes.values()])),
  );
  for (const item of items) {
    const { tailorMade, productionLoad, size, workshops } = products[item.product];
    const [fresh, repairable] = [leastNewDemand(item, year), repairableDemand(item, year)];
    if (!tailorMade || !published) loads.Factory += productionLoad * fresh;
    if (tailorMade) continue;
    if (fresh > 0) loads.Warehouse += size * fresh * pipelines[item.product];
    if (repairable > 0)
      loads.Warehouse += size * repairable * Math.min(pipelines[item.product], shortest(workshops.values()));
  }
  return loads;
}

function fullLoadsOf({ sites }: Problem, services: Service[], pools: Pool[], blocks: Block[]): number[] {
  const loads = sites.map(() => 0);
  const choices = [
    ...services.map(({ sources }) => sources),
    ...pools.flatMap(({ replacements, repairs }) => [replacements, repairs]),
  ];
  for (const { site, load } of choices.flat()) loads[site] += load;
  for (const { warehouse, feeds, fullRoom } of blocks) {
    loads[warehouse] += fullRoom + largest(feeds, ({ room }) => room);
    for (const { site, load } of feeds) loads[site] += load;
  }
  return loads;
}
