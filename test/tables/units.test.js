import assert from 'node:assert/strict';
import { modelCalled } from '../../src/solve/catalogue.js';
import { solve } from '../../src/solve/solve.js';
import { numberCell } from '../../src/tables/number-format.js';
import {
  assertError,
  assertNear,
  assertWarned,
  checkTables,
  exampleOf,
  gridsOf,
  solveTables,
  typed,
} from '../support/solve.js';

const BASE = { SafetyFactor: 1, HoldingCost: 1, Model: 'placement' };
const stageOf = async (Stages, settings) => {
  const result = await solveTables(typed({ Stages }), { ...BASE, ...settings });
  assert.deepEqual(result.errors, []);
  return { ...result.tables.SafetyStock[0], result };
};
const formatted = (header, number, format) => [
  ['Stage', header, 'DemandSD (weekly)'],
  ['A', numberCell(number, format), 10],
];

describe('units of time', () => {
  // Each is a time of four weeks and a weekly deviation of 10, so the stock is 20.
  const FOUR_WEEKS = {
    'in the header': ['Stage|Time (days)|DemandSD (weekly);A|28|10'],
    'among the words of the header': ['Stage|Lead time hrs|Std dev of demand per week;A|672|10'],
    'in the cell': ['Stage|Time|DemandSD;A|28d|10 / wk'],
    'in the cell, against its header': ['Stage|Time (days)|DemandSD (weekly);A|4 wks|10'],
    'in a row under the header': ['Stage|Time|DemandSD;|days|per week;A|28|10'],
    'in a column': ['Stage|Time|Lead time UoM|DemandSD|Demand period;A|28|Days|10|weekly'],
    'in the number format': [formatted('Time', 28, '0 "days"')],
    'in a format with a singular': [formatted('Time', 4, '[=1]0 "day";0 "weeks"')],
    'in a setting': ['Stage|Time|DemandSD;A|2419200|10', { TimeUnit: 'seconds', Period: 'Weekly' }],
    'as working days': ['Stage|Time (working days)|DemandSD (weekly);A|24|10', { WorkdaysPerWeek: 6 }],
    'as working days of a five-day week': ['Stage|Time (business days)|DemandSD (weekly);A|20|10'],
    'with demand per day and a period of a month': [
      `Stage|Time (weeks)|DemandSD (daily);A|4|${10 / Math.sqrt(7)}`,
      { Period: 'month' },
    ],
    'on the mean alone': ['Stage|Time (days)|Avg weekly demand|DemandSD;A|28|50|10', { Period: 'day' }],
  };
  for (const [name, [Stages, settings]] of Object.entries(FOUR_WEEKS))
    it(`are read ${name}`, async () => assertNear((await stageOf(Stages, settings)).SafetyStock, 20, 1e-12));

  it('pass from Time to its deviation, and come back in the results', async () => {
    const stage = await stageOf('Stage|Time (days)|TimeSD|DemandMean (weekly)|DemandSD;A|28|7|15|10');
    assert.deepEqual([stage.SafetyStock, stage.NetLeadTime, stage.DemandMean], [25, 28, 15]);
    assert.deepEqual(stage.result.units, { period: 'week', time: 'day' });
  });

  it('leave a time without one in periods, and say so', async () => {
    const stage = await stageOf('Stage|Time (days)|MaxServiceTime|DemandSD (weekly);A|35|1|10');
    assert.equal(stage.SafetyStock, 20);
    assertWarned(stage.result, /Stages!C2: Where MaxServiceTime states no unit, it is read in weeks/);
  });

  it('convert nothing where all times are in working days', async () =>
    assert.equal((await stageOf('Stage|Time (working days)|DemandSD (per day);A|4|10')).SafetyStock, 20));

  it('are named in a conflict, whose value works as it is printed', async () => {
    const tables = (promise) =>
      typed({ Stages: `Stage|Time (days)|MaxServiceTime|Stock|DemandSD (monthly);A|45|${promise}|never|10` });
    const [, value] = /MaxServiceTime to (45 days)/.exec((await solveTables(tables('3 days'), BASE)).errors[0].message);
    assert.equal((await solveTables(tables(value), BASE)).status, 'optimal');
  });

  it('stay on the settings of a point of a frontier', async () => {
    const [grids, settings] = [
      gridsOf(typed({ Stages: 'Stage|Time|DemandSD;A|28|10' })),
      { ...BASE, TimeUnit: 'day', Period: 'week' },
    ];
    const { charts, tables } = await solve(grids, { settings: { ...settings, Goal: 'frontier' } });
    const point = tables.find(({ name }) => name === 'Frontier').rows[5];
    assert.equal(point.MaxServiceTime, 14);
    assertNear((await solve(grids, { settings: { ...settings, ...charts[0].choices[5] } })).objective, point.Cost);
  });

  for (const [cell, message] of [
    ['2-3 weeks', /must be a number/],
    ['5 m', /with a unit such as days/],
    [numberCell(3, '0 "shifts"'), /unit "shifts"/],
  ]) {
    it(`are refused as ${JSON.stringify(cell)}`, () =>
      assertError(
        checkTables(
          {
            Stages: [
              ['Stage', 'Time', 'DemandSD'],
              ['A', cell, 1],
            ],
          },
          BASE,
        ),
        'Stages!B2',
        message,
      ));
  }

  it('are asked for where a time would be centuries', () =>
    assertError(
      checkTables(typed({ Stages: 'Stage|Time|DemandSD (weekly);A|259200|1' }), BASE),
      'Stages!B2',
      /4,968 years.*TimeUnit/,
    ));

  it('are not looked for in a note that a released workbook has under Period', async () =>
    assert.equal(
      (
        await solveTables(
          typed({ Stages: 'Stage|Time|DemandSD;A|4|10', Settings: 'Setting|Value;Period|Q3 2026' }),
          BASE,
        )
      ).objective,
      20,
    ));

  describe('in the other models', () => {
    /** The example with one column scaled and headed anew, which must cost the same. */
    async function assertSame(model, table, column, header, factor, settings) {
      const tables = exampleOf(modelCalled(model));
      const usual = await solveTables(tables);
      const at = tables[table][0].indexOf(column);
      tables[table] = tables[table].map((row, line) =>
        row.with(at, line === 0 ? header : row[at] === null ? null : row[at] * factor),
      );
      const { objective, errors } = await solveTables(tables, settings);
      assert.deepEqual(errors, []);
      assertNear(objective, usual.objective, 2e-4);
    }
    it('design takes times in hours', () => assertSame('design', 'Outbound', 'Time', 'Transit time (h)', 24));
    it('design takes a weekly deviation', () =>
      assertSame('design', 'Markets', 'DemandSD', 'Std dev of weekly demand', Math.sqrt(7)));
    it('design takes a yearly holding cost', () =>
      assertSame('design', 'DCs', 'HoldingCost', 'HoldingCost (per year)', 365));
    it('review takes a monthly demand', () =>
      assertSame('review', 'Parts', 'WeeklyDemand', 'Monthly demand', 30.4375 / 7));

    it('messo takes one matrix in weeks beside others in days', async () => {
      const tables = exampleOf(modelCalled('messo'));
      const [header, ...body] = tables.TJ;
      const TJ = [
        ['Plant time (weeks)'],
        header,
        ...body.map(([label, ...times]) => [label, ...times.map((time) => time && time / 7)]),
      ];
      assertNear(
        (await solveTables({ ...tables, TJ }, { TimeUnit: 'day', Period: 'day' })).objective,
        (await solveTables(tables)).objective,
        2e-4,
      );
    });

    it('distribution refuses a time that is no whole period', () => {
      const tables = exampleOf(modelCalled('distribution'));
      tables.Lanes[1][tables.Lanes[0].indexOf('Time')] = '10 days';
      assert.match(checkTables(tables, { Period: 'week' }).errors[0].message, /10 days, which is 1.4286 weeks/);
    });
  });
});

