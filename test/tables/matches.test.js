import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from '../../src/cli/commands.js';
import { solve } from '../../src/index.js';
import { modelCalled } from '../../src/solve/catalogue.js';
import { inputSheets } from '../../src/solve/input-sheets.js';
import { createInput } from '../../src/workbook/open.js';
import { XlsxWorkbook } from '../../src/workbook/xlsx/workbook.js';
import { assertError, assertNear, assertWarned, checkTables, exampleOf, solveTables, typed } from '../support/solve.js';

const Stages = 'Stage|Time|HoldingCost|DemandMean|DemandSD|ServiceLevel;Tube|9|1;Frame|1|20|50|10|0.95';
const HEADER = 'Table|Source|Column|Header';
const COST = 526.353;
const sheetOf = (name, rows) => ({
  name,
  widths: [],
  captions: [],
  charts: [],
  blocks: [{ name: `${name}Cells`, top: 0, left: 0, rows, formats: rows[0].map(() => 'General') }],
});

describe('Matches', () => {
  const stpo = 'Run of 3 May;ZA|ZB|Quantity|ZC|ZD;Tube|Frame|9|4|7';
  const ROWS = `${HEADER};Links|stpo|From|ZA;Links||To|zb;Links||Quantity|ZC`;

  it('beats a declared header, which is then named as unread', async () => {
    const result = await solveTables(typed({ Stages, stpo, Matches: `${ROWS};Links|||ZD` }));
    assertNear(result.objective, COST, 1e-5);
    assert.deepEqual(
      result.warnings.map((one) => one.split('.')[0]),
      ['stpo!C2: The column "Quantity" is not read'],
    );
  });

  it("keeps the unit of the planner's header, and lists that header", () => {
    const found = checkTables(
      typed({
        Stages: 'Stage|Wait in weeks|HoldingCost|DemandSD (daily);A|2|1|1',
        Matches: `${HEADER};Stages||Time|Wait in weeks`,
      }),
      { SafetyFactor: 1 },
    );
    assert.deepEqual(found.tables[0].columns[1], {
      header: 'Wait in weeks',
      readAs: 'Time',
      standing: 'read',
      sample: ['2 weeks'],
    });
    assert.deepEqual(found.units, { period: 'day', time: 'week' });
  });

  it('names the columns of a file without a header by their letters', async () => {
    const tables = typed({
      Stages,
      bare: '7|Frame|Tube|4',
      Matches: `${HEADER};Bom|bare|Item|column B;Bom||Component|column C;Bom||Quantity|column D`,
    });
    assertNear((await solveTables(tables)).objective, COST, 1e-5);
    tables.bare[0][3] = 'four';
    assertError(checkTables(tables), 'bare!D1', /must be a number/);
  });

  it('works for a matrix of another model', async () => {
    const { HD, ...rest } = exampleOf(modelCalled('messo'));
    const mine = HD.map((row, at) => [...row, at === 0 ? 'Budget' : 5]);
    const result = await solveTables({ ...rest, mine, ...typed({ Matches: `${HEADER};DcHoldingCost|mine||Budget` }) });
    assertNear(result.objective, 10763.09, 1e-4);
  });

  for (const [name, row, cell, message] of [
    ['a table that the model lacks', 'Lnks|stpo', 'Matches!A5', /not a table of this model. Type Links/],
    ['a source that is not there', 'Items|mara', 'Matches!B5', /no sheet, file or name "mara"/],
    ['a second source', 'Links|Stages', 'Matches!B5', /already has the source "stpo"/],
    ['a column that the table lacks', 'Links||Scrp|ZD', 'Matches!C5', /no column "Scrp". Type Scrap/],
    ['a header that the source lacks', 'Links||Scrap|Loss', 'Matches!D5', /stpo has no header "Loss". It has "ZA"/],
    ['a column that is matched twice', 'Links||Quantity|ZD', 'Matches!D5', /Quantity is matched twice/],
  ]) {
    it(`refuses ${name}`, () =>
      assertError(checkTables(typed({ Stages, stpo, Matches: `${ROWS};${row}` })), cell, message));
  }
});

