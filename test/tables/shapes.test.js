import assert from 'node:assert/strict';
import { gridOf } from '../../src/tables/grid.js';
import { assertError } from '../support/solve.js';
import { links, P, period, product, read, rows, stage, stages } from './shop.js';

const HD = rows('Product|North|South', 'A|10|11', 'B|17|15');
const CLEAN = { 'A/North': 10, 'A/South': 11, 'B/North': 17, 'B/South': 15 };

describe('a matrix', () => {
  const SAME = {
    'as printed': rows('Product|North|South', 'A|10|11', 'B|17|15'),
    'under a title': rows('Costs for 2027', '', 'Product|North|South', 'A|10|11', 'B|17|15'),
    'under a title of two cells': rows('Prepared|2027', 'Product|North|South', 'A|10|11', 'B|17|15'),
    'with blank rows and columns': rows('', '|Product||North||South', '', '|A||10||11', '', '|B||17||15'),
    'with a totals row': rows('Product|North|South', 'A|10|11', 'B|17|15', 'Total|27|26'),
    'with an unlabelled totals row': rows('Product|North|South', 'A|10|11', 'B|17|15', '|27|26'),
    'with a totals column': rows('Product|North|South|Total', 'A|10|11|21', 'B|17|15|32'),
    'with notes beside': rows('Product|North|South||Checked in May', 'A|10|11||ask finance', 'B|17|15'),
    'with a notes column': rows('Product|North|South|Notes', 'A|10|11|new', 'B|17|15'),
    'with a note below': rows('Product|North|South', 'A|10|11', 'B|17|15', '', 'From the March export'),
    'with a two-row header': rows('Product|Distribution centers (k)', '(i)|North|South', 'A|10|11', 'B|17|15'),
    'with a caption above the labels': rows('|DC', 'Product|North|South', 'A|10|11', 'B|17|15'),
    transposed: rows('DC|A|B', 'North|10|17', 'South|11|15'),
    'with a corner that names both': rows('Product \\ DC|North|South', 'A|10|11', 'B|17|15'),
    'in another order': rows('Product|South|North', 'B|15|17', 'A|11|10'),
    'as a list': rows('DC|Product|Value', 'North|A|10', 'South|A|11', 'North|B|17', 'South|B|15'),
    'as a list with any header': rows('Product|DC|Amount', 'A|North|10', 'A|South|11', 'B|North|17', 'B|South|15'),
    'with a repeated header': rows('Product|North|South', 'A|10|11', 'Product|North|South', 'B|17|15'),
  };
  for (const [name, table] of Object.entries(SAME)) {
    it(`reads the same ${name}`, () => {
      for (const [tables, parameter] of [
        [{ HD: table }, P.HD],
        [{ HD, TK: table }, P.TK],
      ]) {
        const { values, errors } = read(tables);
        assert.deepEqual(errors, []);
        assert.deepEqual(values(parameter), CLEAN);
      }
    });
  }

  it('is turned the right way by its labels when the corner is blank', () => {
    assert.deepEqual(read({ HD, TK: rows('|A|B', 'North|10|17', 'South|11|15') }).values(P.TK), CLEAN);
  });

  it('may have one column whose label is the name of its dimension', () => {
    assert.deepEqual(read({ HD: rows('Product|DC', 'Pump|1000') }).values(P.HD), { 'Pump/DC': 1000 });
  });

  it('warns when its labels fit both ways', () => {
    const { warnings } = read({ HD: rows('Product|1|2', '1|5|6', '2|7|8'), TK: rows('|1|2', '1|5|6', '2|7|8') });
    assertError({ errors: warnings }, 'TK!A1', /more than one way.*Product down the side and DC across/);
  });

  it("takes its own half of the thesis's side-by-side table", () => {
    const table = rows(
      'Product family|Holding cost (HD) ($)||Processing time (TK) (min)',
      '|Distribution centers (k)||Distribution centers (k)',
      '(i)|1|2|1|2',
      '1|10|11|2|3',
      '2|17|15|4|5',
    );
    const { values, errors } = read({ HD: table, TK: table });
    assert.deepEqual(errors, []);
    assert.deepEqual(values(P.HD), { '1/1': 10, '1/2': 11, '2/1': 17, '2/2': 15 });
    assert.deepEqual(values(P.TK), { '1/1': 2, '1/2': 3, '2/1': 4, '2/2': 5 });
  });

  const threeWay = rows('Product|DC|P1|P2', 'A|North|1|2', '|South|3|4');
  it('reads merged labels', () => {
    const { values } = read({ HD, D: { rows: threeWay, merges: [{ top: 1, left: 0, height: 2, width: 1 }] } });
    assert.deepEqual(values(P.D), { 'A/North/P1': 1, 'A/North/P2': 2, 'A/South/P1': 3, 'A/South/P2': 4 });
  });

  it('does not guess at a blank label', () => assertError(read({ HD, D: threeWay }), 'D!A3', /no Product/));

  it('applies an index that is left out to all its values', () => {
    const { inputs } = read({ HD, N: rows('Period|N', 'P1|1', 'P2|2'), D: rows('Product|P1|P2', 'A|1|2', 'B|3|4') });
    assert.equal(inputs.get(P.D, 'B', 'South', 'P2'), 4);
  });

  it('reads one row under its labels', () =>
    assert.deepEqual(read({ N: rows('P1|P2', '1|4') }).values(P.N), { P1: 1, P2: 4 }));

  it('reads one column under a blank corner', () => {
    assert.deepEqual(read({ N: rows('|N', 'P1|1', 'P2|2', 'P3|4') }).values(P.N), { P1: 1, P2: 2, P3: 4 });
  });

  const FAULTS = [
    [
      'a label that matches nothing',
      rows('Product|North|Suoth', 'A|1|2'),
      'TK!C1',
      /"Suoth" matches no DC in HD. Did you mean "South"/,
    ],
    ['a row given twice', rows('Product|North', 'A|1', 'a|2'), 'TK!A3', /twice.*TK!A2/],
    ['a column given twice', rows('Product|North|north', 'A|1|2'), 'TK!C1', /twice.*TK!B1/],
    ['numbers with no label', rows('Product|North|', 'A|1|2'), 'TK!C1', /no DC above/],
  ];
  for (const [name, TK, cell, message] of FAULTS)
    it(`refuses ${name}`, () => assertError(read({ HD, TK }), cell, message));

  it('refuses a last row called Total that is no sum', () => {
    assertError(read({ HD: [...HD, ['Total', 1, 1]] }), 'HD!A4', /looks like a totals row/);
  });

  it('keeps a product that is really called Total', () => {
    assert.deepEqual(read({ HD: rows('Product|North', 'Total|1', 'Shell|2') }).inputs.labels(product), [
      'Total',
      'Shell',
    ]);
  });
});

