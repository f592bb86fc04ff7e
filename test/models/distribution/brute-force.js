import { Random } from '../../../src/inventory/random.js';

/** Whole quantities throughout, so that a best plan with whole shipments exists for one product. */
export function randomCase(seed, { products, warehouses, retailers, periods, limits }) {
  const random = new Random(seed);
  const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
  const limit = (chance, low, high) => (limits && random.uniform() < chance ? random.integer(low, high) : null);
  const names = many(products, (at) => `P${at}`);
  const site = (name, role) => ({
    name,
    role,
    holding: names.map(() => random.integer(1, role === 'retailer' ? 12 : 8) / 10),
    order: names.map(() => random.integer(0, 6)),
    storage: limit(0.5, 0, 2),
    wait: role === 'retailer' ? random.pick([0, 0, 1, 1.5]) : null,
    opening: names.map(() => random.pick([0, 0, 1, 2])),
    deviation: names.map(() => (role === 'retailer' ? random.integer(0, 3) : null)),
    demand: names.map(() => many(periods, () => (role === 'retailer' ? random.integer(0, 3 - products) : 0))),
    lostSale: many(periods, () => random.pick([12, 12, 12, 5, 20])),
  });
  const sites = [
    ...many(warehouses, (at) => site(`W${at}`, 'warehouse')),
    ...many(retailers, (at) => site(`R${at}`, 'retailer')),
  ];
  const lanes = [];
  const lane = (from, to) => {
    const [time, cost, transit] = [random.pick([0, 0, 1, 1, 2]), random.integer(0, 15) / 10, random.integer(0, 3) / 10];
    lanes.push({ from, to, time, cost, transit, max: limit(0.3, 2, 3), min: limit(0.25, 2, 2) });
  };
  sites.forEach(({ role }, to) => {
    if (role === 'warehouse') lane(-1, to);
    sites.forEach((other, from) => {
      const wanted = other.role === role ? from !== to && random.uniform() < 0.6 : role === 'retailer';
      if (wanted) lane(from, to);
    });
  });
  const delay = random.pick([0, 1, 0.5]);
  const nameOf = (at) => sites[at]?.name ?? 'Central';
  const each = (list, row) =>
    names.flatMap((name, product) => list.map((own) => [name, own.name, ...row(own, product)]));
  const shops = sites.filter(({ role }) => role === 'retailer');
  const numbers = many(periods, (at) => at + 1);
  const tables = {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'distribution'],
      ['SafetyFactor', 0.5],
      ['CompareTransfers', false],
    ],
    Sites: [
      ['Site', 'Role', 'StorageCapacity', 'ServiceTime'],
      ...random.shuffled([
        ['Central', 'central', null, delay],
        ...sites.map(({ name, role, storage, wait }) => [name, role, storage, wait]),
      ]),
    ],
    Lanes: [
      ['From', 'To', 'Time', 'Cost', 'TransitHoldingCost', 'MaxLoad', 'MinLoad'],
      ...lanes.map(({ from, to, ...figures }) => [nameOf(from), nameOf(to), ...Object.values(figures)]),
    ],
    Stock: [
      ['Product', 'Site', 'InitialStock', 'DemandSD', 'HoldingCost', 'OrderCost'],
      ...each(sites, (own, at) => [own.opening[at], own.deviation[at], own.holding[at], own.order[at]]),
    ],
    Demand: [['Product', 'Site', ...numbers], ...each(shops, (own, at) => own.demand[at])],
    LostSaleCost: [
      ['Site', 'Period', 'Value'],
      ...shops.flatMap(({ name, lostSale }) => lostSale.map((cost, at) => [name, at + 1, cost])),
    ],
  };
  return { products, periods, sites, lanes, delay, tables };
}

function* choices(options, chosen = []) {
  if (chosen.length === options.length) yield chosen;
  else for (const option of options[chosen.length]) yield* choices(options, [...chosen, option]);
}

const upTo = (most) => Array.from({ length: most + 1 }, (_, at) => at);

/** One product's safety stock for given sources by period, over all quotes in half periods. */
function safetyCost({ sites, lanes, periods, delay }, product, sources, published) {
  const lead = sites.map((_, at) => delay + (lanes.find(({ from, to }) => from < 0 && to === at)?.time ?? NaN));
  const variance = sites.map(({ deviation }) => (deviation[product] ?? 0) ** 2);
  const warehouses = [...sites.keys()].filter((at) => sites[at].role === 'warehouse');
  const largest = sites.map(({ role }, at) => {
    if (role === 'warehouse') return lead[at] * variance.reduce((a, b) => a + b);
    const inbound = lanes.filter(({ from, to }) => to === at && warehouses.includes(from));
    return variance[at] * Math.max(...inbound.map(({ from, time }) => lead[from] + time));
  });
  // Periods with the same sources lose nothing by quoting alike.
  const distinct = [...new Map(sources.map((chosen) => [chosen.map(({ from }) => from).join(), chosen])).values()];
  let best = Infinity;
  for (const quotes of choices(distinct.flatMap(() => warehouses.map((at) => upTo(2 * lead[at]))))) {
    const exposure = sites.map(() => 0);
    distinct.forEach((chosen, period) => {
      const quote = (at) => quotes[period * warehouses.length + at] / 2;
      const pooled = sites.map(() => 0);
      for (const { from, to, time } of chosen) {
        pooled[from] += variance[to] * (lead[from] - quote(from));
        pooled[to] = variance[to] * (quote(from) + time - sites[to].wait);
      }
      pooled.forEach((value, at) => (exposure[at] = Math.max(exposure[at], value)));
    });
    const stock = (at) =>
      0.5 * (published ? exposure[at] && exposure[at] / Math.sqrt(largest[at]) : Math.sqrt(exposure[at]));
    best = Math.min(
      best,
      sites.reduce((total, { holding }, at) => total + periods * holding[product] * stock(at), 0),
    );
  }
  return best;
}