describe('files', () => {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'messo-'))));
  afterEach(() => rmSync(folder, { recursive: true }));
  const write = (name, text) => writeFileSync(join(folder, name), text.replaceAll('|', ',').replaceAll(';', '\n'));
  async function run(...args) {
    const said = [];
    const status = await runCommand(args, { out: (text) => said.push(text), error: (text) => said.push(text) });
    return { status, said: said.join('\n') };
  }

  it('are matched by --matches, be they sheets or workbooks in a folder', async () => {
    const tables = typed({ Nodes: Stages, Arcs: 'sourceStage|destinationStage|ZC;Tube|Frame|4' });
    await createInput(
      join(folder, 'book.xlsx'),
      Object.entries(tables).map(([name, rows]) => sheetOf(name, rows)),
    );
    assert.match(
      (await run('check', join(folder, 'book.xlsx'))).said,
      /To read .*"Nodes".* name it as a Source in Matches/,
    );
    write('m.txt', `${HEADER};Stages|Nodes;Links|Arcs|Quantity|ZC`);
    const flags = ['--matches', join(folder, 'm.txt')];
    assertNear(
      JSON.parse((await run('solve', join(folder, 'book.xlsx'), ...flags, '--json')).said).objective,
      COST,
      1e-5,
    );
    assert.match((await run('check', join(folder, 'book.xlsx'), ...flags)).said, /ZC +read as Quantity/);

    write('Nodes.csv', Stages);
    await createInput(join(folder, 'Arcs.xlsx'), [sheetOf('Export', tables.Arcs)]);
    assertNear(JSON.parse((await run('solve', folder, ...flags, '--json')).said).objective, COST, 1e-5);
  });

  it('are named when they lie in the folder and are not read', async () => {
    write('Stages.csv', Stages);
    write('Order lines.csv', 'a|b');
    write('zz.csv', 'a|b');
    const result = await solve(folder);
    assertWarned(result, /Order lines is not read. If it is the table History/);
    assertWarned(result, /The file "zz" is not read/);
  });

  it('are summed to their last line when they are long, and point at a fault there', async () => {
    write('Stages.csv', 'Stage|Time|HoldingCost|SafetyFactor;"Zürich, A"|1|1|1');
    const body = Array.from(
      { length: 60_000 },
      (_, at) => `"Zürich, A",2026-03-0${1 + (at % 3)},${at % 3},"two\r\nlines"`,
    );
    const history = (last) =>
      writeFileSync(join(folder, 'History.csv'), ['Stage,Date,Qty,Note', ...body, last].join('\r\n'));
    history('"Zürich, A",2026-03-01,3,');
    const first = await solve(folder);
    assert.equal(first.tables.SafetyStock[0].DemandMean, 20_001);
    history('"Zürich, A",2026-03-01,x,');
    const second = await solve(folder);
    assertError(second, 'History!C60002', /must be a number/);
    assert.notEqual(second.fingerprint, first.fingerprint);
  });

  it('may be a list as SAP prints it', async () => {
    const rule = '-'.repeat(30);
    const lines = [
      '19.12.2026  Dynamic List Display  1',
      rule,
      '|Stage|Time|HoldingCost|DemandSD|SafetyFactor|',
      `|${rule}|`,
      '|A  |  4| 2,00| 10| 1|',
      rule,
    ];
    writeFileSync(join(folder, 'Stages.csv'), lines.join('\n'));
    assert.equal((await solve(folder)).objective, 40);
  });

  it('may be UTF-8 with a stray byte', async () => {
    const bytes = [
      Buffer.from('\ufeffStage,Time,HoldingCost,DemandSD,SafetyFactor\nZoë '),
      Buffer.from('é,4,2,10,1', 'latin1'),
    ];
    writeFileSync(join(folder, 'Stages.csv'), Buffer.concat(bytes));
    assert.equal((await solve(folder)).tables.SafetyStock[0].Stage, 'Zoë é');
  });
});

describe('a column typed beside a named range', () => {
  async function besideExample(name, cells) {
    const sheets = inputSheets(modelCalled(name === 'Stages' ? 'placement' : 'messo'), 'example').map((sheet) => {
      const own = sheet.blocks.find((block) => block.name === name);
      const added = own && {
        name: 'Typed',
        top: own.top,
        left: own.rows[0].length,
        rows: cells.map((cell) => [cell]),
        formats: ['General'],
      };
      return added
        ? {
            ...sheet,
            blocks: [{ ...own, rows: own.rows }, added].concat(sheet.blocks.filter((block) => block !== own)),
          }
        : sheet;
    });
    const workbook = XlsxWorkbook.blank();
    await workbook.addInputs(sheets);
    return solve(workbook.save());
  }

  it('is read if its header is an input, however few its values', async () => {
    const tables = exampleOf(modelCalled('placement'));
    const cells = ['TimeSD', null, null, null, 10];
    tables.Stages = tables.Stages.map((row, at) => [...row, cells[at] ?? null]);
    const result = await besideExample('Stages', cells);
    assertNear(result.objective, (await solveTables(tables)).objective);
    assert.ok(result.objective > 30_000);
    assertWarned(result, /Stages!I3: "TimeSD" lies just outside the range of Stages, and is read/);
  });

  it('is named if it is none', async () =>
    assertWarned(await besideExample('Stages', ['ZFAKT', null, 3]), /"ZFAKT" is not read/));
  it('is named beside a matrix', async () =>
    assertWarned(await besideExample('HD', ['DC 9', null, 3]), /just outside the name HD/));
});
