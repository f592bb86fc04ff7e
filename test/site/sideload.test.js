import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { findExcel } from '../../scripts/sideload.js';

const MANIFEST = path.resolve('manifest.xml');

describe('sideloading', () => {
  let home, commands;
  const computer = (platform, run = (...command) => commands.push(command.flat())) => ({ platform, home, run });
  beforeEach(() => ([home, commands] = [mkdtempSync(path.join(tmpdir(), 'messo-home-')), []]));
  afterEach(() => rmSync(home, { recursive: true }));

  it('finds no Excel where there is none', () => {
    const failing = () => assert.fail('no such key');
    for (const platform of ['linux', 'darwin', 'win32'])
      assert.equal(findExcel(MANIFEST, computer(platform, failing)), undefined);
  });

  it("lists the manifest under its id among a Windows user's add-ins, and takes it out", () => {
    const excel = findExcel(MANIFEST, computer('win32'));
    excel.register();
    excel.unregister();
    const [, [, add, key, , id, , , , file], removal] = commands;
    assert.deepEqual([add, key, file], ['add', 'HKCU\\SOFTWARE\\Microsoft\\Office\\16.0\\Wef\\Developer', MANIFEST]);
    assert.ok(readFileSync(MANIFEST, 'utf8').includes(`<Id>${id}</Id>`));
    assert.deepEqual(removal, ['reg', 'delete', key, '/v', id, '/f']);
  });

  it("copies the manifest into Excel's folder on a Mac, and takes it out", () => {
    const container = path.join(home, 'Library/Containers/com.microsoft.Excel');
    const folder = path.join(container, 'Data/Documents/wef');
    mkdirSync(container, { recursive: true });
    const excel = findExcel(MANIFEST, computer('darwin'));
    excel.register();
    assert.deepEqual(
      readdirSync(folder).map((file) => readFileSync(path.join(folder, file))),
      [readFileSync(MANIFEST)],
    );
    excel.unregister();
    assert.deepEqual(readdirSync(folder), []);
  });
});
