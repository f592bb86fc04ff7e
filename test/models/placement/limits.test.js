import assert from 'node:assert/strict';
import { evaluate } from '../../../src/models/placement/evaluate.js';
import { placement } from '../../../src/models/placement/index.js';
import { readProblem } from '../../../src/solve/load.js';
import { assertError, gridsOf, solveTables } from '../../support/solve.js';
import { randomCase, tablesOf } from './random-case.js';

const chain = (plant, shop) =>
  tablesOf({
    stages: [
      { Stage: 'Plant', Time: 5, HoldingCost: 1, ...plant },
      { Stage: 'Shop', Time: 4, HoldingCost: 2, DemandMean: 50, DemandSD: 10, ...shop },
    ],
    links: [{ From: 'Plant', To: 'Shop' }],
    settings: { SafetyFactor: 2 },
  });

describe('placement limits', () => {
  it('names every limit on the path, and both ways out', async () => {
    const result = await solveTables(chain({ MaxServiceTime: undefined, Stock: 'never' }, { MaxSafetyStock: 40 }));
    assert.equal(result.status, 'infeasible');
    assertError(
      result,
      'Stages!D3',
      /MaxSafetyStock is 40 at Shop and Stock is never at Plant.*MaxServiceTime to 5, or its MaxSafetyStock to 60\./,
    );
  });

  it('names a fixed promise upstream, one above its own limit, and lateness that cannot be covered', async () => {
    const message = async (...changes) => (await solveTables(chain(...changes))).errors[0].message;
    assert.match(await message({ FixedServiceTime: 3 }, { Stock: 'never' }), /FixedServiceTime of Plant is 3.* to 7/);
    assert.match(await message({ FixedServiceTime: 3, MaxServiceTime: 2 }), /Raise MaxServiceTime to 3/);
    assert.match(await message({ TimeSD: 0.5, MaxSafetyStock: 20 }), /Raise MaxSafetyStock to 50/);
    assert.match(await message({ TimeSD: 0.5, Stock: 'never' }), /stock of 50 to cover its own TimeSD/);
  });

  it('offers values that work together, as they are printed', async () => {
    const options = ['sites without stock', 'stock limits', 'fixed promises', 'inner promises', 'variable times'];
    let mended = 0;
    for (let seed = 0; seed < 150; seed++) {
      const problem = randomCase(seed, [...options, 'stock limits'], 7);
      const { status, errors } = await solveTables(tablesOf(problem));
      if (status !== 'infeasible') continue;
      for (const { message } of errors) {
        const stage = problem.stages.find(({ Stage }) => message.startsWith(`${Stage} `));
        const [, names, value] = /Raise (?:its )?([\w ]+?) to (\d+(?:\.\d+)?)/.exec(message) ?? [];
        if (names) for (const name of names.split(' and ')) stage[name] = Number(value);
        else Object.assign(stage, { Stock: 'allowed', MaxSafetyStock: Number(/stock of (\S+)/.exec(message)[1]) });
      }
      const again = await solveTables(tablesOf(problem));
      assert.equal(again.status, 'optimal', JSON.stringify([seed, errors, again.errors], null, 1));
      mended++;
    }
    assert.ok(mended > 30);
  });

  for (const [name, plant, quotes, pattern] of [
    ['a late promise', {}, [0, 1], /Shop exceeds its MaxServiceTime/],
    ['a negative quote', {}, [-1, 0], /Plant quotes -1/],
    ['a quote that is no number', {}, [NaN, 0], /Plant quotes NaN/],
    ['a broken fixed promise', { FixedServiceTime: 2 }, [1, 0], /FixedServiceTime/],
    ['stock where there can be none', { Stock: 'never' }, [4.999, 0], /without stock/],
    ['too much stock', { MaxSafetyStock: 20 }, [3.999, 0], /more stock than it may/],
  ]) {
    it(`the evaluator rejects ${name}`, () => {
      const { network } = readProblem(placement, gridsOf(chain(plant)));
      assert.match(evaluate(network, Float64Array.from(quotes)).violations[0], pattern);
    });
  }
});
