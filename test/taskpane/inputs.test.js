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
      const matches = {
        'Time (needed)': 'Days to make',
        'Holding cost': 'Carry',
        'Demand SD': 'Spread',
        'Service level': 'Target',
      };
      for (const [column, header] of Object.entries(matches)) await pane.find('combobox', column).selectOption(header);
      await pane.press('Use this table');
      await pane.sees('Ready to solve');
      return pane;
    }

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
