import assert from 'node:assert/strict';
import { fillRate } from '../../../src/inventory/safety-stock.js';
import { assertError, assertNear, checkTables, solveTables } from '../../support/solve.js';
import { tablesOf } from './random-case.js';

const SHOP = { Stage: 'Shop', Time: 4, HoldingCost: 1, DemandMean: 50, DemandSD: 10, SafetyFactor: 2 };
const PLANT = { Stage: 'Plant', Time: 5, HoldingCost: 0.1 };
const LINK = { From: 'Plant', To: 'Shop' };
const alone = (changes, settings) => tablesOf({ stages: [{ ...SHOP, ...changes }], settings });
const pair = (shop, plant, link, settings) =>
  tablesOf({
    stages: [
      { ...SHOP, ...shop },
      { ...PLANT, ...plant },
    ],
    links: [{ ...LINK, ...link }],
    settings,
  });
const MULTIPLYING = tablesOf({
  stages: [...Array.from({ length: 20 }, (_, at) => ({ ...PLANT, Stage: `P${at}` })), { ...SHOP, Stage: 'P20' }],
  links: Array.from({ length: 20 }, (_, at) => ({ From: `P${at}`, To: `P${at + 1}`, Quantity: 1e9 })),
});
const stockOf = async (tables, settings) => (await solveTables(tables, settings)).tables.SafetyStock[0];

async function assertWarning(tables, pattern, settings) {
  const { warnings, status } = await solveTables(tables, settings);
  assert.equal(status, 'optimal');
  assert.ok(
    warnings.some((warning) => pattern.test(warning)),
    `no ${pattern} among ${JSON.stringify(warnings)}`,
  );
}

