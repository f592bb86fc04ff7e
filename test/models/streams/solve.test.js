import assert from 'node:assert/strict';
import { evaluate } from '../../../src/models/streams/evaluate.js';
import { streams } from '../../../src/models/streams/index.js';
import { readProblem } from '../../../src/solve/load.js';
import { assertError, assertNear, exampleOf, gridsOf, solveTables } from '../../support/solve.js';
import { bruteForce, randomCase } from './brute-force.js';

const HEADER = ['Part', 'Customer', 'Performance', 'Quantity', 'ShortageCost', 'OverageCost'];
const solve = (tables, settings) => solveTables(tables, { Model: 'streams', ...settings });
const column = (result, name, table = 'SafetyStock') => result.tables[table].map((row) => row[name]);

describe('streams', () => {
  it('reproduces the stocks and the four costs of table 3', async () => {
    const result = await solve(exampleOf(streams));
    assert.equal(result.status, 'optimal');
    const costs = column(result, 'Cost');
    for (const [first, last, cost] of [
      [0, 3, 6378],
      [3, 6, 3400],
      [6, 8, 13246],
      [8, 13, 468.96],
    ]) {
      assertNear(
        costs.slice(first, last).reduce((a, b) => a + b),
        cost,
      );
    }
    const stocks = [0, 10, 0, 8.5, 0, 0, 6.56, 4.38, 10.25, 6.84, 5.64, 0.5, 0];
    column(result, 'SafetyStock').forEach((stock, row) => assertNear(stock, stocks[row]));
    assert.deepEqual(column(result, 'Pieces'), [0, 10, 0, 9, 0, 0, 7, 5, 11, 7, 6, 1, 0]);
  });

  it("costs today's stock as table 3 does for its first stream, and reports the saving", async () => {
    const result = await solve(exampleOf(streams));
    const [raw, finished] = column(result, 'Cost', 'Today');
    assertNear(raw + finished, 150378);
    assertNear(result.saving, result.tables.Comparison.find(({ Plan }) => Plan === 'Today').Cost - 23492.96);
  });

  for (const Solver of ['highs', 'glpk']) {
    for (const shared of [false, true]) {
      const kind = `${shared ? 'shared inputs' : 'trees'} on ${Solver}`;
      it(`equals a brute force for ${kind}`, async () => {
        for (let seed = 1; seed <= 40; seed++) {
          const made = randomCase(seed, { feeders: 9, shared, limits: false });
          const result = await solve(made.tables, { Solver, Gap: 0 });
          assert.equal(result.status, 'optimal', `seed ${seed}`);
          assertNear(result.objective, bruteForce(made, 1), 1e-8, `seed ${seed}`);
        }
      });

      it(`is never beaten by a grid search for ${kind}, with bounds and waiting times`, async () => {
        for (let seed = 1; seed <= 60; seed++) {
          const made = randomCase(seed, { feeders: 4, shared, limits: true });
          const [result, best] = [await solve(made.tables, { Solver, Gap: 1e-6 }), bruteForce(made, 8)];
          assert.equal(result.status, best === Infinity ? 'infeasible' : 'optimal', `seed ${seed}`);
          if (best === Infinity) continue;
          assert.ok(result.bound <= best * (1 + 1e-8), `seed ${seed}: bound ${result.bound} above ${best}`);
          assertNear(result.objective, best, 0.03, `seed ${seed}`);
        }
      });
    }
  }

  const balanced = {
    Parts: [
      [...HEADER, 'MinAvailability'],
      ['A', null, 0.5, 1, 0, 10],
      ['B', null, 0.5, 1, 0, 10],
      ['C', 'ASSY', 1, 1, 0, 1000, 0.64],
    ],
    Bom: [
      ['Part', 'Input'],
      ['C', 'A'],
      ['C', 'B'],
    ],
  };

  it('stocks two inputs in part where a minimum makes that cheapest', async () => {
    const result = await solve(balanced, { Gap: 1e-6 });
    assert.equal(result.status, 'optimal');
    assertNear(result.objective, 6, 2e-6);
    assertNear(column(result, 'Availability')[0], 0.8, 2e-3);
  });

  it('ends at Gap=0 on an optimum that lies between the limits', async () => {
    const result = await solve(balanced, { Gap: 0 });
    assertNear(result.objective, 6, 1e-7);
    assert.ok(result.gap < 1e-6 && result.seconds < 100);
  });

  it('scales with the costs', async () => {
    const made = randomCase(3, { feeders: 9, shared: true, limits: false });
    for (const scale of [1e-6, 1e6]) {
      const Parts = made.tables.Parts.map((row, at) =>
        at ? row.with(4, row[4] * scale).with(5, row[5] * scale) : row,
      );
      assertNear((await solve({ ...made.tables, Parts }, { Gap: 0 })).objective / scale, bruteForce(made, 1));
    }
  });

  it('solves a chain 20,000 parts deep', async () => {
    const names = Array.from({ length: 20_000 }, (_, at) => `P${at}`);
    const Parts = [HEADER, ...names.map((name) => [name, null, 0.5, 1, 1, 1.2])];
    const result = await solve({
      Parts,
      Bom: [['Part', 'Input'], ...names.slice(1).map((name, at) => [name, names[at]])],
    });
    assert.equal(result.status, 'optimal');
    assertNear(result.objective, 0.6 * 19_999 + 0.5);
  });

  it("caps stock at the demand over the wait, as in the paper's section 8", async () => {
    const Parts = [
      [...HEADER, 'WaitingTime', 'WeeklyDemand'],
      ['A', null, 0.5, 10, 100, 1, 2, 1],
    ];
    assertNear(column(await solve({ Parts }), 'SafetyStock')[0], 2);
    const conflict = await solve({ Parts }, { MinAvailability: 0.9 });
    assert.equal(conflict.status, 'infeasible');
    assert.match(conflict.errors[0].message, /Lower MinAvailability to 70%, or lengthen the wait to cover 4 pieces/);
    assert.equal((await solve({ Parts }, { MinAvailability: 0.7 })).status, 'optimal');
  });

  it('gives a part with no demand no stock and no cost, and passes its delays on', async () => {
    const Parts = [HEADER, ['A', null, 0.5, 0], ['B', 'ASSY', 1, 10, 3, 5]];
    const result = await solve({
      Parts,
      Bom: [
        ['Part', 'Input'],
        ['B', 'A'],
      ],
    });
    assert.deepEqual(column(result, 'Cost'), [0, 15]);
  });

  it('leaves a part alone that passes its maximum unaided, and says so', async () => {
    const result = await solve({ Parts: [HEADER, ['A', null, 0.95, 10, 9, 1]] }, { MaxAvailability: 0.9 });
    assert.deepEqual(column(result, 'SafetyStock'), [0]);
    assert.match(result.warnings.join(), /MaxAvailability is passed/);
  });

  describe('the evaluator', () => {
    const Parts = [
      [...HEADER, 'MinAvailability', 'MaxAvailability', 'WaitingTime'],
      ['A', null, 0.5, 10, 2, 1, 0.6, 0.8, 4],
    ];
    const problem = readProblem(streams, gridsOf({ Parts }), { WeeklyDemand: 1 });
    for (const [stock, fault] of [
      [-1, /less than nothing/],
      [NaN, /less than nothing/],
      [0.5, /minimum/],
      [3.5, /maximum/],
      [5, /waiting/],
    ]) {
      it(`rejects a stock of ${stock}`, () =>
        assert.match(evaluate(problem, Float64Array.of(stock)).violations.join(), fault));
    }
    it('costs a valid stock', () => {
      const { objective, violations } = evaluate(problem, Float64Array.of(2));
      assertNear(objective, 8);
      assert.deepEqual(violations, []);
    });
  });

  describe('bad input', () => {
    const withBom = (...rows) => ({ ...exampleOf(streams), Bom: [['Part', 'Input'], ...rows] });

    it('refuses a performance above 100%', async () => {
      assertError(await solve({ Parts: [HEADER, ['A', null, '120%', 1, 1, 1]] }), 'Parts!C2', /100%|at most/);
    });
    it('names the parts on each cycle', async () => {
      const result = await solve(withBom(['L', 'T'], ['T', 'N'], ['N', 'L'], ['G', 'G'], ['S', 'L']));
      assertError(result, 'Bom!A2', /cycle: T is made from itself, through N and L\. Delete/);
      assertError(result, 'Bom!A5', /cycle: G is made from itself\. Delete/);
      assert.equal(result.errors.length, 2);
    });
    it('asks for the row that an input is seen by', async () => {
      assertError(
        await solve(withBom(['L', 'AH'])),
        'Bom!A2',
        /Add a row for AH to Parts with the customer left blank/,
      );
    });
    it('says what may stand in for a blank', async () => {
      assertError(
        await solve({ Parts: [HEADER, ['A', null, 0.5, 1, 1, null]] }),
        'Parts!F2',
        /or give its StandardCost/,
      );
    });
    it('refuses a minimum above the maximum', async () => {
      assertError(await solve(balanced, { MaxAvailability: 0.5 }), 'Parts!G4', /above its MaxAvailability/);
    });
    it('refuses a waiting time with no demand to go by', async () => {
      const Parts = [
        [...HEADER, 'WaitingTime'],
        ['A', null, 0.5, 1, 1, 1, 2],
      ];
      assertError(await solve({ Parts }), 'Parts!G2', /WeeklyDemand or a Forecast/);
    });
  });
});
