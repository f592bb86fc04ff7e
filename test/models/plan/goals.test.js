import assert from 'node:assert/strict';
import { plan } from '../../../src/models/plan/index.js';
import { solve } from '../../../src/solve/solve.js';
import { assertNear, exampleOf, gridsOf, solveTables } from '../../support/solve.js';
import { chain } from './cases.js';

const sumOf = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

describe("plan on the thesis's case", () => {
  for (const [Goal, optimum] of [
    ['cost', 433093.63],
    ['time', 77327.26],
  ]) {
    it(`proves the published least ${Goal}`, async () => {
      const { status, objective, bound } = await solveTables(exampleOf(plan), {
        Formulation: 'published',
        Goal,
        Gap: 1e-4,
      });
      assert.equal(status, 'optimal');
      assertNear(objective, optimum, 1e-4);
      assert.ok(bound <= optimum + 0.01);
    });
  }

  it('proves the example, whose tables add up and whose sources hold stock for what they ship', async () => {
    const { status, objective, tables, warnings } = await solveTables(exampleOf(plan));
    assert.deepEqual([status, warnings], ['optimal', []]);
    assertNear(objective, 441250.93, 0.005);
    assertNear(sumOf(tables.Costs, 'Cost'), objective);
    const parts = ['Production', 'ComponentOrders', 'Shipments', 'Inventory', 'Backlog', 'Overtime'];
    assertNear(
      sumOf(
        parts.flatMap((name) => tables[name]),
        'Cost',
      ),
      objective,
    );
    assertNear(sumOf(tables.Times, 'Time'), tables.Tradeoff[0].Time);
    assert.deepEqual([tables.SafetyStock.length, tables.Production.length, tables.ByPeriod.length], [33, 18, 3]);
    for (const { Site, Item, Share } of tables.SafetyStock.filter(({ Level }) => Level !== 'DC')) {
      const shipments = tables.Shipments.filter((row) => row.Item === Item);
      assertNear(
        sumOf(
          shipments.filter(({ From }) => From === Site),
          'Quantity',
        ) / sumOf(shipments, 'Quantity'),
        Share,
      );
    }
  });

  it('returns the best plan so far when it is stopped', async () => {
    let planned = false;
    const options = { onBest: () => (planned = true), shouldStop: () => planned };
    const { status, objective, bound } = await solveTables(exampleOf(plan), { Gap: 0 }, options);
    assert.equal(status, 'feasible');
    assert.ok(bound < 441250.94 && objective > 441250.93);
  });
});

describe('plan goals', () => {
  // With no safety stock, the choice is between a cheap, slow plant and a dear, fast one for 200 units.
  const twoPlants = chain({
    HJ: ['Product Plant', { 'Pump/Slow': 5, 'Pump/Fast': 5 }],
    PC: ['Product Plant', { 'Pump/Slow': 2, 'Pump/Fast': 7 }],
    TJ: ['Product Plant', { 'Pump/Slow': 5, 'Pump/Fast': 1 }],
    Sigma: 0,
    TOK: 9,
    Gap: 1e-6,
  });
  const [cheapest, fastest] = [
    { Cost: 1000, Time: 1386 },
    { Cost: 2000, Time: 586 },
  ];
  const tradeoff = async (settings) => {
    const { status, tables } = await solveTables(twoPlants, settings);
    assert.equal(status, 'optimal');
    return tables.Tradeoff[0];
  };
  const assertAt = (row, wanted) => Object.keys(wanted).forEach((key) => assertNear(row[key], wanted[key], 1e-4, key));

  it('finds each end', async () => {
    assertAt(await tradeoff({ Goal: 'cost' }), cheapest);
    assertAt(await tradeoff({ Goal: 'time' }), fastest);
  });

  it('weighs the excess of each over its best, as in (4.63)', async () => {
    assertAt(await tradeoff({ Goal: 'weighted', Weight: 0.5 }), { ...fastest, Score: 0.5 });
    assertAt(await tradeoff({ Goal: 'weighted', Weight: 0.6 }), { ...cheapest, Score: (0.4 * 800) / 586 });
  });

  for (const Solver of ['highs', 'glpk']) {
    it(`balances them by the fuzzy-Chebyshev method on ${Solver}`, async () => {
      // The scaled objectives add up to 1, so first = second² at the golden section.
      const Weight = (Math.sqrt(5) - 1) / 2;
      const Score = Weight ** 2;
      assertAt(await tradeoff({ Goal: 'cost-first', Solver }), { Weight, Score, Cost: 1000 + 1000 * Score });
      assertAt(await tradeoff({ Goal: 'time-first', Solver }), { Weight, Score, Time: 586 + 800 * Score });
    });
  }

  it('needs no balance when one plan is best in both', async () => {
    const { status, tables } = await solveTables(chain({ Sigma: 0 }), { Goal: 'cost-first' });
    assert.deepEqual([status, tables.Tradeoff[0].Score], ['optimal', 0]);
  });

  it('gives a frontier with no dominated point, whose choices solve for its points', async () => {
    const tables = exampleOf(plan);
    const steps = new Set();
    const settings = { Goal: 'frontier', Formulation: 'published', Gap: 0.01 };
    const result = await solve(gridsOf(tables), { settings, onProgress: ({ step }) => steps.add(step) });
    const { rows } = result.tables.find(({ name }) => name === 'Frontier');
    assert.equal(result.status, 'optimal');
    assert.ok([...steps].some((step) => /\(\d+ of 11\)/.test(step)));
    assert.deepEqual(
      rows.map(({ Weight }) => Weight),
      [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1],
    );
    for (const a of rows) {
      assert.ok(a.Gap <= 0.01);
      assert.ok(!rows.some((b) => b.Cost <= a.Cost && b.Time <= a.Time && b.Cost + b.Time < a.Cost + a.Time - 1e-3));
    }
    const alone = await solveTables(tables, { ...settings, ...result.charts[0].choices[5] });
    assertNear(alone.objective, 1 + rows[5].Score, 0.02);
  });
});