describe('placement inputs', () => {
  for (const [name, changes, expected] of [
    ['a single stage with no links', {}, 40],
    ['a time of 0', { Time: 0 }, 0],
    ['a deviation of 0', { DemandSD: 0 }, 0],
    ['a promise longer than the lead time', { MaxServiceTime: 9 }, 0],
    ['a review period and an inbound time', { ReviewPeriod: 2, InboundTime: 3 }, 60],
    ['a variable time', { TimeSD: 0.3 }, 50],
    ['a variable time with certain demand', { TimeSD: 0.3, DemandSD: 0 }, 30],
    ['a variable time with nothing else to cover', { TimeSD: 0.3, MaxServiceTime: 4 }, 30],
    ['a fixed promise at a stage with demand', { FixedServiceTime: 3 }, 20],
    ['times that only add up to the promise in decimals', { Time: 0.1, ReviewPeriod: 0.2, MaxServiceTime: 0.3 }, 0],
  ]) {
    it(`plans ${name}`, async () => {
      const { status, objective, warnings } = await solveTables(alone(changes));
      assert.deepEqual([status, warnings], ['optimal', []]);
      assertNear(objective, expected, 1e-12);
    });
  }

  it('ignores TimeSD when TimeVariability is FALSE, and otherwise shows its cost apart', async () => {
    assert.equal((await solveTables(alone({ TimeSD: 0.3 }), { TimeVariability: false })).objective, 40);
    assert.deepEqual(
      (await solveTables(alone({ TimeSD: 0.3 }))).tables.Costs.map(({ Cost }) => Cost),
      [40, 10],
    );
  });

  it('meets a fill rate exactly, by default for an order of one review period', async () => {
    const target = { SafetyFactor: undefined, FillRate: 0.99 };
    assertNear(fillRate((await stockOf(alone({ ...target, OrderQuantity: 200 }))).SafetyStock, 20, 200), 0.99);
    assertNear(fillRate((await stockOf(alone({ ...target, ReviewPeriod: 5 }))).SafetyStock, 30, 250), 0.99);
  });

  it('holds exactly nothing where a fill rate is just met without stock', async () => {
    const target = { FillRate: 0.95, OrderQuantity: 150 };
    const result = await solveTables(pair({ ...target, Time: 2, MaxServiceTime: 1.1 }, { ...target, Time: 4.3 }));
    assert.deepEqual([result.status, result.objective], ['optimal', 0]);
  });

  it('pools over all paths where they meet again', async () => {
    const stages = ['Plant', 'Left', 'Right'].map((Stage) => ({ ...PLANT, Stage }));
    const links = ['Left', 'Right'].flatMap((To) => [
      { From: 'Plant', To },
      { From: To, To: 'Shop', Quantity: 2 },
    ]);
    assert.equal((await stockOf(tablesOf({ stages: [...stages, SHOP], links }))).DemandSD, 40);
  });

  it('holds no free stock that no customer needs', async () => {
    const { tables } = await solveTables(pair({ MaxServiceTime: 20 }, { HoldingCost: 0 }));
    assert.deepEqual(
      tables.SafetyStock.map(({ SafetyStock }) => SafetyStock),
      [0, 0],
    );
  });

  it("shows the saving against today's stock, and says what it leaves out", async () => {
    const result = await solveTables(alone({ CurrentSafetyStock: 55 }));
    assert.equal(result.saving, 15);
    assert.match(result.headline, /saves 15\.00/);
    assert.deepEqual([result.tables.SafetyStock[0].Change, result.tables.SafetyStock[0].Saving], [-15, 15]);
    await assertWarning(alone({ CurrentSafetyStock: 5 }), /misses the targets/);
    await assertWarning(pair({ CurrentSafetyStock: 90 }), /CurrentSafetyStock is blank at Plant/);
  });

  it('takes a one-cell name as one value for all, like a setting', async () => {
    const tables = { ...pair({ DemandMean: undefined }), DemandMean: [[50]], OrderQuantity: [[100]] };
    const { objective, warnings } = await solveTables(tables);
    assertNear(objective, 40 + 2 * Math.sqrt(5));
    assert.deepEqual(warnings, []);
    await assertWarning({ ...pair(), MaxServiceTime: [[1]] }, /also limits stages without demand: Plant/);
  });

  it('warns where a stage that supplies others has demand by accident', async () => {
    await assertWarning(pair({}, { DemandSD: 0, SafetyFactor: 2 }), /served at once at Plant/);
    await assertWarning(pair({}, { SafetyFactor: 2 }, {}, { DemandSD: 10 }), /supply others: Plant/);
  });

  describe('history', () => {
    const withHistory = (header, rows, changes) => ({
      ...alone({ DemandMean: undefined, DemandSD: undefined, ...changes }),
      History: [['Stage', 'Period', ...header], ...rows.map((row, at) => ['Shop', at + 1, ...row])],
    });

    it('gives the mean and the sample deviation', async () => {
      const { DemandMean, DemandSD } = await stockOf(withHistory(['Demand'], [[8], [10], [12]]));
      assert.deepEqual([DemandMean, DemandSD], [10, 2]);
    });

    it('beats one value for all', async () => {
      const tables = { ...withHistory(['Demand'], [[8], [10], [12]]), DemandMean: [[99]], DemandSD: [[7]] };
      const { DemandMean, DemandSD } = await stockOf(tables);
      assert.deepEqual([DemandMean, DemandSD], [10, 2]);
    });

    it('may run across, one row a stage', async () => {
      const History = [
        ['Stage', 1, 2, 3],
        ['Shop', 8, 10, 12],
      ];
      const { DemandMean, DemandSD } = await stockOf({ ...withHistory([], []), History });
      assert.deepEqual([DemandMean, DemandSD], [10, 2]);
    });

    it("gives the forecast's error, bias included", async () => {
      const { DemandMean, DemandSD } = await stockOf(
        withHistory(
          ['Actual', 'Forecast'],
          [
            [8, 11],
            [12, 15],
          ],
        ),
      );
      assert.deepEqual([DemandMean, DemandSD], [10, 3]);
    });

    it('warns of intermittent demand, a short history, and cells that override it', async () => {
      await assertWarning(withHistory(['Demand'], [[0], [9], [0], [4]]), /intermittent at Shop/);
      await assertWarning(withHistory(['Demand'], [[8], [9]]), /fewer than 12 periods/);
      await assertWarning(withHistory(['Demand'], [[8], [9]], { DemandSD: 3 }), /in place of the History of Shop/);
    });

    it('refuses one period, and a missing forecast', () => {
      assert.match(checkTables(withHistory(['Demand'], [[8]])).errors[0].message, /one period for Shop/);
      assertError(
        checkTables(
          withHistory(
            ['Actual', 'Forecast'],
            [
              [8, 9],
              [7, null],
            ],
          ),
        ),
        'History!D3',
        /not in 2/,
      );
    });
  });

  describe('correlations', () => {
    const shops = ['A', 'B', 'C'].map((Stage) => ({ ...SHOP, Stage }));
    const base = tablesOf({ stages: [PLANT, ...shops], links: shops.map(({ Stage }) => ({ ...LINK, To: Stage })) });
    const pairs = (...rows) => ({ ...base, Correlations: [['First', 'Second', 'Correlation'], ...rows] });

    it('add deviations at 1 and cancel them at −1', async () => {
      assertNear((await stockOf(pairs(['A', 'B', 1], ['B', 'C', 1], ['C', 'A', 1]))).DemandSD, 30);
      assertNear((await stockOf(pairs(['A', 'B', -1], ['B', 'A', -1], ['A', 'A', 1]))).DemandSD, 10);
    });

    it('may be a matrix', async () => {
      const Correlations = [
        ['Stage', 'A', 'B'],
        ['A', 1, 0.5],
        ['B', 0.5, 1],
      ];
      assertNear((await stockOf({ ...base, Correlations })).DemandSD, 20);
    });

    it('are refused at once if they tie thousands of demands together', () => {
      const stages = Array.from({ length: 3500 }, (_, at) => ({ ...SHOP, Stage: `Shop ${at}` }));
      const correlations = stages.slice(1).map(({ Stage }) => ({ First: 'Shop 0', Second: Stage, Correlation: 0.01 }));
      assert.match(checkTables(tablesOf({ stages, correlations })).errors[0].message, /too many demands/);
    });

    it('must be possible, agree both ways round, and be between demands', () => {
      assertError(checkTables(pairs(['A', 'B', 0.9], ['B', 'C', 0.9])), 'Correlations!C3', /negative variance/);
      assertError(checkTables(pairs(['A', 'B', 0.9], ['B', 'A', 0.8])), 'Correlations!C3', /other way round/);
      assertError(checkTables(pairs(['A', 'A', 0.9])), 'Correlations!C2', /itself is 1/);
      assertError(checkTables(pairs(['A', 'Plant', 0.9])), 'Correlations!C2', /Plant has no demand/);
    });
  });

  for (const [name, tables, cell, pattern] of [
    ['a negative time', alone({ Time: -1 }), 'Stages!B2', /-1|−1/],
    ['text for a number', alone({ DemandSD: 'ten' }), 'Stages!E2', /ten/],
    ['a link to no stage', pair({}, {}, { To: 'Shopp' }), 'Links!B2', /Shopp/],
    [
      'a cycle',
      {
        ...pair(),
        Links: [
          ['From', 'To'],
          ['Plant', 'Shop'],
          ['Shop', 'Plant'],
        ],
      },
      'Links!A3',
      /cycle: Plant → Shop → Plant/,
    ],
    ['a stage that supplies itself', pair({}, {}, { From: 'Shop' }), 'Links!A2', /cycle: Shop → Shop/],
    ['a stage without a cost', pair({}, { HoldingCost: undefined }), 'Stages!C3', /Plant has no cost/],
    ['an added cost without a rate', alone({ HoldingCost: undefined, AddedCost: 3 }), null, /HoldingRate/],
    ['a mean without a deviation', alone({ DemandSD: undefined }), 'Stages!E2', /no DemandSD/],
    ['no service target', alone({ SafetyFactor: undefined }), null, /No service target/],
    ['a variable time without a mean', pair({ DemandMean: undefined }, { TimeSD: 1 }), 'Stages!D2', /TimeSD of Plant/],
    [
      'a fill rate of no demand',
      alone({ DemandMean: 0, FillRate: 0.9, OrderQuantity: undefined }),
      'Stages!H2',
      /OrderQuantity/,
    ],
    ['quantities that overflow', MULTIPLYING, 'Stages!A2', /too large to compute/],
  ]) {
    it(`refuses ${name}`, () => assertError(checkTables(tables), cell, pattern));
  }

  it('refuses a network without demand', () => {
    assert.match(checkTables(tablesOf({ stages: [PLANT] })).errors[0].message, /No stage has demand/);
  });

  for (const [name, tables, pattern] of [
    ['a stage that serves no demand', pair({}, {}, { From: 'Shop', To: 'Plant' }), /No demand reaches Plant/],
    ['missing links', tablesOf({ stages: [SHOP, PLANT] }), /no Links table/],
    ['shares that do not make a whole', pair({}, {}, { Share: 0.6 }), /into Shop add up to 60%/],
    ['an idle order quantity', alone({ OrderQuantity: 5 }), /OrderQuantity has no effect/],
    ['an idle holding rate', alone({}, { HoldingRate: 0.2 }), /HoldingRate has no effect/],
    [
      'a rate that looks like a percentage',
      alone({ HoldingCost: undefined, AddedCost: 3 }, { HoldingRate: 25 }),
      /2,500%/,
    ],
    [
      'a blank added cost upstream',
      pair({ HoldingCost: undefined, AddedCost: 3 }, {}, {}, { HoldingRate: 1 }),
      /AddedCost is blank at Plant/,
    ],
    ['a fill rate beside a service level', alone({ FillRate: 0.9 }), /FillRate sets the stock at Shop/],
    ['a fill rate taken as a level upstream', pair({ SafetyFactor: undefined, FillRate: 0.9 }), /no target at Plant/],
    ['a promise set for all stages', pair({}, {}, {}, { MaxServiceTime: 2 }), /PromisedTime/],
    ['a choice of solver', alone({}, { Solver: 'glpk' }), /Solver has no effect/],
    ['a choice of formulation', alone({}, { Formulation: 'published' }), /Formulation has no effect/],
    ['a seed without a simulation', alone({}, { Seed: 3 }), /Seed has no effect/],
  ]) {
    it(`warns of ${name}`, () => assertWarning(tables, pattern));
  }
});
