import assert from 'node:assert/strict';
import { until } from '../office/browser.js';
import { assertNear } from '../support/solve.js';
import { cellAt, closePanes, inExcel, summary, withExample } from './pane.js';

const settingsOf = (host) => Object.fromEntries(host.values('Settings'));

describe('inputs in the pane', () => {
  afterEach(closePanes);

  it('lists every problem as it is typed, selects its cell, and leaves the workbook untouched', async () => {
    const pane = await withExample('placement');
    const { host } = pane;
    const cells = [
      [cellAt(host, 'Stages', 'Gears', 'Time'), 'soon'],
      [cellAt(host, 'Stages', 'Frame', 'Time'), -2],
      [cellAt(host, 'Links', 'Tubing', 'To'), '<b>Fram</b>'],
    ];
    for (const [cell, entry] of cells) host.edit(cell, entry);
    await pane.sees('3 problems to fix');
    await pane.sees('<b>Fram</b>');
    const before = host.snapshot();
    await pane.solve('3 problems to fix first');
    for (const [cell] of cells) {
      await pane.press(new RegExp(`^${cell} `));
      await until(() => host.selection === cell);
    }
    assert.deepEqual(host.snapshot(), before);
  });

  it('inserts a template that says what to fill in, and never inserts over it', async () => {
    const pane = await inExcel();
    await pane.press('Blank template');
    await pane.sees('Stages has no rows yet');
    assert.ok(pane.host.sheet('Stages').validations.length > 0);
    const before = pane.host.snapshot();
    await pane.go('Start');
    await pane.press('Insert a worked example');
    await pane.sees('Nothing was added');
    assert.deepEqual(pane.host.snapshot(), before);
  });

  it('inserts the example that is laid out as exports, and reads a column typed beside it', async () => {
    const pane = await inExcel();
    await pane.press('Insert an example laid out as ERP exports');
    await pane.sees('Demand is per week. Times are in days.');
    await pane.solve();
    const before = summary(pane.host, 'Objective');
    pane.host.edit('Stages!E3', [['Review period (days)'], [30]]);
    await pane.go('Inputs');
    await pane.sees('lies just outside the range of Stages');
    await pane.solve();
    assert.ok(summary(pane.host, 'Objective') > before);
  });

  it('stores settings in the workbook, and refuses a bad one', async () => {
    const pane = await withExample('placement');
    const { host } = pane;
    await pane.press('Settings');
    const rate = pane.find('textbox', 'Holding rate');
    assert.equal(await rate.inputValue(), '25%');
    for (const [entry, refusal] of [
      ['1,500', /Type a number.*It is still 25%/],
      ['-1', /negative.*It is still 25%/],
    ]) {
      await rate.fill(entry);
      await rate.press('Enter');
      await pane.sees(refusal);
    }
    assert.equal(settingsOf(host).HoldingRate, 0.25);

    // Pressing Solve is all that ends this edit.
    await rate.fill('50%');
    await pane.solve();
    assert.equal(settingsOf(host).HoldingRate, 0.5);
    assert.equal(summary(host, 'Setting: HoldingRate'), 0.5);
  });

  it('asks which question is meant when the tables do not say', async () => {
    const pane = await inExcel({
      prepare: (host) =>
        host.addSheet('Settings', [
          ['Setting', 'Value'],
          ['Model', 'depots'],
        ]),
    });
    await pane.go('Inputs');
    await pane.sees('There is no model "depots"');
    await pane.find('combobox', 'Question').selectOption('placement');
    await pane.sees('The table Stages is missing');
    assert.equal(settingsOf(pane.host).Model, 'placement');
  });

  it('marks a result stale only while its inputs differ, even after the workbook is reopened', async () => {
    const pane = await withExample('placement');
    const { host } = pane;
    const cell = cellAt(host, 'Stages', 'Gears', 'Time');
    await pane.solve();
    host.edit(cell, 46);
    await pane.sees('Out of date.');
    host.edit('Sheet1!A1', 'Unrelated');
    host.edit(cell, 45);
    await pane.sees('Solved and written');
    await closePanes();

    host.edit(cell, 46);
    const reopened = await inExcel({ host });
    await reopened.sees('The results are out of date');
  });

  describe('from my own table', () => {
    // Its column Time is not the lead time, and must not be taken for it.
    const rows = [
      ['Export of 3 May'],
      ['Item', 'Time', 'Days to make', 'Carry', 'Spread', 'Target'],
      ['Shop', 99, 4, 2, 10, 0.975],
    ];
    const COST = 2 * 1.959964 * 10 * Math.sqrt(4);

    async function matched() {
      const pane = await inExcel({ prepare: (host) => host.addSheet('My data', rows) });
      await pane.press('Use my own table');
      await pane.press('Use the selected cells');
      await pane.sees('is not a table');
      pane.host.selection = "'My data'!A1:F3";
      await pane.press('Use the selected cells');
      await pane.sees('Stages has no costs');
      const answers = { Carry: 'HoldingCost', Spread: 'DemandSD', Target: 'ServiceLevel', 'Days to make': 'Time' };
      for (const [header, column] of Object.entries(answers))
        await pane.find('combobox', `What is "${header}"?`).selectOption(column);
      await pane.sees('Not read: Time.');
      await pane.press('Use this table');
      await pane.sees('Ready to solve');
      return pane;
    }

    it("finds the tables of an export, asks only what it cannot tell, and replaces an example's", async () => {
      const prepare = (host) => {
        host.addSheet('MARC', [
          ['Material', 'Planned delivery time (days)', 'Cost', 'Svc level', 'Bin'],
          ['0042', 14, 8, 0.975, 17],
        ]);
        host.addSheet('Orders', [
          ['Week', 'Material', 'Qty'],
          ...[10, 30, 20].map((units, at) => [`2026-W0${at + 1}`, '0042', units]),
        ]);
      };
      const pane = await withExample('placement', { prepare });
      await pane.press('Use my own table');
      await pane.press('Find my tables');
      await pane.sees('14 days');
      assert.equal(await pane.page.getByRole('combobox', { name: /^What is|^Which column/ }).count(), 1);
      await pane.find('combobox', 'What is "Cost"?').selectOption('UnitCost');
      await pane.page.getByText('Answer the questions').waitFor({ state: 'hidden' });
      await pane.press('Use these tables');
      await pane.sees("The example's table is set aside.");
      await pane.solve();
      assertNear(summary(pane.host, 'Objective'), 2 * 1.959964 * 10 * Math.SQRT2);
      assert.doesNotMatch(JSON.stringify(pane.host.values('Result_Summary')), /not read|is read as UnitCost/);
    });

    it('follows a Matches table as it is typed', async () => {
      const pane = await inExcel({ prepare: (host) => host.addSheet('My data', rows) });
      const matches = [
        ['Time', 'Days to make'],
        ['HoldingCost', 'Carry'],
        ['DemandSD', 'Spread'],
        ['ServiceLevel', 'Target'],
      ];
      pane.host.addSheet('Matches', []);
      pane.host.edit('Matches!A1', [
        ['Table', 'Source', 'Column', 'Header'],
        ...matches.map((pair) => ['Stages', 'My data', ...pair]),
      ]);
      await pane.go('Inputs');
      await pane.sees('Ready to solve');
      await pane.page.getByText('How the columns of Stages are read').click();
      await pane.sees('Days to make: read as Time');
      await pane.solve();
      assertNear(summary(pane.host, 'Objective'), COST);
    });

    it('keeps the match in the workbook, and follows the table as it grows and moves', async () => {
      const pane = await matched();
      const { host } = pane;
      const before = host.values('My data');
      await pane.solve();
      assertNear(summary(host, 'Objective'), COST);
      assert.deepEqual(host.values('My data'), before);
      await closePanes();

      host.sheet('My data').name = 'Renamed';
      host.edit('Renamed!A4', [['Kiosk', 99, 4, 2, 10, 0.975]]);
      host.edit('Renamed!C2', [
        ['Carry', 'Days to make'],
        [2, 4],
        [2, 4],
      ]);
      const reopened = await inExcel({ host });
      await reopened.solve();
      assertNear(summary(host, 'Objective'), 2 * COST);
    });

    it('points at its cells, says when a matched column is gone, and can be dropped', async () => {
      const pane = await matched();
      pane.host.edit("'My data'!C3", 'n');
      await pane.sees("'My data'!C3");
      pane.host.edit("'My data'!C2", 'Hours to make');
      await pane.sees('Your column "Days to make", matched to Time, is no longer there.');
      await pane.press('Stop using it for Stages');
      await pane.sees('The table Stages is missing');
    });
  });
});