/** Tries every whole shipment of up to `most` units on every lane, every sale and every source, period by period. */
export function bruteForce(made, { published, transfers, most }) {
  const { products, periods, sites } = made;
  const isDelivery = ({ from, to }) => from >= 0 && sites[from].role !== sites[to].role;
  const lanes = made.lanes.filter((lane) => transfers || lane.from < 0 || isDelivery(lane));
  const shops = [...sites.keys()].filter((at) => sites[at].role === 'retailer');
  const items = upTo(products - 1);
  const width = sites.length * products;
  const loads = lanes.map(({ min, max }) =>
    [...choices(items.map(() => upTo(most)))].filter((load) => {
      const total = load.reduce((a, b) => a + b);
      return total === 0 || (total >= (min ?? 0) && total <= (max ?? Infinity));
    }),
  );
  // A state is what each site has or will receive in each period to come, and the warehouses that have delivered.
  const due = Array(width * periods).fill(0);
  sites.forEach(({ opening }, at) => items.forEach((item) => (due[item * sites.length + at] = opening[item])));
  let states = new Map([['', { due, delivered: [], cost: 0 }]]);
  for (let period = 0; period < periods; period++) {
    const moves = new Map();
    for (const shipped of choices(loads)) {
      const [change, ordered, from] = [Array(width * (periods - period)).fill(0), new Set(), Array(width).fill(-1)];
      let cost = 0;
      lanes.forEach((lane, at) =>
        shipped[at].forEach((quantity, item) => {
          if (quantity === 0) return;
          const target = item * sites.length + lane.to;
          cost +=
            quantity * (lane.cost + lane.transit * lane.time) + (ordered.has(target) ? 0 : sites[lane.to].order[item]);
          ordered.add(target);
          if (isDelivery(lane) && from[target] >= 0) cost = Infinity;
          if (isDelivery(lane)) from[target] = lane.from;
          if (lane.from >= 0) change[item * sites.length + lane.from] -= quantity;
          if (period + lane.time < periods) change[lane.time * width + target] += quantity;
        }),
      );
      if (cost < (moves.get(`${change} ${from}`)?.cost ?? Infinity))
        moves.set(`${change} ${from}`, { change, from, cost });
    }
    const wanted = items.flatMap((item) => sites.map(({ demand }) => demand[item][period]));
    const sales = [...choices(wanted.map(upTo))];
    const next = new Map();
    for (const state of states.values()) {
      for (const { change, from, cost } of moves.values()) {
        if (wanted.some((_, at) => state.due[at] + change[at] < 0)) continue;
        for (const sold of sales) {
          const left = sold.map((quantity, at) => state.due[at] + change[at] - quantity);
          if (left.some((quantity) => quantity < 0)) continue;
          const held = (at) => items.reduce((total, item) => total + left[item * sites.length + at], 0);
          if (sites.some(({ storage }, at) => held(at) > (storage ?? Infinity))) continue;
          const total = left.reduce((sum, quantity, at) => {
            const { holding, lostSale } = sites[at % sites.length];
            return sum + quantity * holding[Math.floor(at / sites.length)] + (wanted[at] - sold[at]) * lostSale[period];
          }, state.cost + cost);
          const after = change.slice(width).map((quantity, at) => quantity + state.due[width + at] + (left[at] ?? 0));
          const delivered = [...state.delivered, from];
          const key = `${after} ${delivered}`;
          if (!(next.get(key)?.cost <= total)) next.set(key, { due: after, delivered, cost: total });
        }
      }
    }
    states = next;
  }

  const known = new Map();
  const leastSafety = (item, delivered) => {
    const options = delivered.flatMap((from) =>
      shops.map((to) =>
        lanes.filter(
          (lane) => lane.to === to && isDelivery(lane) && [-1, lane.from].includes(from[item * sites.length + to]),
        ),
      ),
    );
    const costs = [...choices(options)].map((chosen) => {
      const key = `${item} ${chosen.map(({ from }) => from)}`;
      const byPeriod = delivered.map((_, period) => chosen.slice(period * shops.length, (period + 1) * shops.length));
      if (!known.has(key)) known.set(key, safetyCost(made, item, byPeriod, published));
      return known.get(key);
    });
    return Math.min(...costs);
  };
  const total = ({ cost, delivered }) => items.reduce((sum, item) => sum + leastSafety(item, delivered), cost);
  return [...states.values()].reduce(
    (best, state) => (state.cost < best ? Math.min(best, total(state)) : best),
    Infinity,
  );
}
