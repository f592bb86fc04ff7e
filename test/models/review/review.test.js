import assert from 'node:assert/strict';
import { review } from '../../../src/models/review/index.js';
import { assertError, assertNear, exampleOf, solveTables } from '../../support/solve.js';

const USUAL = { CurrentSafetyStock: 10, WeeklyDemand: 7, StandardCost: 100, OnTimeDelivery: 1, FirstFillRate: 1 };
const solve = (tables) => solveTables(tables, { Model: 'review' });
const partsOf = (...rows) => {
  const filled = rows.map((row, at) => ({ Part: `P${at}`, ...USUAL, ...row }));
  return [Object.keys(filled[0]), ...filled.map(Object.values)];
};
const verdictOn = async (row, tables) => (await solve({ Parts: partsOf(row), ...tables })).tables.SafetyStock[0];
const late = { OnTimeDelivery: 0.7, Lateness: 6 };
const none = { OnTimeDelivery: null };

describe('review', () => {
  for (const [name, row, zone, action, target, reason] of [
    [
      'no holds',
      {},
      'green',
      'remove',
      0,
      /^Always on time and no quality holds: 0 days of cover needed, 10 days held\.$/,
    ],
    ['no holds and no stock', { CurrentSafetyStock: 0 }, 'green', 'keep', 0],
    ['holds as long as the cover', { QualityHoldDays: 10 }, 'green', 'keep', 10],
    ['shorter holds', { QualityHoldDays: 3.2 }, 'green', 'reduce', 4],
    ['longer holds', { QualityHoldDays: 12 }, 'green', 'increase', 12],
    ['a lateness, which does not count', { Lateness: 20 }, 'green', 'remove', 0],
    ['shortages and no holds', { FirstFillRate: 0.9 }, 'green', 'remove and investigate', 0, /90% although/],
    [
      'shortages and just enough cover',
      { FirstFillRate: 0.9, QualityHoldDays: 10 },
      'green',
      'keep and investigate',
      10,
    ],
    ['shortages that holds explain', { FirstFillRate: 0.9, QualityHoldDays: 12 }, 'green', 'increase', 12],
    ['no first fill rate', { FirstFillRate: null }, 'green', 'remove', 0],
    ['no holds', none, 'yellow', 'remove', 0, /No delivery in the window.*confirm first/],
    ['holds', { ...none, QualityHoldDays: 15 }, 'yellow', 'increase', 15],
    ['shortages', { ...none, FirstFillRate: 0.5, QualityHoldDays: 2 }, 'yellow', 'reduce and investigate', 2],
    ['more cover than lateness', late, 'red', 'reduce', 6],
    ['holds too', { ...late, QualityHoldDays: 4 }, 'red', 'keep', 10, /6 days late and held 4 days for quality/],
    ['too little cover', { ...late, Lateness: 11, FirstFillRate: 0.8 }, 'red', 'increase', 11],
    ['a fill rate equal to delivery', { ...late, Lateness: 11, FirstFillRate: 0.7 }, 'red', 'increase', 11],
    [
      'a fill rate below delivery',
      { ...late, Lateness: 11, FirstFillRate: 0.6 },
      'red',
      'increase and investigate',
      11,
      /below on-time/,
    ],
    ['the same and holds', { ...late, Lateness: 11, FirstFillRate: 0.6, QualityHoldDays: 1 }, 'red', 'increase', 12],
    ['early deliveries', { ...late, Lateness: -3, QualityHoldDays: 5 }, 'red', 'reduce', 5, /^Not late on average/],
    ['nothing on time', { ...late, OnTimeDelivery: 0 }, 'red', 'reduce', 6],
    ['no demand', { ...late, WeeklyDemand: 0 }, 'red', 'remove', 0, /^No demand/],
    ['a need that is whole but for rounding', { ...late, Lateness: 100, WeeklyDemand: 0.07 }, 'red', 'reduce', 1],
  ]) {
    it(`${zone}, with ${name}: ${action}`, async () => {
      const verdict = await verdictOn(row);
      assert.deepEqual([verdict.Zone, verdict.Action, verdict.SafetyStock], [zone, action, target]);
      assert.equal(verdict.Confirm, zone === 'yellow');
      const change = 100 * (target - verdict.CurrentSafetyStock);
      assert.deepEqual([verdict.Freed, verdict.Needed], [Math.max(0, -change), Math.max(0, change)]);
      if (reason) assert.match(verdict.Reason, reason);
    });
  }

  it("gives the paper's results for tables 7, 8 and 9", async () => {
    const tables = exampleOf(review);
    const rows = (await solve(tables)).tables.SafetyStock;
    const [a, b] = rows;
    assert.equal(rows.find(({ Part }) => Part === 'H').QualityHoldDays, 4);
    assertNear(a.CoverDays, 46.666667);
    assert.deepEqual([a.Action, a.SafetyStock, b.Action, b.SafetyStock], ['reduce', 1, 'keep and investigate', 1]);
    tables.QualityHolds.push(['B', 10, 1]);
    const held = (await solve(tables)).tables.SafetyStock[1];
    assert.deepEqual([held.Action, held.SafetyStock], ['increase', 2]);
  });

  it('counts single lots, and takes the longest of the most frequent durations', async () => {
    const lots = [9, 9, 2, 2, 30].map((days, lot) => ['P0', `L${lot}`, days]);
    assert.equal((await verdictOn({}, { QualityHolds: [['Part', 'Lot', 'Days'], ...lots] })).QualityHoldDays, 9);
    const never = [
      ['Part', 'Days', 'Frequency'],
      ['P0', 5, 0],
    ];
    assert.equal((await verdictOn({}, { QualityHolds: never })).QualityHoldDays, 0);
  });

  it('values the target stock, and pivots by product and contributor', async () => {
    const result = await solve(exampleOf(review));
    assert.equal(result.status, 'optimal');
    assertNear(result.objective, 5200 + 8400 + 18 * 1900 + 40 * 1250 + 13 * 760 + 8 * 180);
    const moved = result.tables.Actions.reduce((total, { Freed, Needed }) => total + Freed - Needed, 0);
    assertNear(result.saving, moved);
    assert.deepEqual(result.tables.ValuePivot[0], {
      Product: 'AB',
      Procurement: 29_200,
      Manufacturing: 85_500,
      Assembly: 0,
      Total: 114_700,
      Sales: 2_500_000,
      ShareOfSales: 114_700 / 2_500_000,
    });
  });

  it('keeps contributors apart from the fixed columns, and folds the smallest of very many', async () => {
    const names = ['Total', '__proto__', ...Array.from({ length: 43 }, (_, at) => `C${at}`)];
    const [row] = (await solve({ Parts: partsOf(...names.map((Contributor) => ({ Contributor }))) })).tables.ValuePivot;
    assert.deepEqual([row['Total*'], row['__proto__'], row.Others, row.Total], [1000, 1000, 5000, 45_000]);
  });

  it('puts the edges of the delivery and lateness classes where the page says', async () => {
    const records = [
      [1, 0],
      [0.95, 14],
      [0.8, 14.5],
      [0.79, 1],
      [null, null],
    ];
    const Parts = partsOf(...records.map(([OnTimeDelivery, Lateness]) => ({ OnTimeDelivery, Lateness })));
    assert.deepEqual(
      (await solve({ Parts })).tables.DeliveryMatrix.map((row) => Object.values(row).slice(1)),
      [
        ['100%', 1000, 0, 0, 0, 1000],
        ['80% to under 100%', 0, 1000, 1000, 0, 2000],
        ['Under 80%', 0, 1000, 0, 0, 1000],
        ['No delivery', 0, 0, 0, 1000, 1000],
      ],
    );
  });

  for (const [name, row, cell, message] of [
    ['on-time delivery above 100%', { OnTimeDelivery: '104%' }, 'Parts!E2', /100%|at most/],
    ['stock below zero', { CurrentSafetyStock: -1 }, 'Parts!B2', /0|negative/],
    ['a late part with no lateness', { ...late, Lateness: null }, 'Parts!G2', /Enter its Lateness/],
    ['a lateness with no delivery', { ...none, Lateness: 5 }, 'Parts!E2', /Enter it, or clear Lateness/],
  ]) {
    it(`refuses ${name}`, async () => assertError(await solve({ Parts: partsOf(row) }), cell, message));
  }

  it('refuses a missing delivery column, which would turn every part yellow', async () => {
    assertError(await solve({ Parts: partsOf({}).map((row) => row.toSpliced(4, 1)) }), 'Parts!A1', /Add that column/);
  });

  it('refuses a duration that is no number, and warns of hold days that the report overrules', async () => {
    const tables = (days) => ({
      Parts: partsOf({ QualityHoldDays: 2 }),
      QualityHolds: [
        ['Part', 'Days'],
        ['P0', days],
      ],
    });
    assertError(await solve(tables('a week')), 'QualityHolds!A2', /not a number of days/);
    assert.match((await solve(tables(5))).warnings.join(), /QualityHoldDays has no effect for 1 part/);
  });

  it('reads sales from a table of their own, and refuses frequencies without the list of holds', async () => {
    const Parts = partsOf({ Product: 'AB' });
    const Sales = [
      ['Product', 'Sales'],
      ['AB', 50_000],
    ];
    assertNear((await solve({ Parts, Sales })).tables.ValuePivot[0].ShareOfSales, 0.02);
    const Frequency = [
      ['Part', 'Days', 'Frequency'],
      ['P0', 4, 10],
    ];
    assertError(await solve({ Parts, Frequency }), 'Frequency!C1', /List the holds there/);
  });

  it('takes a one-cell Lateness as one for all, which a part with no delivery does not use', async () => {
    const Parts = partsOf({ OnTimeDelivery: 0.7 }, none);
    const { tables } = await solve({ Parts, Lateness: [[6]] });
    assert.deepEqual(
      tables.SafetyStock.map(({ SafetyStock }) => SafetyStock),
      [6, 0],
    );
  });
});
