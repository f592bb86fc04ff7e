import assert from 'node:assert/strict';
import { evaluate } from '../../../src/models/distribution/evaluate.js';
import { distribution } from '../../../src/models/distribution/index.js';
import { readProblem } from '../../../src/solve/load.js';
import { assertError, assertNear, exampleOf, gridsOf, solveTables } from '../../support/solve.js';
import { changed, column, line, withRow } from './line.js';

describe('distribution', () => {
  describe("the paper's case", () => {
    const firstProduct = () => ({ ...exampleOf(distribution), Stock: exampleOf(distribution).Stock.slice(0, 7) });

    it('is proven with and without transfers, with the true safety stocks', async () => {
      const result = await solveTables(exampleOf(distribution));
      assert.equal(result.status, 'optimal');
      column(result, 'Comparison', 'Cost').forEach((cost, at) => assertNear(cost, [2374.33, 2727.7][at], 1e-4));
      [19.2, 11.76, 7.84, 7.84, 5.88, 0].forEach((stock, at) =>
        assertNear(result.tables.SafetyStock[at].SafetyStock, stock, 1e-3),
      );
      assert.equal(result.tables.Costs.length, 8);
      const total = (table, name = 'Cost') => column(result, table, name).reduce((a, b) => a + b, 0);
      assertNear(total('Costs'), result.objective);
      const holding = result.tables.Costs[1].Cost;
      assertNear(
        total('Orders') + total('Shipments') + total('SafetyStock') + total('LostSales') + holding,
        result.objective,
      );
      assertNear(total('CostComparison', 'WithoutTransfers'), 2727.7, 1e-4);
    }).timeout(120_000);

    it('gives tables 7 and 8, and the safety stock cost of table 6, as published', async () => {
      const result = await solveTables(firstProduct(), { Formulation: 'published', CompareTransfers: false });
      assert.deepEqual(column(result, 'SafetyStock', 'SafetyStock').map(Math.round), [15, 7, 4, 4, 3, 0]);
      assert.deepEqual(column(result, 'SafetyStock', 'NetLeadTime'), [3, 2, 1, 1, 1, 0]);
      assertNear(3 * result.tables.Costs[2].Cost, 229.99, 1e-4);
      assertNear(result.tables.SafetyStock[2].TrueSafetyStock, 7.84);
      assert.match(result.warnings.join(), /less safety stock than the service level needs/);
    });
  });

  it('reports a small plan in full', async () => {
    const result = await solveTables(line());
    assertNear(result.objective, 2 * 20 + 2 * 20 + 0.6 * 10 + 3 * 0.6 * 6);
    const shipments = result.tables.Shipments.map(({ Period, To, Quantity, Arrives }) => [
      Period,
      To,
      Quantity,
      Arrives,
    ]);
    assert.deepEqual(shipments, [
      ['1', 'W', 20, '1'],
      ['1', 'R', 20, '2'],
    ]);
    assert.deepEqual(column(result, 'ByPeriod', 'AtRetailers'), [0, 10, 0]);
    assert.deepEqual(column(result, 'ServiceLevels', 'ServiceLevel'), [1]);
    assert.equal(result.tables.Comparison, undefined);
  });

  it('proves an order that lasts longer than demand is traced back', async () => {
    const result = await solveTables(changed(['Sites', 3, 2, 0.01]), { Periods: 14, Gap: 0 });
    assert.equal(result.status, 'optimal');
    assertNear(result.objective, 2 * 20 + 2 * 130 + 0.01 * (780 + 14 * 6));
  });

  it('loses what cannot arrive in time', async () => {
    const result = await solveTables(changed(['Stock', 1, 2, 4]));
    assert.deepEqual(result.tables.LostSales, [
      { Period: '1', Product: 'P', Site: 'R', Demand: 10, LostSales: 6, Cost: 150 },
    ]);
    assertNear(result.tables.ServiceLevels[0].ServiceLevel, 0.8);
  });

  it('keeps to storage, to a maximum load, and to a minimum load only when the lane is used', async () => {
    const delivered = async (...cells) => {
      const { tables } = await solveTables(changed(...cells));
      return tables.Shipments.filter(({ To }) => To === 'R').map(({ Quantity }) => Quantity);
    };
    assert.deepEqual(await delivered(['Sites', 3, 3, 0]), [10, 10]);
    assert.deepEqual(await delivered(['Lanes', 2, 4, 10]), [10, 10]);
    assert.deepEqual(await delivered(['Lanes', 2, 5, 26]), [26]);
  });

  it('quotes a fraction of a period where that levels the pooled stock of two periods', async () => {
    const tables = {
      ...line(),
      Sites: [
        ...line().Sites.slice(0, 2),
        ['A', 'warehouse', 1],
        ['B', 'warehouse', 0],
        ['R', 'retailer', 0.5],
        ['S', 'retailer', 100],
      ],
      Lanes: [
        line().Lanes[0],
        ['C', 'A', 1, 1],
        ['C', 'B', 1, 100],
        ['A', 'R', 0, 0],
        ['B', 'R', 0, 0],
        ['A', 'S', 0, 0],
        ['B', 'S', 0, 0],
      ],
      Stock: [
        ['Product', 'Site', 'InitialStock', 'DemandSD'],
        ['P', 'A', 20],
        ['P', 'R', 0, 2],
        ['P', 'S', 0, 1],
      ],
      Demand: [
        ['Product', 'Site', 1, 2],
        ['P', 'R', 10, 0],
        ['P', 'S', 0, 10],
      ],
    };
    // A serves a variance of 4 and then of 1. Quoting 0.75 at first brings its first period down to its second.
    for (const Solver of ['highs', 'glpk']) {
      const result = await solveTables(tables, { Periods: 2, Gap: 0, Solver });
      assert.equal(result.status, 'optimal');
      assertNear(result.tables.SafetyStock[0].SafetyStock, 2, 1e-5);
      assertNear(result.tables.SafetyStock[2].NetLeadTime, 0.75, 1e-5);
    }
  });

  it('scales with costs and with quantities', async () => {
    const { objective } = await solveTables(line());
    for (const scale of [1e-6, 1e6]) {
      const dear = changed(
        ['Sites', 2, 2, 0.2 * scale],
        ['Sites', 3, 2, 0.6 * scale],
        ['Lanes', 1, 3, scale],
        ['Lanes', 2, 3, scale],
      );
      const bulky = changed(['Stock', 1, 2, 10 * scale], ['Stock', 1, 3, 10 * scale], ['Stock', 1, 4, 3 * scale]);
      for (const [tables, LostSaleCost] of [
        [dear, 25 * scale],
        [bulky, 25],
      ]) {
        const result = await solveTables(tables, { OrderCost: 20 * scale, LostSaleCost });
        assert.equal(result.status, 'optimal');
        assertNear(result.objective / scale, objective);
      }
    }
  });

  it('has a valid plan however soon it is stopped', async () => {
    const result = await solveTables(exampleOf(distribution), {}, { shouldStop: () => true });
    assert.equal(result.status, 'feasible');
    assert.ok(result.objective > 2374 && result.bound < 2375);
  });

  describe('demand', () => {
    const demands = async (tables, settings) =>
      column(await solveTables(tables, settings), 'Inventory', 'Demand').slice(-3);

    it('comes from Demand where given, and else from the mean', async () => {
      assert.deepEqual(
        await demands({
          ...line(),
          Demand: [
            ['Product', 'Site', 'Period', 'Demand'],
            ['P', 'R', 2, 7],
          ],
        }),
        [10, 7, 10],
      );
    });
    it('names the periods when Periods is blank', async () => {
      const result = await solveTables({
        ...changed(['Settings', 2, 1, null]),
        Demand: [
          ['Product', 'Site', 'Jan', 'Feb'],
          ['P', 'R', 1, 2],
        ],
      });
      assert.deepEqual(column(result, 'ByPeriod', 'Period'), ['Jan', 'Feb']);
    });
    it('keeps dates apart from numbered periods, and warns of gaps when Periods is blank', async () => {
      const over = (...labels) => ({
        ...changed(['Settings', 2, 1, null]),
        Demand: [['Product', 'Site', 'Period', 'Demand'], ...labels.map((label) => ['P', 'R', label, 10])],
      });
      assert.deepEqual(column(await solveTables(over('Jan 1', 'Feb 5')), 'ByPeriod', 'Period'), ['Jan 1', 'Feb 5']);
      assert.match((await solveTables(over('Jan 1', 'Jan 8'))).warnings.join(), /numbered up to 8, so 8 are planned/);
    });

    it('and opening stock may be tables of their own, for sites with no row in Stock', async () => {
      const table = (site, value) => [
        ['Product', site],
        ['P', value],
      ];
      const inStock = await solveTables(withRow('Stock', ['P', 'W', 20]));
      const withoutWarehouse = await solveTables({ ...line(), InitialStock: table('W', 20) });
      const withoutRetailer = await solveTables({
        ...line(),
        Stock: [line().Stock[0], ['P', 'W', 20]],
        ...{ InitialStock: table('R', 10), DemandMean: table('R', 10), DemandSD: table('R', 3) },
      });
      assertNear(inStock.objective, 20 + 20 + 0.6 * 10 + 0.6 * 3 * 6);
      assertNear(withoutWarehouse.objective, inStock.objective);
      assertNear(withoutRetailer.objective, inStock.objective);
    });

    it('may be a one-cell name beside the column, which gives a warehouse none', async () => {
      const { objective } = await solveTables({ ...line(), DemandMean: [[99]] });
      assertNear(objective, (await solveTables(line())).objective);
    });

    it('is drawn the same for the same seed', async () => {
      const [first, again, other] = [
        await demands(line(), { Seed: 1 }),
        await demands(line(), { Seed: 1 }),
        await demands(line(), { Seed: 2 }),
      ];
      assert.deepEqual(first, again);
      assert.notDeepEqual(first, other);
      assert.equal(new Set(first).size, 3);
    });
    it('may be nothing at all', async () => {
      const result = await solveTables(changed(['Stock', 1, 2, 0], ['Stock', 1, 3, 0], ['Stock', 1, 4, null]));
      assert.deepEqual(
        [result.status, result.objective, result.tables.ServiceLevels[0].ServiceLevel],
        ['optimal', 0, null],
      );
    });
    it('warns of periods beyond the horizon', async () => {
      const result = await solveTables({
        ...line(),
        Demand: [
          ['Product', 'Site', 1, 2, 3, 4],
          ['P', 'R', 1, 2, 3, 4],
        ],
      });
      assert.match(result.warnings.join(), /figures for 4 lie beyond Periods/);
    });
  });

  describe('opening stock above capacity', () => {
    it('is fine if it is sold in time', async () => {
      assert.equal((await solveTables(changed(['Stock', 1, 2, 15], ['Sites', 3, 3, 5]))).status, 'optimal');
    });
    it('is infeasible otherwise, with the cell and a capacity that works', async () => {
      const result = await solveTables(changed(['Stock', 1, 2, 18], ['Sites', 3, 3, 5]));
      assert.equal(result.status, 'infeasible');
      assertError(result, 'Sites!D4', /R opens with 18 and can store 5 in period 1\. Raise its StorageCapacity to 8,/);
    });
    it('can be moved sideways, when the plan without transfers is infeasible', async () => {
      const tables = changed(['Stock', 1, 2, 18], ['Sites', 3, 3, 5]);
      tables.Sites.push(['S', 'retailer', 0.6]);
      tables.Lanes.push(['W', 'S', 1, 1], ['R', 'S', 1, 1]);
      const result = await solveTables(tables);
      assert.equal(result.status, 'optimal');
      assert.deepEqual(column(result, 'Comparison', 'Status'), ['optimal', 'infeasible']);
    });
  });

  describe('bad input', () => {
    for (const [name, tables, cell, message] of [
      ['a lane time that is not whole', changed(['Lanes', 2, 2, 1.5]), 'Lanes!C3', /whole/],
      ['opening stock below zero', changed(['Stock', 1, 2, -1]), 'Stock!C2', /0|negative/],
      [
        'a minimum load above the maximum',
        changed(['Lanes', 2, 4, 5], ['Lanes', 2, 5, 6]),
        'Lanes!F3',
        /Lower the first/,
      ],
      [
        'a lane that skips the warehouses',
        withRow('Lanes', ['C', 'R', 1, 1]),
        'Lanes!A4',
        /central site to a retailer site/,
      ],
      ['a lane to the same site', withRow('Lanes', ['R', 'R', 1, 1]), 'Lanes!A4', /to itself/],
      [
        'a site that nothing supplies',
        withRow('Sites', ['S', 'retailer', 1]),
        'Sites!A5',
        /Add a lane to it from a warehouse/,
      ],
      ['a second central warehouse', changed(['Sites', 2, 1, 'central']), 'Sites!B3', /only one/],
      ['demand at a warehouse', withRow('Stock', ['P', 'W', 0, 5, 1]), 'Stock!D3', /no retailer/],
      ['a blank mean', changed(['Stock', 1, 3, null]), 'Stock!D2', /0 if it sells none/],
      ['a blank deviation', changed(['Stock', 1, 4, null]), 'Stock!E2', /0 if the demand is certain/],
      ['no horizon', changed(['Settings', 2, 1, null]), 'Settings!B3', /Add a row Periods/],
      ['a horizon far too long', changed(['Settings', 2, 1, 1e9]), 'Settings!B3', /too many/],
      [
        'fewer named periods than Periods',
        {
          ...line(),
          Demand: [
            ['Product', 'Site', 'Jan', 'Feb'],
            ['P', 'R', 1, 2],
          ],
        },
        'Settings!B3',
        /Set it to 2/,
      ],
    ]) {
      it(`refuses ${name}`, async () => assertError(await solveTables(tables), cell, message));
    }

    it('warns of inputs that have no effect', async () => {
      const { warnings } = await solveTables(changed(['Sites', 2, 4, 1], ['Sites', 1, 2, 1]), { Transshipment: true });
      for (const subject of [/ServiceTime has no effect/, /HoldingCost has no effect/, /no sideways lane/])
        assert.match(warnings.join(), subject);
    });
  });

  describe('the evaluator', () => {
    const tables = changed(['Sites', 3, 3, 12], ['Lanes', 2, 4, 25], ['Lanes', 2, 5, 5]);
    tables.Sites.push(['V', 'warehouse', 0.2]);
    tables.Lanes.push(['C', 'V', 0, 1], ['V', 'R', 1, 1], ['W', 'V', 0, 1]);
    const check = (change) => {
      const source = new Int32Array(12).fill(-1).fill(1, 6, 9);
      const plan = { shipped: new Float64Array(15), lost: new Float64Array(12), source, quote: new Float64Array(12) };
      plan.shipped[0] = plan.shipped[3] = 20;
      for (const [field, at, value] of change) plan[field][at] = value;
      return evaluate(readProblem(distribution, gridsOf(tables), { Transshipment: false }), [plan]);
    };

    it('costs a valid plan', () => {
      assert.deepEqual(check([]).violations, []);
      assertNear(check([]).objective, 96.8);
    });
    for (const [change, fault] of [
      [[['shipped', 0, 19]], /W gives out stock that it does not have/],
      [[['shipped', 1, -1]], /negative/],
      [
        [
          ['shipped', 0, 23],
          ['shipped', 3, 23],
        ],
        /more than it can store/,
      ],
      [
        [
          ['shipped', 0, 26],
          ['shipped', 3, 26],
        ],
        /outside its limits/,
      ],
      [
        [
          ['shipped', 3, 16],
          ['shipped', 4, 4],
        ],
        /outside its limits/,
      ],
      [
        [
          ['shipped', 6, 1],
          ['shipped', 9, 1],
        ],
        /second source/,
      ],
      [
        [
          ['shipped', 0, 21],
          ['shipped', 12, 1],
        ],
        /transfers are not allowed/,
      ],
      [[['lost', 8, 11]], /not a part of its demand/],
      [[['source', 7, -1]], /no source/],
      [[['quote', 3, 1]], /outside its lead time/],
    ]) {
      it(`rejects ${JSON.stringify(change)}`, () => assert.match(check(change).violations.join(), fault));
    }
  });
});
