import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { FakeExcel } from '../office/host.js';
import { changeKept } from '../../taskpane/state/kept.js';
import { assertNear } from '../support/solve.js';
import { closePanes, inExcel, summary } from './pane.js';

describe('what the pane keeps in a workbook', () => {
  afterEach(closePanes);

  // The fixture stands for workbooks that are in use. Never edit it: add one for each new version.
  it('opens version 1', async () => {
    const kept = JSON.parse(readFileSync(new URL('kept-version-1.json', import.meta.url), 'utf8'));
    const host = new FakeExcel();
    host.addSheet('Data', [
      ['Item', 'Days', 'Carry', 'Spread', 'Target'],
      ['Shop', 9, 2, 10, 0.975],
    ]);
    host.define('MESSO_Stages', 'Data!A1:E9');
    for (const [key, json] of Object.entries(kept)) store(host, key, json);

    const pane = await inExcel({ host });
    await pane.go('Results');
    await pane.sees(kept.written.value.headline);
    await pane.sees('Out of date.');
    await pane.go('Scenarios');
    await pane.sees('"Slow" costs 39.20 (50%) more than "Base".');
    await pane.press('Restore: Base');
    await pane.sees('Restored "Base".');
    await pane.solve();
    assert.deepEqual(host.values('Data!B2'), [[4]]);
    assertNear(summary(host, 'Objective'), 78.4, 1e-4);
  });

  it('leaves a later version as it is', async () => {
    const workbook = { loadState: async () => ({ version: 2, value: [] }), saveState: assert.fail };
    await assert.rejects(
      changeKept(workbook, 'scenarios', () => []),
      /newer MESSO/,
    );
  });
});

function store(host, key, json) {
  const namespace = `urn:messo:state:${key}`;
  const text = deflateRawSync(JSON.stringify(json)).toString('base64');
  host.xmlParts.push({
    id: host.nextId(),
    namespace,
    xml: `<state xmlns="${namespace}" version="1" save="1" index="0" count="1">${text}</state>`,
  });
}
