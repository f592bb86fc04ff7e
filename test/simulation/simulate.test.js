import assert from 'node:assert/strict';
import { normalCdf, normalDensity, normalLoss, normalQuantile } from '../../src/inventory/normal.js';
import { Random } from '../../src/inventory/random.js';
import { safetyStock, safetyStockForFillRate } from '../../src/inventory/safety-stock.js';
import { simulate, withAdditions } from '../../src/simulation/simulate.js';

const cycle = (level) => ({ measure: 'cycle', level });
const stage = (name, fields) => ({ name, time: 0, inboundTime: 0, serviceTime: 0, safetyStock: 0, ...fields });
const demand = { mean: 100, deviation: 20 };
const Z90 = normalQuantile(0.9);
const stocked = (name, time, fields, deviation = 20) =>
  stage(name, { time, safetyStock: safetyStock(Z90, deviation, time), target: cycle(0.9), ...fields });

function run(stages, links = [], { correlations, ...options } = {}) {
  const result = simulate({ stages, links, correlations }, { periods: 100_000, ...options });
  return { ...result, rows: result.tables[0]?.rows };
}

/** Within about four standard errors, judged by the reported interval, which must itself be narrow. */
function assertService({ AchievedService, ServiceLow, ServiceHigh }, expected) {
  const width = ServiceHigh - ServiceLow;
  assert.ok(width < 0.025, `interval ${width} wide`);
  assert.ok(Math.abs(AchievedService - expected) <= width, `${AchievedService}, expected ${expected}`);
}

/** E[f(Z)] for a standard normal Z. */
function expectation(f) {
  let total = 0;
  for (let z = -8; z < 8; z += 0.002) total += 0.002 * normalDensity(z) * f(z);
  return total;
}

describe('simulation of one stage', () => {
  for (const [time, deviation, timeSD, reviewPeriod] of [
    [4, 20, 0, 0],
    [0.1, 20, 0, 0],
    [1.5, 20, 0, 0],
    [7.388999999999999, 400, 0, 0],
    [1.25, 60, 0.3, 3.5],
  ]) {
    it(`reaches its target with time ${time} ± ${timeSD}, review ${reviewPeriod} and deviation ${deviation}`, () => {
      const stock = safetyStock(Z90, deviation, time + reviewPeriod, 100, timeSD);
      const fields = { timeSD, reviewPeriod, safetyStock: stock, demand: { mean: 100, deviation } };
      const { rows, warnings } = run([stocked('Shop', time, fields)]);
      assertService(rows[0], 0.9);
      assert.deepEqual(warnings, []);
    });
  }

  it('covers only the net lead time, and holds the stock that theory gives', () => {
    const { rows } = run([stocked('Shop', 2.25, { time: 3, inboundTime: 1.5, serviceTime: 2.25, demand })]);
    assertService(rows[0], 0.9);
    assert.ok(Math.abs(rows[0].AverageStock - 30 * (Z90 + normalLoss(Z90))) < 0.6);
  });

  it('reaches a fill-rate target, and holds half an order more', () => {
    const stock = safetyStockForFillRate(0.98, 60, 400);
    const target = { measure: 'fill rate', level: 0.98 };
    const [row] = run([stage('Shop', { time: 9, orderQuantity: 400, safetyStock: stock, demand, target })]).rows;
    assert.ok(Math.abs(row.FillRate - 0.98) < 0.0015);
    assert.equal(row.AchievedService, row.FillRate);
    assert.ok(Math.abs(row.AverageStock - (stock + 200)) < 4);
  });

  it('is always on time without variation, or with a quote that covers its whole time', () => {
    const steady = stage('Steady', { time: 2.7, demand: { mean: 5, deviation: 0 } });
    const patient = stage('Patient', { time: 0.1 + 0.2, serviceTime: 0.3, demand });
    const rows = run([steady, patient, stage('Unused', { time: 3 })], [], { periods: 500 }).rows;
    for (const row of rows) assert.deepEqual([row.AchievedService, row.FillRate, row.AverageStock], [1, 1, 0]);
    assert.ok(rows[0].ServiceLow < 1, 'a short run proves no certainty');
  });

  it('is late without stock when it quotes less than it takes', () => {
    assert.ok(run([stage('Shop', { time: 2, safetyStock: null, demand })]).rows[0].AchievedService < 1e-9);
  });

  it('needs no mean for its service, but leaves the fill rate blank', () => {
    const { rows, warnings } = run([stocked('Shop', 3.5, { demand: { deviation: 20 } })]);
    assertService(rows[0], 0.9);
    assert.equal(rows[0].FillRate, null);
    assert.match(warnings.join(), /no mean demand for Shop/);
  });

  it('gives intervals that hold the truth about 95 times in 100 despite a long lead time', () => {
    const held = { service: 0, stock: 0 };
    const stock = 100 * (Z90 + normalLoss(Z90));
    for (let seed = 0; seed < 200; seed++) {
      const [row] = run([stocked('Plant', 25), stage('Shop', { demand })], [{ from: 0, to: 1 }], {
        periods: 4000,
        seed,
      }).rows;
      held.service += row.ServiceLow <= 0.9 && 0.9 <= row.ServiceHigh;
      held.stock += row.AverageStockLow <= stock && stock <= row.AverageStockHigh;
    }
    for (const times of Object.values(held)) assert.ok(times >= 180 && times < 200, `${times} of 200`);
  });
});

