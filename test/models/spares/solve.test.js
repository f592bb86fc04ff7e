import assert from 'node:assert/strict';
import { generateSpares, SPARES_SIZES } from '../../../bench/generate/spares.js';
import { Random } from '../../../src/inventory/random.js';
import { spares } from '../../../src/models/spares/index.js';
import { solve } from '../../../src/solve/solve.js';
import { assertNear, exampleOf, gridsOf, solveTables } from '../../support/solve.js';
import { chain, everyCost } from './cases.js';

const EXAMPLE_COST = 5_380_241.14;
const LOSS_AT_2 = 0.008490702616829637;
const costsOf = ({ tables }, column = 'Cost') => Object.fromEntries(tables.Costs.map((row) => [row.Kind, row[column]]));
const stockOf = ({ tables }, site) => tables.SafetyStock.find(({ Site }) => Site === site);

describe('spares', () => {
  describe('on a case worked out by formula', () => {
    const [first, second] = [1 / 1.25, 1 / 1.25 ** 2];
    // The second year has 4 times the demand, and so twice the deviation.
    const [yearly, flows, stocks] = [first + second, first + 4 * second, first + 2 * second];
    const expected = (loss, tailorMadeProduction) => ({
      'Opening warehouses': 200 * first,
      'Opening factories': 100 * first,
      'Running warehouses': 30 * yearly,
      'Running factories': 20 * yearly,
      'Expanding warehouses': 50 * second,
      'Expanding factories': 40 * second,
      'Closing warehouses': 17 * first,
      'Closing factories': 31 * first,
      Handling: 3 * 300 * flows,
      Production: (10 * 300 + tailorMadeProduction) * flows,
      Repair: 4 * 100 * flows,
      'Transport from factories': (1 * 300 + 6 * 100) * flows,
      'Transport from warehouses': (2 * 300 + 2 * 2 * 100) * flows,
      'Pipeline stock to warehouses': 0.1 * 2 * 300 * flows,
      'Pipeline stock to customers': 0.2 * (5 * 300 + 4 * 100) * flows,
      'Safety stock': (5 * 2 * 2 * 3 + 50 * 2 * 2 * 2 + 50 * 2 * 1 * 4) * stocks,
      'Lost sales, standard and special': 30 * loss * 2 * 2 * (100 / 5) * stocks,
      'Lost sales, tailor-made': 60 * loss * 1 * 4 * (100 / 4) * stocks,
    });
    const assertCosts = (actual, wanted) => {
      assert.deepEqual(Object.keys(actual), Object.keys(wanted));
      for (const kind of Object.keys(wanted)) assertNear(actual[kind], wanted[kind], 1e-9, kind);
    };

    it('gives all 18 discounted costs', async () => {
      const result = await solveTables(everyCost(), { DiscountRate: 0.25 });
      assert.equal(result.status, 'optimal');
      assert.deepEqual(result.warnings, []);
      assertCosts(costsOf(result), expected(LOSS_AT_2, 1000));
      assertNear(
        result.tables.CostsByYear.reduce((sum, row) => sum + row.PresentCost, 0),
        result.objective,
      );
    });

    it("as published, uses Parker's loss and makes tailor-made units for nothing, and gives the true costs too", async () => {
      const result = await solveTables(everyCost(), { DiscountRate: 0.25, Formulation: 'published' });
      assertCosts(costsOf(result), expected(0.45 * Math.exp(-2 / 0.59), 0));
      assertCosts(costsOf(result, 'CorrectedCost'), expected(LOSS_AT_2, 1000));
    });

    it('warns when the published plan overloads a factory with tailor-made units', async () => {
      const tables = everyCost();
      tables.Factories[2][2] = 4;
      const { warnings } = await solveTables(tables, { Formulation: 'published' });
      assert.match(warnings.join(), /In 2030, Plant is over capacity/);
      assert.equal((await solveTables(tables)).status, 'infeasible');
    });

    it('reports the decisions, capacities, flows and stocks', async () => {
      const { tables } = await solveTables(everyCost());
      assert.deepEqual(
        tables.Decisions.map(({ Year, Site, Decision, Capacity }) => `${Year} ${Decision} ${Site} ${Capacity}`),
        [
          '2030 close Old plant 0',
          '2030 open Plant 5',
          '2030 close Old depot 0',
          '2030 open Depot 30',
          '2031 expand Plant 25',
          '2031 expand Depot 130',
        ],
      );
      const depot = tables.Capacity.find(({ Site, Year }) => Site === 'Depot' && Year === '2030');
      assertNear(depot.Used, 3 * 2 + 1 * 3 + 12);
      assert.equal(depot.Workshop, true);
      assert.deepEqual(tables.WarehouseProfile, [
        { Year: '2030', 'Depot capacity': 30 },
        { Year: '2031', 'Depot capacity': 130 },
      ]);
      assert.deepEqual(tables.Service.slice(0, 2).map(Object.values), [
        ['2030', 'Mill', 'Pump motor', 'special', 'Depot', 300, 'Depot', 100],
        ['2030', 'Mill', 'Drive', 'tailor-made', 'Plant', 100, null, 0],
      ]);
      assert.deepEqual(Object.values(tables.Supply[1]), ['2031', 'Depot', 'Motor', 'Plant', 1, 1200]);
      assert.deepEqual(
        tables.NewAndRepaired.map(({ New, Repaired }) => [New, Repaired]),
        [
          [400, 100],
          [1600, 400],
        ],
      );
      assert.deepEqual(
        tables.SafetyStock.map(({ SafetyStock }) => SafetyStock),
        [12, 8, 8, 24, 16, 16],
      );
    });
  });

  it('quotes the time at which the stock just fits into a full warehouse', async () => {
    const Warehouses = [
      ['Warehouse', 'Existing', 'HoldingCost', 'Capacity'],
      ['Depot', true, 5, 16],
    ];
    const result = await solveTables(chain({ Warehouses }));
    // The pipeline takes 8, which leaves 2 × 2 × √(9 − 5).
    assert.equal(result.status, 'optimal');
    assertNear(stockOf(result, 'Depot').ServiceTime, 5);
    assertNear(stockOf(result, 'Mill').SafetyStock, 2 * 2 * Math.sqrt(5 + 5 - 1));
  });

  it('waits for the slower of two factories that share a supply', async () => {
    const tables = chain({
      Factories: [
        ['Factory', 'Existing', 'Capacity', 'ProductionCost'],
        ['Plant', true, 3, 10],
        ['Far', true, null, 20],
      ],
      ProductionTime: [
        ['Factory', 'Motor'],
        ['Plant', 7],
        ['Far', 23],
      ],
    });
    tables.Inbound.push(['Far', 'Depot', 2, 1]);
    const result = await solveTables(tables);
    assert.deepEqual(
      result.tables.Supply.map(({ Share }) => Share.toFixed(6)),
      ['0.750000', '0.250000'],
    );
    assertNear(stockOf(result, 'Depot').SafetyStock, 2 * 2 * 5);
  });

  it('pools variances, and takes a given deviation over the Poisson one', async () => {
    const tables = chain({
      Criticalities: [
        ['Criticality', 'MaxServiceTime'],
        ['Urgent', 1],
        ['Routine', 5],
      ],
      Demand: [
        ['Customer', 'Unit', 'Criticality', 'Demand', 'DemandSD'],
        ['Mill', 'Motor', 'Urgent', 9, null],
        ['Mill', 'Motor', 'Routine', 1, 4],
      ],
    });
    assertNear(stockOf(await solveTables(tables), 'Depot').SafetyStock, 2 * Math.sqrt(9 + 16) * 3);
  });

  it('counts one cycle a day on a lane that takes no time', async () => {
    const tables = everyCost();
    tables.Direct[1][2] = 0;
    const { SafetyStock } = (await solveTables(tables)).tables;
    assertNear(SafetyStock.find(({ Unit }) => Unit === 'Drive').LostSales, LOSS_AT_2 * Math.sqrt(12) * 100);
  });

  it('builds nothing that is not needed, even for free', async () => {
    const Warehouses = [
      ['Warehouse', 'Existing', 'HoldingCost', 'Capacity', 'Expansion'],
      ['Depot', true, 5, 21, 5],
      ['Spare', false, 5, 9, 5],
    ];
    const result = await solveTables(chain({ Warehouses, Years: [['Year'], [2030], [2031]] }));
    assert.deepEqual(result.tables.Decisions, []);
    assert.match(result.headline, /^Keep today's sites/);
  });

  it('proves its example, with charts of tables that exist', async () => {
    const result = await solve(gridsOf(exampleOf(spares)));
    assert.equal(result.status, 'optimal');
    assert.deepEqual(result.warnings, []);
    assertNear(result.objective, EXAMPLE_COST, 1e-4);
    const [network] = result.charts;
    assert.deepEqual(
      network.nodes.slice(0, 4).map(({ label }) => label),
      ['Home plant', 'North', 'South', 'Mine'],
    );
    assert.ok(network.links.length >= 8 && network.links.every(([from, to]) => from < to));
    for (const { table, x, y } of result.charts.filter(({ kind }) => kind !== 'network')) {
      const { columns } = result.tables.find(({ name }) => name === table);
      assert.ok([x, ...y].every((column) => column in columns));
    }
  });

  for (const scale of [1e-6, 1e6]) {
    it(`finds the same cost with money scaled by ${scale} and rows shuffled`, async () => {
      const random = new Random(3);
      const change = ([header, ...rows]) => [
        header,
        ...random
          .shuffled(rows)
          .map((row) => row.map((cell, at) => (cell && /Cost$/.test(header[at]) ? cell * scale : cell))),
      ];
      const tables = Object.entries(exampleOf(spares)).map(([name, rows]) => [name, change(rows)]);
      const result = await solveTables(Object.fromEntries(tables), { Gap: 0 });
      assert.equal(result.status, 'optimal');
      assertNear(result.objective / scale, EXAMPLE_COST);
    });
  }

  it('gives a valid plan and bound when it is stopped', async () => {
    let stop = false;
    const options = { onBest: () => (stop = true), shouldStop: () => stop };
    const result = await solveTables(generateSpares(SPARES_SIZES.small, 5), {}, options);
    assert.equal(result.status, 'feasible');
    assert.ok(result.bound < 4_060_865 && result.objective > 4_060_865);
  });
});
