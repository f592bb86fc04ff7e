import { normalCdf } from '../../../src/inventory/normal.js';
import { Random } from '../../../src/inventory/random.js';

/** A small case as plain objects. All times are multiples of half a day. `tied` makes many designs cost the same. */
export function randomCase(seed, { dcs = 3, markets = 5, density = 0.8, forced = 0.3, tied = false } = {}) {
  const random = new Random(seed);
  const amount = (most) => (tied ? most / 2 : random.uniform() < 0.1 ? 0 : random.uniform(0, most));
  const time = (most) => (tied ? random.integer(1, 2) : random.integer(0, 2 * most) / 2);
  const many = (length, make) => Array.from({ length }, (_, at) => make(at));
  const lane = () => (random.uniform() < density ? { time: time(4), cost: amount(2) } : undefined);
  const site = (name) => ({ name, holding: amount(2), pipeline: amount(0.3), factor: 0.5 + amount(2) });
  const plants = many(random.integer(2, 3), (at) => ({ name: `P${at}`, serviceTime: time(4) }));
  return {
    plants,
    dcs: many(dcs, (at) => ({
      ...site(`D${at}`),
      fixed: forced === 0 && !tied ? random.uniform(200_000, 220_000) : amount(120_000),
      variable: amount(0.5),
      status: random.uniform() < forced ? random.pick(['open', 'closed']) : null,
      inbound: plants.map((_, plant) => lane() ?? (plant === 0 && forced === 0 ? { time: 2, cost: 1 } : undefined)),
      outbound: many(markets, lane),
    })),
    markets: many(markets, (at) => ({
      ...site(`M${at}`),
      mean: amount(100),
      deviation: amount(60),
      promise: at > 0 && random.uniform() < 0.2 ? time(8) : null,
    })),
  };
}

export function tablesOf({ plants, dcs, markets }) {
  const lanes = (side, ends) =>
    dcs.flatMap((dc) => dc[side].flatMap((lane, at) => (lane ? [[...ends(dc, at), lane.time, lane.cost]] : [])));
  const siteColumns = ['HoldingCost', 'PipelineCost', 'SafetyFactor'];
  const site = ({ name, holding, pipeline, factor }) => [name, holding, pipeline, factor];
  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'design'],
    ],
    Plants: [['Plant', 'ServiceTime'], ...plants.map(({ name, serviceTime }) => [name, serviceTime])],
    DCs: [
      ['DC', ...siteColumns, 'FixedCost', 'VariableCost', 'Status'],
      ...dcs.map((dc) => [...site(dc), dc.fixed, dc.variable, dc.status]),
    ],
    Markets: [
      ['Market', ...siteColumns, 'DemandMean', 'DemandSD', 'MaxServiceTime'],
      ...markets.map((market) => [...site(market), market.mean, market.deviation, market.promise]),
    ],
    Inbound: [['Plant', 'DC', 'Time', 'Cost'], ...lanes('inbound', (dc, at) => [plants[at].name, dc.name])],
    Outbound: [['DC', 'Market', 'Time', 'Cost'], ...lanes('outbound', (dc, at) => [dc.name, markets[at].name])],
  };
}

/** The least cost over every split of the markets among the DCs, or Infinity. */
export function bruteForce(data, settings) {
  const sets = 2 ** data.markets.length;
  let least = Array.from({ length: sets }, (_, set) => (set === 0 ? 0 : Infinity));
  for (const dc of data.dcs) {
    const costs = least.map((_, set) => dcCost(data, dc, set, settings));
    least = least.map((_, set, before) => {
      let best = before[set] + costs[0];
      for (let own = set; own > 0; own = (own - 1) & set) best = Math.min(best, before[set ^ own] + costs[own]);
      return best;
    });
  }
  return least[sets - 1];
}

function dcCost({ plants, markets }, dc, set, { MaxServiceTime, StockAt, Responsiveness }) {
  if (set === 0 && dc.status !== 'open') return 0;
  const served = markets.map((market, at) => ({ ...market, lane: dc.outbound[at] })).filter((_, at) => set & (1 << at));
  if (dc.status === 'closed' || served.some(({ lane }) => !lane)) return Infinity;
  const total = (term) => served.reduce((sum, market) => sum + term(market), 0);
  const variance = total(({ deviation }) => deviation ** 2);
  const room = ({ promise, lane }) => (promise ?? MaxServiceTime) - lane.time;
  let best = Infinity;
  dc.inbound.forEach((supply, plant) => {
    if (!supply) return;
    const lead = plants[plant].serviceTime + supply.time;
    const perUnit = supply.cost + dc.pipeline * supply.time + dc.variable;
    const flows = total(({ mean, pipeline, lane }) => mean * (perUnit + lane.cost + pipeline * lane.time));
    const consider = (stockCost) => (best = Math.min(best, dc.fixed + 365 * (flows + stockCost)));
    if (Responsiveness === 'expected') {
      const fastEnough = (factor) => served.every((market) => lead * normalCdf(-factor) <= room(market) + 1e-12);
      if (!fastEnough(dc.factor)) return;
      let [low, high] = [0, dc.factor];
      for (let step = 0; step < 40; step++) {
        if (fastEnough((low + high) / 2)) high = (low + high) / 2;
        else low = (low + high) / 2;
      }
      consider(dc.holding * high * Math.sqrt(variance * lead));
      return;
    }
    for (let quote = 0; quote <= lead; quote += 0.25) {
      if (StockAt === 'dcs' && served.some((market) => quote > room(market))) break;
      const atMarkets = total((at) => at.holding * at.factor * at.deviation * Math.sqrt(Math.max(0, quote - room(at))));
      consider(dc.holding * dc.factor * Math.sqrt(variance * (lead - quote)) + atMarkets);
    }
  });
  return best;
}
