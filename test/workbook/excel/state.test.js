import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { ExcelWorkbook } from '../../../src/workbook/excel/workbook.js';
import { openExcel } from '../../office/node.js';

describe('state kept in an Excel workbook', () => {
  const large = { noise: randomBytes(4_000_000).toString('base64') };
  let host, workbook;
  beforeEach(() => ([host, workbook] = [openExcel(), new ExcelWorkbook()]));

  it('keeps any JSON by key, and only its latest save', async () => {
    const value = { label: '<a b="c">&\u0000\ud800上海', list: [1, null] };
    assert.equal(await workbook.loadState('matches'), undefined);
    await workbook.saveState('matches', 'first');
    await workbook.saveState('a "b" & c', 2);
    await workbook.saveState('matches', value);
    assert.deepEqual([await workbook.loadState('matches'), await workbook.loadState('a "b" & c')], [value, 2]);
    assert.equal(host.xmlParts.length, 2);
  });

  it('keeps megabytes, and the last good save when one fails halfway', async () => {
    await workbook.saveState('scenarios', 'good');
    host.failOnce('Add', 3);
    await assert.rejects(workbook.saveState('scenarios', large), /Nothing saved earlier is lost/);
    assert.equal(await workbook.loadState('scenarios'), 'good');
    await workbook.saveState('scenarios', large);
    host.xmlParts.reverse();
    assert.deepEqual(await workbook.loadState('scenarios'), large);
  });

  it('neither reads nor replaces what a newer version saved', async () => {
    await workbook.saveState('scenarios', 1);
    host.xmlParts[0].xml = host.xmlParts[0].xml.replace('version="1"', 'version="2"');
    await assert.rejects(workbook.loadState('scenarios'), /newer MESSO/);
    await assert.rejects(workbook.saveState('scenarios', 2), /newer MESSO/);
  });
});