describe('money', () => {
  const costOf = async (columns, cells) =>
    (await stageOf(`Stage|Time|DemandSD|${columns};A|1|1|${cells}`, { HoldingCost: null, HoldingRate: 1 })).HoldingCost;
  for (const [columns, cells] of [
    ['Price per 100', '1200'],
    ['Unit cost (€ per 1,000)', '12000'],
    ['Standard price|Price unit', '1200|100'],
    ['Price unit|Unit price', '0|12'],
    ['UnitCost', '1200 / 100'],
  ])
    it(`is per piece from ${columns}`, async () => assert.equal(await costOf(columns, cells), 12));

  const two = (header, first, second) =>
    checkTables(
      {
        Stages: [
          ['Stage', 'Time', 'DemandSD', ...header],
          ['A', 1, 1, ...first],
          ['B', 1, 1, ...second],
        ],
      },
      { SafetyFactor: 1 },
    );
  it('is refused in two currencies, however they are stated', () => {
    assertError(two(['HoldingCost'], ['¥300'], ['5 USD']), 'Stages!D3', /USD.*Stages!D2 is in ¥/);
    assertError(two(['HoldingCost', 'Currency'], [3, 'SEK'], [5, 'NOK']), 'Stages!D3', /Two currencies/);
    assertError(two(['HoldingCost (EUR)'], [3], [numberCell(5, '[$£-809]#,##0.00')]), 'Stages!D3', /Two currencies/);
  });
  it('may be in a sign and its code', () => assert.deepEqual(two(['HoldingCost'], ['$3'], ['5 USD']).errors, []));

  it('is held per one period, where costs are given per two', async () => {
    const Stages = 'Stage|Time|DemandSD|HoldingCost;A|1|1|24 per year;B|1|1|2 per month';
    assertNear((await solveTables(typed({ Stages }), { SafetyFactor: 1 })).objective, 48);
  });
});

describe('a label in a number format', () => {
  const labelsOf = async (stage, link) => {
    const Stages = [
      ['Stage', 'Time', 'DemandSD'],
      [stage, 1, null],
      ['Shop', 1, 1],
    ];
    const result = await solveTables(
      {
        Stages,
        Links: [
          ['From', 'To'],
          [link, 'Shop'],
        ],
      },
      BASE,
    );
    return result.tables.SafetyStock?.[0].Stage ?? result.errors[0].message;
  };
  it('is what the cell shows', async () => {
    assert.equal(await labelsOf(numberCell(123, '000000'), '000123'), '000123');
    assert.equal(await labelsOf(numberCell(1234, '"P-"000\\-00'), 'P-012-34'), 'P-012-34');
  });
  it('still matches the bare number', async () => {
    assert.equal(await labelsOf(numberCell(123, '000000'), 123), '000123');
    assert.equal(await labelsOf(123, numberCell(123, '000000')), '123');
  });
  it('is not a number without its zeros where it is text', async () =>
    assert.match(await labelsOf('000123', 123), /Did you mean "000123"/));
});