describe('a list', () => {
  const SAME = {
    'with units and other spellings': rows('STAGE|Time (days)|added_cost [$]', 'A|2|5', 'B|3|6'),
    'with columns in another order, and unknown ones': rows('Owner|Added Cost|Stage|Time, days', 'x|5|A|2', 'y|6|B|3'),
    'between a title and a total': rows(
      'Stages',
      'as of May',
      'Stage|Time|AddedCost',
      'A|2|5',
      '',
      'B|3|6',
      'TOTAL||11',
    ),
    'above a note': rows('Stage|Time|AddedCost', 'A|2|5', 'B|3|6', 'Source: the ERP export'),
  };
  for (const [name, Stages] of Object.entries(SAME)) {
    it(`reads the same ${name}`, () => {
      const { values, errors } = read({ Stages });
      assert.deepEqual([errors, values(P.time), values(P.cost)], [[], { A: 2, B: 3 }, { A: 5, B: 6 }]);
    });
  }

  it('keeps labels exactly, and apart', () => {
    const labels = ['001', '1', '1.0', 'Zürich', '上海', '__proto__', '=A1', 'constructor'];
    const { inputs, errors } = read({ Stages: [['Stage', 'Time'], ...labels.map((label, at) => [label, at])] });
    assert.deepEqual([errors, inputs.labels(stage)], [[], labels]);
    assert.deepEqual(
      labels.map((label) => inputs.get(P.time, label)),
      [0, 1, 2, 3, 4, 5, 6, 7],
    );
  });

  it('joins labels whatever their case, spaces and Unicode form', () => {
    const { inputs } = read({
      Stages: rows('Stage|Time', 'Zürich Hub|1', 'B|1'),
      Links: rows('From|To', 'zu\u0308rich_hub| b'),
    });
    assert.deepEqual(inputs.rows(links), [['Zürich Hub', 'B']]);
  });

  it('points from 1 to 001 but does not join them', () => {
    assertError(
      read({ Stages: rows('Stage|Time', '001|1', 'B|1'), Links: rows('From|To', '1|B') }),
      'Links!A2',
      /Did you mean "001"/,
    );
  });

  it('keeps the same header apart in two lists', () => {
    const { inputs } = read({ Stages: rows('Stage|Time', 'A|1', 'B|2'), Links: rows('From|To|Time', 'A|B|9') });
    assert.deepEqual([inputs.get(P.time, 'A'), inputs.get(P.linkTime, 'A', 'B')], [1, 9]);
  });

  it('warns of a column that nearly matches', () => {
    assertError(
      { errors: read({ Stages: rows('Stage|Time|AddedCots', 'A|1|2') }).warnings },
      'Stages!C1',
      /Did you mean AddedCost/,
    );
  });

  it('reports every fault at once, at its cell on the sheet', () => {
    const grid = { sheet: 'My data', top: 4, left: 2, rows: rows('Stage|Time|AddedCost', 'A|-1|ten', '|2|', 'A|3|') };
    const cells = read({ Stages: grid }).errors.map(({ cell }) => cell);
    assert.deepEqual(cells.sort(), ["'My data'!C7", "'My data'!C8", "'My data'!D6", "'My data'!E6"]);
  });

  it('reports a mistyped label once, not again as a missing value', () => {
    const found = read({ Stages: rows('Stage', 'Alpha', 'Beta'), Time: rows('Stage|Time', 'Alpha|1', 'Beat|2') });
    found.inputs.get(P.time, 'Beta');
    assert.deepEqual(
      found.errors.map(({ cell }) => cell),
      ['Time!A3'],
    );
  });

  it('never reads a blank as 0', () => {
    const found = read({ Stages: rows('Stage|Time', 'A|1', 'B|') });
    assert.ok(Number.isNaN(found.inputs.get(P.time, 'B')));
    assertError(found, 'Stages!B3', /no value for "B"/);
  });

  it('refuses a column given twice', () =>
    assertError(read({ Stages: rows('Stage|Time|time', 'A|1|2') }), 'Stages!C1', /two columns/));
  it('refuses a missing header', () =>
    assertError(read({ Stages: rows('A|1', 'B|2') }), 'Stages!A1', /header row that names Stage/));

  it('converts times in two units', () => {
    const found = read({ Stages: rows('Stage|Time (days)', 'A|1', 'B|1'), Links: rows('From|To|Time (wk)', 'A|B|1') });
    assert.deepEqual(found.values(P.linkTime), { 'A/B': 7 });
  });

  it('refuses scaled values', () =>
    assertError(read({ Stages: rows('Stage|AddedCost (k$)', 'A|1') }), 'Stages!B1', /scaled/));

  it('refuses a CSV row that a stray separator has shifted', () => {
    const Stages = {
      isText: true,
      rows: [
        ['Stage', 'AddedCost'],
        ['A', '1', '200'],
        ['B', '5'],
      ],
    };
    assertError(read({ Stages }), 'Stages!C2', /more values than the header/);
  });

  it('orders numbered periods, but not weeks that run into the next year', () => {
    const order = (...labels) =>
      read({ N: [['Period', 'N'], ...labels.map((label) => [label, 1])] }).inputs.labels(period);
    assert.deepEqual(order('P10', 'P2', 'P1'), ['P1', 'P2', 'P10']);
    assert.deepEqual(order('P3', 'P1', 'P2'), ['P1', 'P2', 'P3']);
    assert.deepEqual(order('2027-01', '2026-12'), ['2026-12', '2027-01']);
    assert.deepEqual(order('W51', 'W52', 'W1', 'W2'), ['W51', 'W52', 'W1', 'W2']);
    const fromOctober = Array.from({ length: 52 }, (_, at) => `W${((at + 39) % 52) + 1}`);
    assert.deepEqual(order(...fromOctober), fromOctober);
    assert.deepEqual(order('Nov', 'Dec', 'Jan'), ['Nov', 'Dec', 'Jan']);
  });
});

