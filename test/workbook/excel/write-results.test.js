import assert from 'node:assert/strict';
import { ExcelWorkbook } from '../../../src/workbook/excel/workbook.js';
import { openExcel } from '../../office/node.js';
import { resultPlan, stockRows } from './plans.js';

const CHART = { kind: 'bar', title: 'Cost', x: 0, y: [1], area: { top: 3, left: 3, height: 18, width: 9 } };
const summary = (note) =>
  resultPlan(
    'Summary',
    [
      ['Item', 'Value'],
      ['Status', note],
    ],
    { note },
  );
const stock = (count, cost) => resultPlan('Stock', stockRows(count, cost), { charts: [CHART] });

for (const api of ['1.9', '1.13']) {
  describe(`writing results to Excel with API ${api}`, () => {
    let host, workbook;
    const write = (...plans) => workbook.writeResults(plans);
    const open = () => ([host, workbook] = [openExcel({ api }), new ExcelWorkbook()]);
    const sheetNames = () => host.sheets.map(({ name }) => name);
    const addOwnColumn = (header, entries) => {
      const table = host.table('Result_Stock');
      table.addColumn(1, header);
      host.edit(
        host.cellOf('Result_Stock', 1, 1),
        entries.map((entry) => [entry]),
      );
    };
    beforeEach(open);

    it('keeps labels as text and numbers as numbers, time after time', async () => {
      const labels = ['001', '1.0', '=A1', '+1', '-', '3-4', 'TRUE', '5%', '#N/A', "'quoted", '__proto__', '上海'];
      const rows = [['Stage', '=Cost'], ...labels.map((label) => [label, 0.5]), [7, false]];
      for (let time = 0; time < 2; time++) {
        await write(resultPlan('Stock', rows, { formats: ['@', '0.00'], note: '=1+1' }));
        assert.deepEqual(host.values('Result_Stock'), rows);
        assert.deepEqual(host.values('Stock!A2'), [['=1+1']]);
        assert.equal(host.sheet('Stock').cell(4, 1).format, '0.00');
      }
    });

    it('leaves no old value where the new one is blank or not finite', async () => {
      await write(stock(3));
      await write(
        resultPlan('Stock', [
          ['Stage', 'Cost'],
          ['A', null],
          ['B', NaN],
          ['C', Infinity],
        ]),
      );
      assert.deepEqual(
        host.records('Result_Stock').map(({ Cost }) => Cost),
        ['', '', ''],
      );
    });

    it('reuses the sheet, table and columns as the result grows and shrinks', async () => {
      await write(stock(3));
      const identity = () => [
        host.sheets.map(({ id }) => id),
        host.table('Result_Stock').id,
        ...host.table('Result_Stock').columnIds,
      ];
      const before = identity();
      host.sheet('Stock').name = 'Renamed';
      for (const count of [6, 1, 4]) {
        host.table('Result_Stock').isFiltered = true;
        await write(stock(count, count));
        assert.deepEqual(host.values('Result_Stock'), stockRows(count, count));
        assert.equal(host.values('Renamed').length, 4 + count);
      }
      assert.deepEqual(identity(), before);
    });

    it('never gives an old column a new meaning', async () => {
      await write(stock(2));
      const [stage, cost] = host.table('Result_Stock').columnIds;
      const rows = [
        ['Site', 'Product', 'Cost'],
        ['A', 'B', 3],
      ];
      await write(resultPlan('Stock', rows));
      assert.deepEqual(host.values('Result_Stock'), rows);
      assert.deepEqual(
        host.table('Result_Stock').columnIds.map((id) => [stage, cost].indexOf(id)),
        [-1, -1, 1],
      );
    });

    it("leaves the planner's sheet of the same name alone", async () => {
      host.addSheet('stock', [['mine']]);
      await write(stock(2));
      await write(stock(3));
      assert.deepEqual(sheetNames(), ['Sheet1', 'stock', 'Stock (2)']);
      assert.deepEqual(host.values('stock'), [['mine']]);
    });

    it("keeps the planner's cells beside, below and inside a result table", async () => {
      await write(stock(2));
      addOwnColumn('Notes', ['first', 'second']);
      host.edit('Stock!A8', 'below');
      host.edit('Stock!H5', 'beside');
      await write(stock(5, 10));
      assert.deepEqual(host.records('Result_Stock')[1], { Stage: 'S1', Notes: 'second', Cost: 20 });
      assert.deepEqual([host.values('Stock!A11'), host.values('Stock!H5')], [[['below']], [['beside']]]);
      await write(stock(1, 7));
      assert.deepEqual(host.values('Result_Stock').slice(1, 3), [
        ['S0', 'first', 7],
        ['', 'second', ''],
      ]);
    });

    it('follows a table and its note when rows are inserted above them', async () => {
      await write(summary('old'));
      host.sheet('Summary').shift({ top: 0, left: 0, height: 2, width: 16_384 }, 'rows', 1);
      host.edit('Summary!A1', [['my title'], ['my note']]);
      await write(summary('new'));
      assert.deepEqual(host.values('Summary!A1:A7').flat(), [
        'my title',
        'my note',
        'Summary',
        'new',
        '',
        'Item',
        'Status',
      ]);
    });

    it("keeps a copy of a table written elsewhere before dropping a column that may be the planner's", async () => {
      await write(stock(2));
      addOwnColumn('Notes', ['first', 'second']);
      addOwnColumn('Twice', ['=2*[@Cost]', '=2*[@Cost]']);
      const before = host.values('Result_Stock');
      host.settings.clear();
      await write(stock(2, 5));
      assert.deepEqual(host.values('Earlier Stock'), before);
      assert.deepEqual(host.table('Result_Stock').headers, ['Stage', 'Twice', 'Cost']);
    });

    it("does not take a column that the command line has added since for the planner's", async () => {
      await write(summary('old'), stock(2));
      host.edit('Summary!A2', 'another headline');
      addOwnColumn('Saving', [1, 2]);
      await write(summary('new'), stock(2, 5));
      assert.deepEqual([host.values('Result_Stock'), host.records('Earlier Stock')[1].Saving], [stockRows(2, 5), 2]);
    });

    it('empties the tables of an earlier solve', async () => {
      await write(summary('one'), stock(4));
      await write(summary('two'));
      assert.deepEqual(host.values('Result_Stock'), [
        ['Stage', 'Cost'],
        ['', ''],
      ]);
      assert.deepEqual([host.values('Stock').length, host.sheet('Stock').charts], [4, []]);
    });

    it("draws its charts anew and keeps the planner's", async () => {
      await write(stock(2));
      host.sheet('Stock').charts.push({ id: 'mine', Name: 'Chart 2' });
      await write(
        resultPlan(
          'Stock',
          [
            ['Stage', 'Cost', 'Today'],
            ['A', 1, 2],
          ],
          { charts: [{ ...CHART, y: [1, 2] }] },
        ),
      );
      const [mine, ours, ...others] = host.sheet('Stock').charts;
      assert.deepEqual([mine.id, ours.type, ours.title.Text, others], ['mine', 'ColumnClustered', 'Cost', []]);
      assert.deepEqual(ours.series, [
        { name: 'Cost', values: 'Stock!B5', x: 'Stock!A5' },
        { name: 'Today', values: 'Stock!C5', x: 'Stock!A5' },
      ]);
    });

    const OBSTACLES = {
      'a protected sheet': [
        (on) => (host.sheet('Stock').isProtected = on),
        'protected',
        /"Stock" is protected.*Unprotect Sheet/,
      ],
      'a protected workbook': [(on) => (host.isStructureProtected = on), 'protected', /Protect Workbook/],
      'a cell being edited': [(on) => (host.isEditing = on), 'editing', /Press Enter or Esc/],
    };
    for (const [obstacle, [toggle, kind, message]] of Object.entries(OBSTACLES)) {
      it(`changes nothing and says what to do about ${obstacle}`, async () => {
        await write(summary('old'), stock(2));
        const before = host.snapshot();
        const plans = [summary('new'), stock(3), resultPlan('Costs', stockRows(1))];
        toggle(true);
        await assert.rejects(write(...plans), { kind, message });
        assert.deepEqual(host.snapshot(), before);
        toggle(false);
        await write(...plans);
        assert.deepEqual(host.values('Result_Stock'), stockRows(3));
      });
    }

    it('never mixes two solves, wherever a write fails, and recovers when it is repeated', async () => {
      const plans = [summary('new'), stock(4, 100), resultPlan('Costs', stockRows(2, 100))];
      let failures = 0;
      for (let step = 1; ; step += 3) {
        open();
        await write(summary('old'), stock(2));
        host.edit('Stock!A8', 'mine');
        host.failOnce('*', step);
        const failure = await write(...plans).catch((error) => error);
        if (host.willFail) break;
        if (failure) {
          failures++;
          assert.match(failure.message, /Write the results again/);
          const costs = host
            .records('Result_Stock')
            .map(({ Cost }) => Cost)
            .join();
          const status = host.records('Result_Summary')[0].Value;
          assert.match(`${status}: ${costs}`, /^(old: 1,2|new: 100,200,300,400|: (1,2|,*|100,200,300,400))$/);
          await write(...plans);
        }
        assert.deepEqual(sheetNames(), ['Sheet1', 'Summary', 'Stock', 'Costs']);
        assert.deepEqual(host.values('Stock').slice(3), [...stockRows(4, 100), ['', ''], ['mine', '']]);
        assert.deepEqual([host.values('Summary!A2'), host.sheet('Stock').charts.length], [[['new']], 1]);
      }
      assert.ok(failures > 30);
    });

    it('sends a large result in pieces', async () => {
      const rows = [['Stage', 'Cost'], ...Array.from({ length: 6000 }, (_, at) => ['上海'.repeat(200) + at, at])];
      await write(stock(1));
      await write(resultPlan('Stock', rows));
      assert.deepEqual(host.values('Result_Stock'), rows);
    });
  });
}
