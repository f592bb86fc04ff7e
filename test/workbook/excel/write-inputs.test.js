import assert from 'node:assert/strict';
import { ExcelWorkbook } from '../../../src/workbook/excel/workbook.js';
import { openExcel } from '../../office/node.js';

const ROWS = [
  ['Stage', 'Time'],
  ['001', 4],
  ['=A1', null],
];
const RULE = {
  area: { top: 3, left: 1, height: 2, width: 1 },
  help: 'Days.',
  allow: { min: 0, max: Infinity, whole: false },
};

function inputPlan(name) {
  const block = { name, top: 2, left: 0, rows: ROWS, formats: ['@', 'General'], rules: [RULE] };
  return {
    name,
    widths: [10, 10],
    captions: [{ row: 0, column: 0, text: name, style: 'title' }],
    blocks: [block],
    charts: [],
  };
}

describe('adding inputs to Excel', () => {
  const plans = [inputPlan('Stages'), inputPlan('Links')];
  let host, workbook;
  beforeEach(() => ([host, workbook] = [openExcel(), new ExcelWorkbook()]));

  it("adds named, validated blocks beside the planner's sheets", async () => {
    host.addSheet('Links', [['mine']]);
    await workbook.addInputs(plans);
    const [grid] = await workbook.read((name) => name === 'Links');
    assert.deepEqual([grid.sheet, grid.rows, host.values('Links!A1')], ['Links (2)', ROWS, [['mine']]]);
    const [{ area, Rule, Prompt }] = host.sheet('Stages').validations;
    assert.deepEqual([area, Rule.decimal.formula1, Prompt.message], [RULE.area, 0, 'Days.']);
    assert.equal(host.activeSheet.name, 'Stages');
  });

  it('refuses a name in use, changing nothing', async () => {
    host.define('links', '=Sheet1!$A$1', { scope: 'Sheet1' });
    const before = host.snapshot();
    await assert.rejects(workbook.addInputs(plans), /already has links/);
    assert.deepEqual(host.snapshot(), before);
  });

  it('takes over the names that deleted sheets left behind', async () => {
    await workbook.addInputs(plans);
    for (const { name } of plans) host.deleteSheet(name);
    await workbook.addInputs(plans);
    assert.equal(host.values('Links')[1][0], '001');
  });

  it('leaves nothing behind, wherever it fails', async () => {
    const before = host.snapshot();
    for (const [action, nth] of [
      ['Add', 2],
      ['Values', 1],
      ['Rule', 2],
      ['Activate', 1],
    ]) {
      host.failOnce(action, nth);
      await assert.rejects(workbook.addInputs(plans), /could not add the sheets.*Try again/);
      assert.deepEqual(host.snapshot(), before);
    }
  });
});

describe('storing settings in Excel', () => {
  const SETTINGS = [
    ['Setting', 'Value'],
    ['time_limit', 60],
    ['Gap', 0.01],
  ];
  const EXTENDED = [
    ['Setting', 'Value'],
    ['time_limit', 30],
    ['Gap', ''],
    ['Solver', 'glpk'],
    ['Simulate', true],
  ];
  const extend = () => workbook.writeSettings({ TimeLimit: 30, Gap: null, Solver: 'glpk', Seed: null, Simulate: true });
  let host, workbook;
  beforeEach(() => ([host, workbook] = [openExcel(), new ExcelWorkbook()]));

  it('creates the table, and later updates it', async () => {
    await workbook.writeSettings({ TimeLimit: 60 });
    await workbook.writeSettings({ TimeLimit: 30, Model: '=x' });
    assert.deepEqual(host.values('Settings'), [
      ['Setting', 'Value'],
      ['TimeLimit', 30],
      ['Model', '=x'],
    ]);
  });

  const SHAPES = {
    'a name': () => host.define('Settings', '=Data!$B$2:$C$4'),
    'a name with one spare row': () => host.define('Settings', '=Data!$B$2:$C$5'),
    'an Excel table': () => host.addTable('Settings', 'Data!B2:C4'),
  };
  for (const [shape, define] of Object.entries(SHAPES)) {
    for (const isCrowded of [false, true]) {
      it(`extends ${shape}${isCrowded ? ', moving what lies below' : ''}`, async () => {
        host.addSheet('Data', SETTINGS, 'B2');
        define();
        if (isCrowded) host.edit('Data!B6', [['Stage', 'Time']]);
        host.define('Stages', '=Data!$B$6:$C$6');
        await extend();
        assert.deepEqual(
          host.values('Settings').filter(([name]) => name !== ''),
          EXTENDED,
        );
        if (isCrowded) assert.deepEqual(host.values('Stages'), [['Stage', 'Time']]);
      });
    }
  }

  it('extends a bare sheet above its notes', async () => {
    host.addSheet('Settings', [['My settings'], ...SETTINGS, [], ['A note']]);
    await extend();
    assert.deepEqual(host.values('Settings'), [['My settings', ''], ...EXTENDED, ['', ''], ['A note', '']]);
  });

  it('extends a table that has no header', async () => {
    host.addSheet('Settings', SETTINGS.slice(1));
    await extend();
    assert.deepEqual(host.values('Settings'), EXTENDED.slice(1));
  });

  it('finds a setting under another of its names, in a cell formatted as text', async () => {
    host.addSheet('Settings', [
      ['Setting', 'Value'],
      ['Demand SD', { value: '3', format: '@' }],
    ]);
    await workbook.writeSettings({ Sigma: 5 }, () => ['DemandSD']);
    assert.deepEqual(host.records('Settings'), [{ Setting: 'Demand SD', Value: 5 }]);
  });

  it('refuses to replace a formula, to write on a protected sheet, or to guess at columns', async () => {
    const sheet = host.addSheet('Settings', [
      ['Setting', 'Value'],
      ['Gap', { value: 0.01, formula: '=Z1' }],
    ]);
    const before = host.snapshot();
    await workbook.writeSettings({ Gap: 0.01 });
    await assert.rejects(workbook.writeSettings({ Solver: 'glpk', Gap: 0 }), /Gap comes from a formula in Settings!B2/);
    sheet.isProtected = true;
    await assert.rejects(workbook.writeSettings({ Solver: 'glpk' }), /Unprotect Sheet/);
    assert.deepEqual(host.snapshot(), before);
    host.define('Settings', '=Sheet1!$A$1:$B$9');
    sheet.isProtected = false;
    await assert.rejects(workbook.writeSettings({ Gap: 0 }), /headers Setting and Value/);
  });
});