describe('finding values', () => {
  const named = (name, table, rest) => ({ ...gridOf(name, table), origin: 'name', ...rest });

  it('puts a cell before Settings, and Settings before the default', () => {
    const DCs = rows('DC|KSA', 'North|1', 'South|');
    const space = (tables) =>
      ['North', 'South'].map((site) => read({ HD, DCs, ...tables }).inputs.get(P.space, site, 'P1'));
    assert.deepEqual(space({}), [1, 7]);
    assert.deepEqual(space({ Settings: rows('Setting|Value', 'ksa|3') }), [1, 3]);
  });

  it('puts an override before a one-cell name, and that before Settings', () => {
    const grids = [gridOf('Settings', rows('Setting|Value', 'Periods|1')), named('Periods', [[2]])];
    assert.deepEqual([read(grids).inputs.get(P.periods), read(grids, { periods: '3' }).inputs.get(P.periods)], [2, 3]);
  });

  it('says when an override has no effect', () =>
    assert.match(read({ HD }, { HD: 5 }).warnings[0].message, /does not replace/));
  it('refuses an override that names nothing', () =>
    assertError(read({}, { Period5: 1 }), null, /Did you mean Periods/));

  it('refuses one setting with two values', () => {
    const found = read({ Settings: rows('Setting|Value', 'Periods|1', 'Periods|2') });
    found.inputs.get(P.periods);
    assertError(found, 'Settings!B3', /2 here but 1 at Settings!B2/);
  });

  it('prefers a defined name to a sheet, and takes the plain name', () => {
    assert.deepEqual(
      read([gridOf('HD', rows('Product|North', 'Z|1')), named('dc_holding_cost', HD)]).values(P.HD),
      CLEAN,
    );
  });

  it('names both of two candidates of one rank', () => {
    const found = read([named('HD', HD, { sheet: 'One' }), named('DcHoldingCost', HD, { sheet: 'Two' })]);
    assertError(found, 'One!A1', /HD \(One!A1:C3\).*DcHoldingCost \(Two!A1:C3\)/);
  });

  it("leaves alone a planner's sheet that shares a setting's name", () => {
    assert.deepEqual(read({ Goal: rows('Our aims|2027', 'Grow|5') }).errors, []);
  });

  it('warns of a table whose name is a slip', () =>
    assert.match(read({ Link: rows('From|To', 'A|B') }).warnings[0].message, /Links/));

  it('changes the fingerprint with a cell, and not with a table that is not read', () => {
    const { fingerprint } = read({ HD });
    assert.notEqual(read({ HD: rows('Product|North|South', 'A|10|11', 'B|17|16') }).fingerprint, fingerprint);
    assert.equal(read({ HD, Budget: [[1]] }).fingerprint, fingerprint);
  });

  it('has no rows for an empty optional list', () =>
    assert.equal(read({ Stages: rows('Stage|Time') }).inputs.has(stages), false));
});
