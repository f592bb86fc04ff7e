import assert from 'node:assert/strict';
import { gridOf } from '../../src/tables/grid.js';
import { inSequence } from '../../src/tables/read/sequence.js';
import { assertError } from '../support/solve.js';
import { dc, P, period, read, rows, stage } from './shop.js';

const HD = rows('Product|North|South', 'A|10|11', 'B|17|15');
const CLEAN = { 'A/North': 10, 'A/South': 11, 'B/North': 17, 'B/South': 15 };
const assertWarning = ({ warnings }, cell, message) => assertError({ errors: warnings }, cell, message);

describe('totals and averages', () => {
  const stagesOf = (...lines) => read({ Stages: rows('Stage|Time|AddedCost', ...lines) });
  const DROPPED = {
    'on top': ['Total|5|11', 'A|2|5', 'B|3|6'],
    'with more words': ['A|2|5', 'B|3|6', 'Total (all stages)|5|11'],
    'of a group': ['A|2|5', 'B|3|6', 'Europe total|5|11', 'Grand Total|5|11'],
    'followed by an average': ['A|2|5', 'B|3|6', 'Total|5|11', 'Average|2.5|5.5'],
  };
  for (const [name, lines] of Object.entries(DROPPED)) {
    it(`leaves out a total ${name}`, () => {
      const { inputs, errors } = stagesOf(...lines);
      assert.deepEqual([errors, inputs.labels(stage)], [[], ['A', 'B']]);
    });
  }

  for (const label of ['Total Oil', 'SD', 'Max']) {
    it(`keeps a last row called ${label}`, () => {
      const { inputs, errors } = stagesOf('A|2|5', 'B|3|5', `${label}|5|7`);
      assert.deepEqual([errors, inputs.labels(stage)], [[], ['A', 'B', label]]);
    });
  }

  it('keeps an Average that lies between the others', () =>
    assert.equal(stagesOf('Low|1|1', 'Average|2|2', 'High|3|3').inputs.labels(stage).length, 3));
  it('does not drop a row that lacks its label because one number adds up', () =>
    assertError(stagesOf('A|1|5', 'B|1|6', '|2|7'), 'Stages!A4', /no Stage/));
  it('says when it keeps a Total that is no sum', () =>
    assertWarning(stagesOf('A|2|5', 'Total|9|9', 'B|3|6'), 'Stages!A3', /read as a Stage/));
  it('refuses a last column called Total that is no sum', () =>
    assertError(read({ HD: rows('Product|North|South|Total', 'A|1|2|9') }), 'HD!D1', /totals column/));

  it('takes no statistic for a period', () => {
    const { inputs } = read({ N: rows('P1|P2|P3|Total|Avg|Std dev', '1|2|3|7|2|1') });
    assert.deepEqual(inputs.labels(period), ['P1', 'P2', 'P3']);
  });

  it('points out a quarter among months', () =>
    assertWarning(read({ N: rows('Jan|Feb|Mar|Q1', '1|2|3|6') }), 'N!D1', /unlike the other periods/));
});

describe('headers', () => {
  const SAME = {
    'pasted transposed, with its old corner': rows('Product|A|B', 'North|10|17', 'South|11|15'),
    'with a row of units': rows('Product|North|South', '|$|$', 'A|10|11', 'B|17|15'),
    'with a row of dashes for units': rows('Product|North|South', '|-|-', 'A|10|11', 'B|17|15'),
    'with units on its labels': rows('Product|North ($)|South ($)', 'A|10|11', 'B|17|15'),
    'under a centred caption': rows('Product||TK', '|North|South', 'A|10|11', 'B|17|15'),
    'with an unlabelled totals column': rows('Product|North|South', 'A|10|11|21', 'B|17|15|32'),
    'as a list with notes': rows('Product|DC|Days|Why', 'A|North|10|new', 'A|South|11', 'B|North|17', 'B|South|15'),
  };
  for (const [name, TK] of Object.entries(SAME)) {
    it(`reads a matrix ${name}`, () => {
      const { values, errors } = read({ HD, TK });
      assert.deepEqual([errors, values(P.TK)], [[], CLEAN]);
    });
  }

  it('reads two label columns with a gap between them, and a row of units', () => {
    const D = rows('Product||DC|P1|P2', '|||(units)|(units)', 'A||North|1|2');
    assert.deepEqual(read({ HD, D }).values(P.D), { 'A/North/P1': 1, 'A/North/P2': 2 });
  });

  it('turns the first matrix by the labels of the others', () => {
    const found = read({
      HD: rows('Product|A|B', 'North|10|17', 'South|11|15'),
      KSA: rows('DC|KSA', 'North|1', 'South|2'),
    });
    assert.deepEqual([found.errors, found.inputs.labels(dc)], [[], ['North', 'South']]);
    assertWarning(found, 'HD!A1', /do not fit its corner/);
  });

  it('reads a list with a row of units, and converts by them', () => {
    const Stages = rows('Stage|Time|AddedCost', '|(working days)|$ per unit', 'A|2|5', 'B|3|6');
    assert.deepEqual(read({ Stages }).values(P.time), { A: 2, B: 3 });
    assert.deepEqual(read({ Stages, Links: rows('From|To|Time (weeks)', 'A|B|1') }).values(P.linkTime), { 'A/B': 5 });
  });

  it('checks the unit in the title of a matrix', () =>
    assertError(read({ HD: [['Holding cost ($000)'], ...HD] }), 'HD!A1', /scaled/));
  it('takes no figure in a title for a unit', () =>
    assert.deepEqual(read({ HD: [['Holding cost at 20%'], ...HD] }).values(P.HD), CLEAN));
  it('says that an amount by period is not converted', () =>
    assertWarning(read({ N: rows('Period|N (per month)', 'P1|1') }), 'N!B1', /read as one amount a period/));
  it('says to move a label column that is not the first', () =>
    assertError(read({ HD: rows('No.|Product|North', '1|A|10') }), 'HD!B1', /must come before/));
  it('refuses a table whose values could be in either of two columns', () =>
    assertError(read({ HD, TK: rows('Product|DC|Old|New', 'A|North|1|2') }), 'TK!A1', /which column/));
  it('warns of a column that holds a known name', () =>
    assertWarning(read({ Stages: rows('Stage|Time|AddedCost EUR', 'A|1|2') }), 'Stages!C1', /mean AddedCost/));
  it('warns of a last column that has no header', () =>
    assertWarning(read({ Stages: rows('Stage|Time', 'A|1|2') }), 'Stages!C1', /no header/));

  it('refuses rows that a sort has put above the header', () => {
    const Stages = rows('Stage|Time', 'A|1', 'B|1', 'Z|1');
    assertError(read({ Stages, Links: rows('A|B', 'From|To', 'Z|B') }), 'Links!A1', /above the header/);
    assertError(read({ HD: rows('A|10|11', 'Product|North|South', 'Z|17|15') }), 'HD!A1', /above the header/);
  });

  it('reads settings above their header, and beyond a blank column', () => {
    for (const Settings of [rows('Made by|me', 'Periods|3', 'Setting|Value'), rows('Periods||3')]) {
      const { inputs, warnings } = read({ Settings });
      assert.deepEqual([inputs.get(P.periods), warnings], [3, []]);
    }
  });

  it('spreads a merged number that is stored as text', () => {
    const TK = { rows: rows('Product|North|South', 'A|1,5|'), merges: [{ top: 1, left: 1, height: 1, width: 2 }] };
    assert.deepEqual(read({ HD, TK }).values(P.TK), { 'A/North': 1.5, 'A/South': 1.5 });
  });
});

