import { normalLoss } from '../../../src/inventory/normal.js';

const sum = (items, value) => items.reduce((total, item, at) => total + value(item, at), 0);
const combinations = (lists) =>
  lists.reduce((heads, list) => heads.flatMap((head) => list.map((x) => [...head, x])), [[]]);
const subsets = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));

/**
 * The optimum of (8)–(72) for at most two factories, or Infinity. It tries every schedule, source and workshop. What is
 * left, a concave cost over linear capacities in the factory shares and the roots of the net lead times, is least at
 * a vertex, and it tries every vertex.
 */
export function bruteForce(problem) {
  const years = problem.years.map((_, year) => [...runningCosts(problem, year).values()]);
  const known = new Map();
  const running = (year, levels) => {
    const key = `${year} ${levels}`;
    const fits = ({ needs }) => needs.every((need, site) => need <= levels[site]);
    if (!known.has(key)) known.set(key, Math.min(...years[year].filter(fits).map(({ cost }) => cost)));
    return known.get(key);
  };
  let best = Infinity;
  for (const paths of combinations(problem.sites.map((site) => schedules(site, years.length)))) {
    const cost = sum(years, (_, year) => {
      const levels = paths.map((path) => path[year].level);
      return (sum(paths, (path) => path[year].cost) + running(year, levels)) / (1 + problem.discountRate) ** (year + 1);
    });
    best = Math.min(best, cost);
  }
  return best;
}

function schedules(site, years) {
  const paths = combinations(Array(years).fill(['wait', 'open', 'expand', 'close'])).map((actions) => {
    let [level, opened] = [site.existing ? 0 : -1, site.existing];
    return actions.map((action) => {
      const allowed = { wait: true, open: !opened, expand: level >= 0 && site.expansion > 0, close: level >= 0 }[
        action
      ];
      level = { wait: level, open: 0, expand: level + 1, close: -1 }[action];
      opened ||= level >= 0;
      const price = { wait: 0, open: site.openingCost, expand: site.expansionCost, close: site.closingCost }[action];
      return allowed && (level >= 0 || !site.keepOpen) && { level, cost: price + (level >= 0 ? site.fixedCost : 0) };
    });
  });
  return paths.filter((path) => path.every(Boolean));
}

/** The least running cost for each set of levels that some operation needs. */
function runningCosts(problem, year) {
  const { sites, products } = problem;
  const items = problem.items.filter(({ demands }) => demands[year].length > 0);
  const costs = new Map();
  const record = (cost, loads, used) => {
    const needs = sites.map(({ capacity, expansion }, site) =>
      !used.has(site)
        ? -1
        : loads[site] <= capacity + 1e-9
          ? 0
          : Math.ceil((loads[site] - 1e-9 - capacity) / expansion),
    );
    if (cost < (costs.get(`${needs}`)?.cost ?? Infinity)) costs.set(`${needs}`, { needs, cost });
  };
  const standard = (item) => !products[item.product].tailorMade;
  for (const sources of combinations(items.map(({ lanes }) => [...lanes.keys()]))) {
    const split = (a, i) =>
      items.some((b, j) => a.customer === b.customer && standard(a) && standard(b) && sources[i] !== sources[j]);
    if (items.some(split)) continue;
    for (const workshops of combinations(items.map(({ repairLanes }) => [null, ...repairLanes.keys()]))) {
      tryVertices(problem, year, deliveries(problem, year, items, sources, workshops), record);
    }
  }
  return costs;
}

function customerCost({ published, daysPerYear }, year, item, quote, time) {
  const loss = published ? 0.45 * Math.exp(item.safetyFactor / -0.59) : normalLoss(item.safetyFactor);
  const rate = item.holdingCost * item.safetyFactor + (item.lostSaleCost * loss * daysPerYear) / Math.max(1, time);
  return sum(item.demands[year], ({ deviation, promise }) => {
    const late = quote + time - promise;
    return late < 1e-11 ? 0 : item.holdsStock ? rate * deviation * Math.sqrt(late) : Infinity;
  });
}

/** Everything that follows from the sources and workshops alone, and the stocks that are left to settle. */
function deliveries(problem, year, items, sources, workshops) {
  const { daysPerYear: days } = problem;
  const fixed = { cost: 0, loads: problem.sites.map(() => 0), used: [...sources], stocks: new Map() };
  items.forEach((item, at) => {
    const [product, source, workshop] = [problem.products[item.product], sources[at], workshops[at]];
    const mean = sum(item.demands[year], (demand) => demand.mean);
    const used = workshop === null ? 0 : item.repairShare * mean;
    if (workshop !== null) {
      fixed.used.push(workshop);
      fixed.cost += days * used * (product.workshops.get(workshop).cost + 2 * item.repairLanes.get(workshop).cost);
      fixed.loads[workshop] += used * product.workshops.get(workshop).time * product.size;
    }
    const lane = item.lanes.get(source);
    fixed.cost += days * (mean - used) * (lane.cost + item.pipelineCost * lane.time);
    if (product.tailorMade) {
      fixed.cost += customerCost(problem, year, item, product.makers.get(source).time, lane.time);
      if (problem.published) return;
      fixed.cost += days * (mean - used) * product.makers.get(source).cost;
      fixed.loads[source] += (mean - used) * product.productionLoad;
      return;
    }
    const key = `${source} ${item.product}`;
    const stock = fixed.stocks.get(key) ?? { site: source, product, flow: 0, variance: 0, served: [] };
    stock.flow += mean - used;
    stock.variance += sum(item.demands[year], ({ deviation }) => deviation ** 2);
    stock.served.push([item, lane.time]);
    fixed.stocks.set(key, stock);
  });
  return fixed;
}

