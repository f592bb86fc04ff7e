// Exports that could be read wrongly without a word. Each test keeps the right value, or the warning.
import assert from 'node:assert/strict';
import { review } from '../../src/models/review/index.js';
import { check } from '../../src/solve/solve.js';
import { parseCsv } from '../../src/workbook/csv/parse.js';
import { assertNear, assertWarned, checkTables, exampleOf, gridsOf, solveTables, typed } from '../support/solve.js';

const STAGE = 'Stage|Time|HoldingCost; A|2|1';
const TWO = 'Item|Time|HoldingCost|DemandSD; Bike|1|5|3; Wheel|4|1|';
const solved = (tables, settings) => solveTables(typed(tables), { ServiceLevel: 0.95, ...settings });
async function row(tables, settings, at = 0) {
  const result = await solved(tables, settings);
  assert.deepEqual(result.errors, []);
  return result.tables.SafetyStock[at];
}
const history = (History, settings) => row({ Stages: STAGE, History }, settings);
const lines = (header, labels, quantity = 10) =>
  `Stage|${header}|Qty;${labels.map((label) => `A|${label}|${quantity}`).join(';')}`;

describe('prices for a lot', () => {
  for (const [unit, cost] of [
    ['100 PC', 5],
    ['per 100', 5],
    ['1,000', 0.5],
    ['EA', 500],
    ['0', 500],
  ]) {
    it(`reads a price unit of ${unit}`, async () => {
      const Stages = `Stage|Time|Standard price|Price unit|DemandSD; A|2|500|${unit}|3`;
      assertNear((await row({ Stages }, { HoldingRate: 1 })).HoldingCost, cost);
    });
  }

  it('refuses one that it cannot read, and leaves a holding cost alone', async () => {
    assert.match(
      (await solved({ Stages: 'Stage|Time|UnitCost|Price unit|DemandSD; A|2|5|C|3' }, { HoldingRate: 1 })).errors[0]
        .message,
      /no unit/,
    );
    assert.equal((await row({ Stages: 'Stage|Time|HoldingCost|Price unit|DemandSD; A|2|5|100|3' })).HoldingCost, 5);
  });
});

describe('periods that mislead', () => {
  it('keeps months as months beside Period=week', async () => {
    const { DemandMean } = await history(lines('Period', ['2025-11', '2025-12', '2026-01'], 304.375), {
      Period: 'week',
    });
    assertNear(DemandMean, 70);
  });

  for (const header of ['Calendar Year/Week', 'Year-Week', 'YearWeek', 'YYYYWW']) {
    it(`reads ${header} as weeks`, async () => {
      assert.equal(
        (await solved({ Stages: STAGE, History: lines(header, [202601, 202602, 202603]) })).units.period,
        'week',
      );
    });
  }

  it('gives a year a 53rd week only if the labels do', async () => {
    for (const labels of [
      ['2023-W52', '2023-W53', '2024-W01', '2024-W02'],
      ['2020-W51', '2020-W52', '2021-W01'],
    ])
      assert.equal((await history(lines('Week', labels))).DemandSD, 0);
  });

  it('refuses weeks that are numbered within their month', async () => {
    const History = lines(
      'Year|Month|Week',
      [1, 2, 3].flatMap((month) => [1, 2, 3, 4].map((week) => `2025|${month}|${week}`)),
    );
    assert.match((await solved({ Stages: STAGE, History })).errors[0].message, /numbered within each month/);
  });

  it('takes the date of order lines that also carry an accounting period', async () => {
    const result = await solved({
      Stages: STAGE,
      History: lines('Period|Date', ['1|2026-01-05', '1|2026-01-12', '1|2026-01-19']),
    });
    assert.equal(result.tables.SafetyStock[0].DemandMean, 10);
    assertWarned(result, /"Date" gives the periods/);
  });

  it('puts fiscal months in their calendar years', async () => {
    for (const History of [
      lines('Month', ['Nov FY26', 'Dec FY26', 'Jan FY26']),
      lines('Month', ['Nov 2025/26', 'Dec 2025/26', 'Jan 2025/26']),
      lines('Fiscal Year|Month', ['2026|Nov', '2026|Dec', '2026|Jan']),
    ])
      assert.equal((await history(History)).DemandMean, 10);
  });

  it('does not take the last day of a month for a year', async () => {
    assert.equal((await history(lines('Period', ['31-Jan', '28-Feb', '31-Mar', '30-Apr']))).DemandMean, 10);
  });

  it('reads every period across, and nothing else', async () => {
    for (const History of [
      'Stage|t-2|t-1|t; A|10|10|40',
      'Stage|Feb|Mar|Apr (est); A|10|10|40',
      'Stage|Jan 2026|Feb 2026|Mar 2026|2026-03-31; A|10|10|40|900',
      '|Actual|||Budget|; Stage|Jan 2026|Feb 2026|Mar 2026|Apr 2026|May 2026; A|10|10|40|900|900',
    ])
      assert.equal((await history(History)).DemandMean, 20, History);
  });

  it("reads Oracle's timestamps", async () => {
    const days = ['02', '09', '16'].map((day) => `${day}-MAR-26 10.15.00.000000 AM`);
    assert.equal((await history(lines('ORDERED_DATE', days))).DemandMean, 10);
  });
});

