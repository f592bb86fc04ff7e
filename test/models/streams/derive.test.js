import assert from 'node:assert/strict';
import { assertError, assertNear, solveTables } from '../../support/solve.js';

const REPORT = ['Part', 'Week', 'Stock', 'RequiredPast', 'RequiredCurrent', 'TheoreticalSafetyStock'];
const USUAL = { Model: 'streams', Performance: 0.5, Quantity: 10, ShortageCost: 5, OverageCost: 1 };
const solve = (tables, settings) => solveTables(tables, { ...USUAL, ...settings });
const derived = async (name, tables, settings) => {
  const result = await solve(tables, settings);
  assert.deepEqual(result.errors, []);
  return result.tables.DerivedInputs.map((row) => row[name]);
};

describe('streams: derived inputs', () => {
  it('takes safety stock out of the first fill rate, as in table 1', async () => {
    const Parts = [['Part'], ['AF1']];
    const FillReport = [REPORT, ['AF1', 12, 1100, 700, 560, 300]];
    assertNear((await derived('Performance', { Parts, FillReport }))[0], 0.178571);
    FillReport.push(['AF1', 11, 2100, 500, 500, 0], ['AF1', 13, 0, 0, 0, 0]);
    assertNear((await derived('Performance', { Parts, FillReport }))[0], (1 + 100 / 560) / 2);
  });

  it("takes the inputs' delays out, as in table 3, and never passes 100%", async () => {
    const Parts = [
      ['Part', 'FirstFillRate', 'PastAvailability'],
      ['T', 0.59, 0.7],
      ['L', 0.3, 0.5],
      ['ALNS', 0.59, null],
    ];
    const Bom = [
      ['Part', 'Input'],
      ['L', 'T'],
      ['ALNS', 'L'],
    ];
    assert.deepEqual(await derived('Performance', { Parts, Bom }), [0.59, 0.3 / 0.7, 1]);
  });

  it("reads an input's past availability from the report, safety stock included", async () => {
    const FillReport = [REPORT, ['A', 1, 80, 0, 100, 30], ['B', 1, 40, 0, 100, 0]];
    const tables = {
      Parts: [['Part'], ['A'], ['B']],
      Bom: [
        ['Part', 'Input'],
        ['B', 'A'],
      ],
      FillReport,
    };
    assert.deepEqual(await derived('Performance', tables), [0.5, 0.5]);
  });

  it("warns when it has to assume an input's past, and refuses one that was never on time", async () => {
    const tables = (rate) => ({
      Parts: [
        ['Part', 'Performance', 'FirstFillRate'],
        ['A', rate],
        ['B', null, 0.2],
      ],
      Bom: [
        ['Part', 'Input'],
        ['B', 'A'],
      ],
    });
    assert.match((await solve(tables(0.8))).warnings.join(), /A has no PastAvailability/);
    assertError(await solve(tables(0)), 'Parts!A3', /Enter its Performance/);
  });

  const Forecast = [
    ['Part', 1, 2, 3, 4, 5, 6],
    ['A', 1, 5, 3, 1, 0, 20],
  ];
  for (const [given, value, PlanningWeeks, quantity] of [
    ['LeadTime', 2, 4, 8],
    ['LeadTime', 1.5, 4, 6.5],
    ['LeadTime', 2, 13, 20],
    ['LeadTime', 5, 4, 10],
    ['LeadTime', 8, 13, 40],
    ['OrderQuantity', 10, 4, 8],
  ]) {
    it(`finds a worst case of ${quantity} for ${given} ${value} within ${PlanningWeeks} weeks`, async () => {
      const tables = {
        Parts: [
          ['Part', given],
          ['A', value],
        ],
        Forecast,
      };
      assertNear((await derived('Quantity', tables, { PlanningWeeks }))[0], quantity);
    });
  }

  it('gives a forecast of nothing a quantity of 0, and refuses a gap in one', async () => {
    const tables = (second) => ({
      Parts: [
        ['Part', 'OrderQuantity'],
        ['A', 5],
        ['B', 5],
      ],
      Forecast: [
        ['Part', 1, 2],
        ['A', 0, second],
        ['B', 5, 5],
      ],
    });
    assert.deepEqual(await derived('Quantity', tables(0)), [0, 5]);
    assertError(await solve(tables(null)), 'Forecast!C2', /Enter 0/);
  });

  it('works out the costs of a raw part, of a part for assembly and of one for the aftermarket', async () => {
    const Parts = [
      ['Part', 'StandardCost', 'ExpeditingCost', 'OvertimeCost', 'ProductCost', 'DaysHeld', 'LostProfit'],
      ['A', 3000, 30, 15],
      ['B', 6000, null, null, 730_000, 4],
      ['C', 6000, null, null, null, null, 24_000],
    ];
    assert.deepEqual(await derived('ShortageCost', { Parts }), [45, 800, 24_000]);
    assert.deepEqual(await derived('OverageCost', { Parts }), [300, 600, 600]);
    assertError(await solve({ Parts: Parts.with(2, Parts[2].with(5, null)) }), 'Parts!F3', /Enter DaysHeld for B/);
  });

  it('prefers a value in its own cell, and warns of data that is then unused', async () => {
    const result = await solve({
      Parts: [
        ['Part', 'OverageCost', 'StandardCost'],
        ['A', 2, 10],
      ],
    });
    assertNear(result.objective, 10);
    assert.match(result.warnings.join(), /StandardCost has no effect/);
  });

  it('refuses a report that matches no row of Parts', async () => {
    const tables = {
      Parts: [
        ['Part', 'Customer'],
        ['A', 'AFM'],
      ],
      FillReport: [REPORT, ['A', 1, 1, 0, 1, 0]],
    };
    assertError(await solve(tables), 'FillReport!A2', /no row for A with a blank customer/);
  });

  it("starts a year's forecast at its first week, whichever weeks the report has", async () => {
    const weeks = Array.from({ length: 52 }, (_, at) => ((at + 39) % 52) + 1);
    const tables = {
      Parts: [
        ['Part', 'LeadTime'],
        ['A', 2],
      ],
      Forecast: [
        ['Part', ...weeks],
        ['A', ...weeks.map((week) => (week >= 40 ? 30 : 1))],
      ],
    };
    assert.deepEqual(await derived('Quantity', tables), [60]);
    const FillReport = [REPORT, ['A', 38, 1, 0, 2, 0], ['A', 39, 1, 0, 2, 0]];
    assert.deepEqual(await derived('Quantity', { ...tables, FillReport }), [60]);
  });

  it('refuses a forecast that matches no row of Parts, and warns of one that two customers share', async () => {
    const Parts = [
      ['Part', 'Customer', 'LeadTime'],
      ['A', 'ASSY', 1],
      ['A', 'AFM', 1],
      ['B', 'ASSY', 1],
    ];
    const stray = [
      ['Part', 'Customer', 1, 2],
      ['A', 'AFM', 3, 4],
      ['B', 'AFM', 5, 6],
    ];
    assertError(await solve({ Parts, Forecast: stray }), 'Forecast!C3', /no row for B with the customer AFM/);
    assert.deepEqual(await derived('Quantity', { Parts, Forecast: stray.slice(0, 2) }), [10, 4, 10]);
    assert.match((await solve({ Parts, Forecast })).warnings.join(), /whole forecast of A counts for each/);
  });

  it("reads the report's columns as tables of their own", async () => {
    const byWeek = (...values) => [
      ['Part', 11, 12],
      ['A', ...values],
    ];
    const tables = { Parts: [['Part'], ['A']], Stock: byWeek(20, 60), RequiredCurrent: byWeek(100, 100) };
    assertNear((await derived('Performance', tables))[0], 0.4);
  });

  it("prefers a part's derived value to a one-cell name", async () => {
    const tables = {
      Parts: [
        ['Part', 'StandardCost'],
        ['A', 30],
        ['B', null],
      ],
      OverageCost: [[2]],
    };
    const result = await solveTables(tables, { Model: 'streams', Performance: 0.5, Quantity: 10, ShortageCost: 5 });
    assert.deepEqual(
      result.tables.DerivedInputs.map(({ OverageCost }) => OverageCost),
      [3, 2],
    );
  });

  it('says when a derived performance is cut to 100%, and that Formulation has no effect', async () => {
    const Parts = [
      ['Part', 'FirstFillRate', 'PastAvailability'],
      ['H', 0.15, 0.15],
      ['AH', 0.25, null],
    ];
    const { warnings } = await solve(
      {
        Parts,
        Bom: [
          ['Part', 'Input'],
          ['AH', 'H'],
        ],
      },
      { Formulation: 'published' },
    );
    assert.match(warnings.join(), /AH was on time more often \(25%\) than its inputs \(15%\)/);
    assert.match(warnings.join(), /Formulation has no effect/);
  });
});
