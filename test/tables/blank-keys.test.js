import assert from 'node:assert/strict';
import { amount } from '../../src/tables/declare.js';
import { readTables } from '../../src/tables/read/index.js';
import { gridsOf } from '../support/solve.js';
import { rows } from './shop.js';

describe('a key that is blank in every row', () => {
  const [part, customer, week] = [{ name: 'Part' }, { name: 'Customer', mayBeBlank: true }, { name: 'Week' }];
  const parts = { name: 'Parts', keys: [part, customer], defines: [part, customer], help: '' };
  const forecast = amount({ name: 'Forecast', index: [part, customer, week], optional: true, help: '' });

  it('is not taken to run across a matrix, and does not hide its entries', () => {
    const tables = { Parts: rows('Part|Customer', 'A|'), Forecast: rows('Part|1|2', 'A|5|6') };
    const { inputs, findings } = readTables({ lists: [parts], parameters: [forecast] }, gridsOf(tables));
    assert.deepEqual(findings.warnings.list(), []);
    assert.deepEqual(
      inputs.entries(forecast).map((key) => key.join('/')),
      ['A//1', 'A//2'],
    );
  });
});