describe("the planner's own sheets and names", () => {
  it('passes over a sheet Products that holds no input', () => {
    for (const Products of [rows('SKU|Colour', 'X|red'), rows('Product|Colour', 'X|red')]) {
      const found = read({ HD, Products });
      assert.deepEqual(found.errors, []);
      assertWarning(found, 'Products!A1', /not read/);
    }
  });

  it('passes over a name on one column of a list', () => {
    const name = { ...gridOf('Time', [[1], [2]]), origin: 'name' };
    const found = read([gridOf('Stages', rows('Stage|Time', 'A|1', 'B|2')), name]);
    assert.deepEqual([found.errors, found.values(P.time)], [[], { A: 1, B: 2 }]);
  });

  it('says that a sheet called like a setting is not read', () =>
    assertWarning(read({ Periods: rows('Horizon', 'Periods|4') }), 'Periods!A1', /not read/));
  it('warns of a misspelt Settings', () =>
    assertWarning(read({ Setting: rows('Periods|4') }), 'Setting!A1', /table Settings/));
});

describe('decimal marks', () => {
  it('takes no label as a sign of the mark', () => {
    const Stages = { decimalMark: ',', rows: rows('Stage|AddedCost', '1.0|1.200') };
    assertError(read({ Stages }), 'Stages!B2', /could mean/);
  });

  it('takes no sign from a file of the other convention', () => {
    const Stages = { decimalMark: ',', rows: rows('Stage|AddedCost', 'A|1.200') };
    const Settings = { decimalMark: '.', rows: [['Time', '1.5']] };
    assertError(read({ Stages, Settings }), 'Stages!B2', /could mean/);
  });

  it('says when it reads 1.200 as a decimal with nothing to go by', () =>
    assertWarning(read({ Stages: rows('Stage|AddedCost', 'A|1.200') }), 'Stages!B2', /decimal point/));
  it('does not guess at 1.200 €', () =>
    assertError(read({ Stages: rows('Stage|AddedCost', 'A|1.200 €') }), 'Stages!B2', /could mean/));
});

describe('the order of periods', () => {
  const ORDERS = [
    'Nov|Dec|Jan|Feb',
    'Dec 2026|January 2027|Feb 2027',
    'Q3 2026|Q4 2026|Q1 2027',
    'W52/2026|W1/2027|W2/2027',
    '28.12.2026|04.01.2027|11.01.2027',
    '12/28/2026|1/4/2027|1/11/2027',
    '28-Dec-26|4-Jan-27|11-Jan-27',
    'W48|W50|W52|W2|W4',
    'P1|P2|P10',
  ];
  for (const order of ORDERS) {
    it(`is ${order}, however they are listed`, () => {
      const labels = order.split('|');
      assert.deepEqual(inSequence(labels), { labels });
      assert.deepEqual(inSequence(labels.toReversed()).labels, labels);
    });
  }

  it('keeps a whole year that starts in July', () => {
    const labels = [7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6].map(String);
    assert.deepEqual(inSequence(labels), { labels });
  });

  for (const labels of [
    ['M-3', 'M-2', 'M-1'],
    ['3/3/2027', '1/2/2027', '2/1/2027'],
  ]) {
    it(`keeps ${labels.join(', ')} as listed, and says so`, () => {
      assert.deepEqual(inSequence(labels).labels, labels);
      assert.match(inSequence(labels).doubt.message, /taken in the order/);
    });
  }
});

describe('tables that would take too long', () => {
  it('refuses a vast, empty matrix', () => {
    const header = ['Product', ...Array.from({ length: 3000 }, (_, at) => `D${at}`)];
    const body = Array.from({ length: 2000 }, (_, at) => [`P${at}`, 1]);
    assertError(read({ HD: [header, ...body] }), 'HD!B1', /more than 5,000,000 cells/);
  });
});
