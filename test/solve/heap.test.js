import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { discardSolvers, loadSolver } from '../../src/optimize/load-solver.js';
import { solveTables } from '../support/solve.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const tablesFor = (round) => ({
  HD: [
    ['Product', `DC ${round}`],
    ['Pump', 20],
  ],
  HJ: [
    ['Product', 'East', 'West'],
    ['Pump', 9, 11],
  ],
  HS: [
    ['Component', 'Foundry', 'Forge'],
    ['Casting', 1, 2],
  ],
  RO: [
    ['Component', 'Pump'],
    ['Casting', 2],
  ],
});
const SETTINGS = { Model: 'messo', SafetyFactor: 2, Sigma: 10, TIS: 0, TOK: 1, TK: 1, TJ: 3, TS: 9, TSJ: 1, TJK: 2 };

describe('many solves in one worker', () => {
  it('grow neither the wasm heap nor the JavaScript heap', async () => {
    discardSolvers();
    const solver = await loadSolver('highs');
    const { open } = solver;
    let programs = 0;
    solver.open = (program) => (programs++, open(program));
    const heapsAfter = async (solves) => {
      for (let round = 0; round < solves; round++)
        assert.equal((await solveTables(tablesFor(round), SETTINGS)).status, 'optimal');
      collectGarbage();
      return { wasm: solver.heapBytes, script: process.memoryUsage().heapUsed };
    };
    const [warm, later] = [await heapsAfter(50), await heapsAfter(500)];
    discardSolvers();
    assert.ok(programs >= 550, 'the solves must reach the wasm solver');
    assert.equal(later.wasm, warm.wasm);
    assert.ok(later.script - warm.script < 2e6, `the heap grew by ${later.script - warm.script} bytes`);
  });
});