describe('columns of text that change a sum', () => {
  it('names them in order lines, a bill of materials and a list of items', async () => {
    assertWarned(
      await solved({ Stages: STAGE, History: lines('Week|Entry Type', ['1|Sale', '2|Return', '3|Sale']) }),
      /"Entry Type" says "Sale" or "Return"/,
    );
    assertWarned(
      await solved({ Stages: TWO, Bom: 'Parent|Component|Qty|Active; Bike|Wheel|2|Yes; Bike|Wheel|3|No' }),
      /"Active" says/,
    );
    const Stages = 'Item|Site|Time|DemandSD; A|North|1|3; A|South|1|3';
    assertWarned(await solved({ Stages, Items: 'Item|Plant|HoldingCost; A|North|2' }), /counts at every Site/);
  });
});

describe('units that mislead', () => {
  for (const [header, cell] of [
    ['Lead time (day(s))', 28],
    ['PLIFZ', 28],
    ['L/T (days)', 28],
    ['Time', 'P28D'],
    ['Time', '<4W>'],
    ['Time', '28 00:00:00'],
  ]) {
    it(`reads ${cell} under ${header} as four weeks`, async () => {
      const Stages = `Stage|${header}|HoldingCost|DemandSD; A|${cell}|1|10`;
      assertNear((await row({ Stages }, { Period: 'week' })).SafetyStock, 32.897, 1e-4);
    });
  }

  it('takes a holding cost in percent as a rate', async () => {
    assertNear((await row({ Stages: 'Stage|Time|UnitCost|Holding cost %|DemandSD; A|2|50|10|3' })).HoldingCost, 5);
  });

  it('warns of a percentage or a currency where a quantity belongs', async () => {
    assertWarned(
      await solved({ Stages: 'Stage|Time|HoldingCost|DemandMean|DemandSD; A|2|1|50|20%' }),
      /share of DemandMean/,
    );
    assertWarned(
      await solved({ Stages: 'Stage|Time|HoldingCost|DemandSD|MaxSafetyStock (EUR); A|2|1|3|900' }),
      /names a currency/,
    );
  });

  it('reads 0.5 as half a percent where the column has whole ones', async () => {
    const Stages = `${TWO}; Bell|2|1|`;
    assertNear(
      (await row({ Stages, Bom: 'Parent|Component|Scrap %; Bike|Wheel|0.5; Bike|Bell|2' }, {}, 1)).DemandSD,
      3 / 0.995,
    );
  });

  it('refuses quality holds in hours', () => {
    const tables = exampleOf(review);
    tables.QualityHolds[0] = tables.QualityHolds[0].map((header) => (header === 'Days' ? 'Duration (hours)' : header));
    assert.match(checkTables(tables).errors[0].message, /must be in days/);
  });
});

describe('placeholders and sheets that do not fit', () => {
  it('leaves out receipts with a placeholder date, and is not misled by quantities', async () => {
    const Receipts =
      'Item|Ordered|Received|Order date|Receipt date; A|5|5|2026-01-01|2026-01-11; A|5|0|2026-02-01|9999-12-31; A|5|0|2026-02-01|1900-01-01';
    assert.equal((await row({ Stages: 'Item|HoldingCost|DemandMean|DemandSD; A|1|5|3', Receipts })).NetLeadTime, 10);
  });

  it('keeps a line of a bill whose dates are placeholders', async () => {
    for (const dates of ['1753-01-01|1900-01-01', '0001-01-01|2958465', '01-JAN-20|31-DEC-99'])
      assert.equal(
        (await row({ Stages: TWO, Bom: `Parent|Component|Qty|Valid from|Valid to; Bike|Wheel|2|${dates}` }, {}, 1))
          .DemandSD,
        6,
        dates,
      );
  });

  it('passes over a price list, a lot size of 0 and a column Z', async () => {
    const result = await solved({
      Stages: 'Stage|Time|HoldingCost|DemandSD|Lot size|Z; A|4|1|10|0|7',
      Items: 'Item|Supplier|Price; A|X|1; A|Y|2',
    });
    assertNear(result.objective, 32.897, 1e-4);
    assertWarned(result, /Items is not read: it has several rows/);
  });

  it('reports an open quote, and a column that fills late, far down a long file', () => {
    const start = ['Stage,Date,Qty,Returned', ...Array(20_100).fill('A,2026-01-05,1,'), 'A,2026-01-12,1,4'];
    const read = (rows) =>
      check([...gridsOf(typed({ Stages: STAGE })), parseCsv('History', [rows.join('\n') + '\n'], () => '')], {
        ServiceLevel: 0.9,
      });
    assertWarned(read(start), /"Returned" is not read/);
    const pieces = [`${start.join('\n')}\n`, 'A,"2026-01-19,1,\n'];
    assert.match(
      check([...gridsOf(typed({ Stages: STAGE })), parseCsv('History', pieces, () => '')]).errors[0].message,
      /not closed/,
    );
  });
});