describe('simulation of a network', () => {
  const pair = (plantTime, shopTime, shop = {}) => [
    stocked('Plant', plantTime),
    stocked('Shop', shopTime, { demand, ...shop }),
  ];
  const link = { from: 0, to: 1 };

  for (const [plantTime, shopTime] of [
    [9, 1],
    [2.6, 0.3],
  ]) {
    it(`gives the exact service of two stages in series that take ${plantTime} and ${shopTime}`, () => {
      const { rows, warnings } = run(pair(plantTime, shopTime), [link]);
      const ratio = Math.sqrt(plantTime / shopTime);
      assertService(rows[0], 0.9);
      assertService(
        rows[1],
        expectation((z) => normalCdf(Z90 - ratio * Math.max(0, z - Z90))),
      );
      assert.match(warnings[0], /short of its target at 1 stage serving customers: Shop \(8\d.*% against 90%\)\. The/);
    });
  }

  it('agrees with moving the goods of a chain period by period', () => {
    const times = [3, 2, 1];
    const stages = times.map((time, at) => stocked(`S${at}`, time, at === 2 ? { demand } : {}));
    const random = new Random(5);
    const sites = stages.map(({ time, safetyStock: stock }) => ({
      onHand: 100 * time + stock,
      owed: 0,
      onTheWay: new Array(time).fill(0),
    }));
    let [onTime, unmet] = [0, 0];
    for (let period = 0; period < 200_000; period++) {
      const asked = random.normal(100, 20);
      let shipped = asked;
      for (const site of sites) {
        site.onTheWay.push(shipped);
        site.onHand += site.onTheWay.shift();
        shipped = Math.min(site.onHand, (site.owed += asked));
        site.onHand -= shipped;
        site.owed -= shipped;
      }
      onTime += sites[2].owed < 1e-6;
      unmet += Math.min(asked, sites[2].owed);
    }
    const shop = run(stages, [link, { from: 1, to: 2 }]).rows[2];
    assertService(shop, onTime / 200_000);
    assert.ok(Math.abs(shop.FillRate - (1 - unmet / 2e7)) < 0.001);
  });

  it('has no slack to absorb a late supplier, since it orders when it needs to', () => {
    const [direct, later] = [pair(9, 1), pair(9, 1, { inboundTime: 3, serviceTime: 3 })];
    assertService(run(later, [link]).rows[1], run(direct, [link]).rows[1].AchievedService);
  });

  it('shows up a plan that waits less than its supplier quotes', () => {
    assert.ok(run(pair(1, 1), [{ ...link, time: 1 }]).rows[1].AchievedService < 0.01);
  });

  it('holds up an assembly for the later of two inputs', () => {
    // A gamma time whose deviation is its mean is exponential, and a period's stock covers one period of lateness.
    const inputs = [0, 1].map((at) => stage(`Input ${at}`, { time: 1, serviceTime: 1, timeSD: 1, safetyStock: null }));
    const assembly = stage('Assembly', {
      inboundTime: 1,
      serviceTime: 1,
      safetyStock: 100,
      demand: { mean: 100, deviation: 1 },
    });
    const links = [0, 1].map((from) => ({ from, to: 2 }));
    assertService(run([...inputs, assembly], links).rows[2], (1 - Math.exp(-2)) ** 2);
  });

  it('shows that a hub with less than a lot fills no order at once', () => {
    const [hub] = run(
      [stocked('Hub', 4, {}, 5), stage('Shop', { time: 1, orderQuantity: 400, demand: { mean: 20, deviation: 5 } })],
      [link],
    ).rows;
    assert.ok(hub.AchievedService < 0.81 && hub.FillRate < 0.3, JSON.stringify(hub));
  });

  it('adds demand over all paths, with quantities and shares', () => {
    const stages = [stocked('Ore', 1.5, {}, 20 * (2 * 3 + 0.5)), stage('A'), stage('B'), stage('Shop', { demand })];
    const links = [
      { from: 0, to: 1, quantity: 2 },
      { from: 0, to: 2 },
      { from: 1, to: 3, quantity: 3 },
      { from: 2, to: 3, share: 0.5 },
    ];
    assertService(run(stages, links).rows[0], 0.9);
  });

  describe('with correlated demand', () => {
    const shops = [1, 2, 3].map((at) => stage(`Shop ${at}`, { demand }));
    const links = [1, 2, 3].map((to) => ({ from: 0, to }));
    const all = (correlation) => [1, 2, 3].map((first) => ({ first, second: (first % 3) + 1, correlation }));

    for (const correlation of [0, 0.6, 1, -0.4]) {
      it(`pools at a correlation of ${correlation}`, () => {
        const hub = stocked('Hub', 2.5, {}, 20 * Math.sqrt(3 + 6 * correlation));
        assertService(run([hub, ...shops], links, { correlations: all(correlation) }).rows[0], 0.9);
      });
    }

    it('refuses correlations that contradict each other', () => {
      assert.throws(
        () => run([stocked('Hub', 1), ...shops], links, { correlations: all(-0.9) }),
        /no demands can have/,
      );
    });
  });

  it('passes a shortage down a chain 5,000 deep', () => {
    const stages = Array.from({ length: 5000 }, (_, at) =>
      stage(`S${at}`, { time: 0.5, inboundTime: (at - 1) / 2, serviceTime: at / 2, safetyStock: null }),
    );
    stages[0] = stocked('S0', 1);
    stages[4999].demand = demand;
    const links = stages.slice(1).map((_, from) => ({ from, to: from + 1 }));
    const { rows } = run(stages, links, { periods: 300 });
    assert.ok(rows[0].AchievedService < 1);
    assert.ok(Math.abs(rows[4999].AchievedService - rows[0].AchievedService) < 1e-9);
  });

  it('repeats itself for one seed and not for another', () => {
    const rows = (seed) => run(pair(2, 1), [link], { periods: 500, seed }).rows;
    assert.deepEqual(rows(7), rows(7));
    assert.notDeepEqual(rows(7), rows(8));
  });

  it('reports what it has when time is up', () => {
    let polls = 0;
    const cut = run(pair(2, 1), [link], { periods: 1e12, shouldStop: () => ++polls > 100 });
    assertService(cut.rows[0], 0.9);
    assert.match(cut.warnings.at(-1), /stopped after [\d,]+ of 1,000,000,000,000 periods/);
    const none = run(pair(2, 1), [link], { shouldStop: () => true });
    assert.deepEqual([none.tables, none.charts], [[], []]);
    assert.match(none.warnings[0], /not simulated.*Raise TimeLimit/);
  });

  it('says how long a run must be, and that length is enough', () => {
    const short = run(pair(200, 1), [link], { periods: 100 });
    assert.match(short.warnings.join(), /at least 3,015 periods/);
    assert.doesNotMatch(run(pair(200, 1), [link], { periods: 3015 }).warnings.join(), /is short for/);
  });

  it('takes longer steps through very long lead times', () => {
    assertService(run(pair(1e6, 1e5), [link], { periods: 1e10 }).rows[0], 0.9);
  });

  it('adds its table, chart and warnings to a report', () => {
    const report = withAdditions({ headline: 'Hold.', tables: [], charts: [] }, run(pair(9, 1), [link]));
    assert.deepEqual([report.headline, report.charts[0].table, report.warnings.length], ['Hold.', 'Simulation', 1]);
    for (const column of report.charts[0].y) assert.ok(column in report.tables[0].columns);
  });
});