/** Each set of factories, with each quote at which a cost has a corner, or a free one: null. */
function modesOf({ site, product, flow, served }, year) {
  const { lanes } = product.stores.get(site);
  const sets = flow === 0 ? [[]] : [1, 2].flatMap((size) => subsets([...lanes.keys()], size));
  return sets.flatMap((factories) => {
    const wait = Math.max(0, ...factories.map((factory) => product.makers.get(factory).time + lanes.get(factory).time));
    const corners = served.flatMap(([item, time]) => item.demands[year].map(({ promise }) => promise - time));
    const quotes = new Set([null, 0, wait, ...corners.filter((quote) => quote > 0 && quote < wait)]);
    return Array.from(quotes, (quote) => ({ factories, wait, quote }));
  });
}

function tryVertices(problem, year, fixed, record) {
  const stocks = [...fixed.stocks.values()];
  for (const modes of combinations(stocks.map((stock) => modesOf(stock, year)))) {
    const free = sum(modes, ({ factories, quote }) => (factories.length === 2) + (quote === null));
    const used = new Set([...fixed.used, ...modes.flatMap(({ factories }) => factories)]);
    const limited = [...used].filter((site) => problem.sites[site].capacity < Infinity);
    if (free > limited.length) continue;
    const run = (values) => operate(problem, year, fixed, stocks, modes, values);
    const unit = (at) => Array.from({ length: free }, (_, other) => Number(other === at));
    const origin = run(unit(-1)).loads;
    const slopes = unit(-1).map((_, at) => run(unit(at)).loads.map((load, site) => load - origin[site]));
    for (const tight of subsets(limited, free)) {
      for (const capacities of combinations(tight.map((site) => capacitiesOf(problem.sites[site], year)))) {
        const values = solveLinear(
          tight.map((site, row) => [...slopes.map((slope) => slope[site]), capacities[row] - origin[site]]),
        );
        const { cost, loads } = values ? run(values) : {};
        if (cost < Infinity) record(cost, loads, used);
      }
    }
  }
}

const capacitiesOf = ({ capacity, expansion, existing }, year) =>
  Array.from({ length: expansion > 0 ? year + existing + 1 : 1 }, (_, level) => capacity + level * expansion);

function operate(problem, year, fixed, stocks, modes, values) {
  let [cost, next] = [fixed.cost, 0];
  const loads = [...fixed.loads];
  stocks.forEach(({ site, product, flow, variance, served }, at) => {
    const { factories, wait, quote } = modes[at];
    const store = product.stores.get(site);
    const first = factories.length === 2 ? values[next++] : 1;
    const root = quote === null ? values[next++] : Math.sqrt(wait - quote);
    if (first < 0 || first > 1 || root < 0 || (quote === null && root ** 2 > wait)) cost = Infinity;
    factories.forEach((factory, position) => {
      const [lane, sent] = [store.lanes.get(factory), flow * (position === 0 ? first : 1 - first)];
      const each = store.handlingCost + product.makers.get(factory).cost + lane.cost + store.pipelineCost * lane.time;
      cost += problem.daysPerYear * sent * each;
      loads[factory] += sent * product.productionLoad;
      loads[site] += sent * lane.time * product.size;
    });
    const stock = store.safetyFactor * Math.sqrt(variance) * root;
    loads[site] += stock * product.size;
    cost += store.holdingCost * stock;
    for (const [item, time] of served) cost += customerCost(problem, year, item, quote ?? wait - root ** 2, time);
  });
  return { cost, loads };
}

/** Gauss-Jordan elimination of rows that end in their right-hand side. Undefined if they are singular. */
function solveLinear(rows) {
  for (let column = 0; column < rows.length; column++) {
    const pivot = rows.findIndex((row, at) => at >= column && Math.abs(row[column]) > 1e-9);
    if (pivot < 0) return undefined;
    [rows[column], rows[pivot]] = [rows[pivot], rows[column]];
    const line = rows[column].map((value) => value / rows[column][column]);
    rows = rows.map((row, at) => (at === column ? line : row.map((value, entry) => value - row[column] * line[entry])));
  }
  return rows.map((row) => row.at(-1));
}
