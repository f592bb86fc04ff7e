import assert from 'node:assert/strict';
import { assertError } from '../support/solve.js';
import { P, read } from './shop.js';

const column = (header, cells, grid = {}) => ({
  Stages: { ...grid, rows: [['Stage', header], ...cells.map((cell, at) => [`S${at}`, cell])] },
});
const costs = (cells, grid, settings) => read(column('AddedCost', cells, grid), settings);

describe('numbers stored as text', () => {
  const NUMBERS = [
    [' 12 ', 12],
    ['1.234,5', 1234.5],
    ['1,234.5', 1234.5],
    ['$1,200', 1200],
    ['1 200,50 €', 1200.5],
    ['1\u00a0234', 1234],
    ['1\u202f234,5', 1234.5],
    ["1'234.5", 1234.5],
    ['97.5%', 0.975],
    ['2,5 %', 0.025],
    ['1,5', 1.5],
    ['0,125', 0.125],
    ['1.125', 1.125],
    ['1,234,567', 1234567],
    ['1.234.567', 1234567],
    ['12,34,567', 1234567],
    ['1E-3', 0.001],
    ['+3', 3],
    ['０．３', 0.3],
    ['.5', 0.5],
    ["'7", 7],
  ];
  for (const [text, number] of NUMBERS)
    it(`reads ${text} as ${number}`, () => assert.deepEqual(costs([text]).values(P.cost), { S0: number }));

  it('does not guess at 1,234', () =>
    assertError(costs(['1,234']), 'Stages!B2', /could mean 1234 or 1.234.*DecimalMark/));
  it('does not guess at 1.234 among semicolons', () =>
    assertError(costs(['1.234'], { decimalMark: ',' }), 'Stages!B2', /could mean/));
  it('does not guess when both marks are in use', () =>
    assertError(costs(['1.234', '1,5', '2.5']), 'Stages!B2', /could mean/));

  it('settles the mark from the other numbers, or from the setting', () => {
    assert.equal(costs(['1,234', '2.5']).values(P.cost).S0, 1234);
    assert.equal(costs(['1,234', '2,5']).values(P.cost).S0, 1.234);
    assert.equal(costs(['1.234', '2,5'], { decimalMark: ',' }).values(P.cost).S0, 1234);
    assert.equal(costs(['1,234'], {}, { DecimalMark: 'comma' }).values(P.cost).S0, 1.234);
  });

  for (const text of ['-', 'n/a', '—']) {
    it(`reads ${text} as blank, and says so`, () => {
      const { values, warnings } = costs([text]);
      assert.deepEqual(values(P.cost), {});
      assertError({ errors: warnings }, 'Stages!B2', /blank, not as 0/);
    });
  }

  const REFUSED = [
    ['ten', /must be a number.*"ten"/],
    ['5 days', /without a unit/],
    ['1,2,3', /must be a number/],
    ['1 2', /must be a number/],
    ['0x10', /must be a number/],
    ['Infinity', /must be a number/],
    ['1e999', /too large/],
    [true, /must be a number/],
    [-1, /negative/],
    ['(12)', /is -12/],
    ['−3', /is -3/],
    ['#N/A', /shows #N\/A/],
    [{ fault: '#REF!' }, /shows #REF!/],
    [{ fault: 'a formula with no stored value' }, /no stored value.*Open the workbook in Excel/],
    [{ serial: 46082 }, /date or a clock time \(2026-03-01\)/],
    ['1-Mar', /date/],
    ['3/4/2026', /date/],
    ['1:30', /clock time/],
  ];
  for (const [cell, message] of REFUSED)
    it(`refuses ${JSON.stringify(cell)}`, () => assertError(costs([cell]), 'Stages!B2', message));
});

describe('service levels', () => {
  for (const cell of [0.975, '97.5%', 97.5, '97,5', { fraction: 0.975 }]) {
    it(`reads ${JSON.stringify(cell)}`, () =>
      assert.deepEqual(read(column('ServiceLevel', [cell])).values(P.service), { S0: 0.975 }));
  }
  const REFUSED = [
    [1, /100%/],
    [100, /100%/],
    ['100%', /100%/],
    [1.96, /safety factor/],
    [30, /risk of a stock-out/],
    [0.05, /95%/],
    [{ fraction: 97.5 }, /9,750%/],
  ];
  for (const [cell, message] of REFUSED) {
    it(`refuses ${JSON.stringify(cell)}`, () =>
      assertError(read(column('ServiceLevel', [cell])), 'Stages!B2', message));
  }
});

describe('other values', () => {
  const share = (header, cell) =>
    read({
      Links: [
        ['From', 'To', header],
        ['A', 'B', cell],
      ],
    });
  it('reads a share under a % header', () => assert.deepEqual(share('Share (%)', 40).values(P.share), { 'A/B': 0.4 }));
  it('does not guess at 0.4 under a % header', () => assertError(share('Share (%)', 0.4), 'Links!C2', /0.4% or 40%/));
  it('refuses a share of 40', () => assertError(share('Share', 40), 'Links!C2', /If you meant 40%/));
  it('refuses a part of a whole number', () => assertError(read({}, { Periods: 2.5 }), null, /whole number/));

  it('reads flags and choices in any spelling', () => {
    const { inputs } = read({}, { Varies: 'No', Goal: 'Cost First' });
    assert.deepEqual([inputs.get(P.varies), inputs.get(P.goal)], [false, 'cost-first']);
  });

  it('lists the choices', () => assertError(read({}, { Goal: 'fast' }), null, /cost or cost-first/));
});
