import assert from 'node:assert/strict';
import { evaluate } from '../../../src/models/spares/evaluate.js';
import { spares } from '../../../src/models/spares/index.js';
import { readProblem } from '../../../src/solve/load.js';
import { gridsOf } from '../../support/solve.js';
import { everyCost } from './cases.js';

const [OLD_PLANT, PLANT, OLD_DEPOT, DEPOT] = [0, 1, 2, 3];
const [MOTOR, DRIVE] = [0, 1];

function violations(change, tables = everyCost(), settings = {}) {
  const operation = () => ({
    sources: new Map([
      [MOTOR, DEPOT],
      [DRIVE, PLANT],
    ]),
    workshops: new Map([[MOTOR, DEPOT]]),
    supplies: [{ warehouse: DEPOT, product: 0, shares: new Map([[PLANT, 1]]), quote: 0 }],
  });
  const plan = {
    levels: [
      [-1, 0, -1, 0],
      [-1, 1, -1, 1],
    ],
    operations: [operation(), operation()],
  };
  change(plan, plan.operations[0]);
  return evaluate(readProblem(spares, gridsOf(tables), settings), plan).violations.join('\n');
}

describe('the spares evaluator', () => {
  it('accepts a valid plan', () =>
    assert.equal(
      violations(() => {}),
      '',
    ));

  const faults = [
    ['a closed warehouse in use', ({ levels }) => (levels[0][DEPOT] = -1), /Depot is used while closed/],
    ['a closed factory in use', ({ levels }) => (levels[1][PLANT] = -1), /Plant is used while closed/],
    ['a reopening', ({ levels }) => (levels[1][OLD_PLANT] = 0), /Old plant cannot reach its state of 2031/],
    [
      'an expansion in the year of opening',
      ({ levels }) => (levels[0][DEPOT] = 1),
      /Depot cannot reach its state of 2030/,
    ],
    ['two expansions in a year', ({ levels }) => (levels[1][DEPOT] = 2), /Depot cannot reach/],
    ['an overfull warehouse', ({ levels }) => (levels[1][DEPOT] = 0), /2031, Depot is over capacity/],
    ['an overloaded factory', (_, { workshops }) => workshops.clear(), /2030, Plant is over capacity/],
    ['unserved demand', (_, { sources }) => sources.delete(DRIVE), /Drive at Mill has no source/],
    ['a lane that does not exist', (_, { sources }) => sources.set(MOTOR, OLD_DEPOT), /has no source with a lane/],
    ['a repair that is not accepted', (_, { workshops }) => workshops.set(DRIVE, DEPOT), /cannot be repaired/],
    ['a unit that is not stocked', (_, { supplies }) => supplies.pop(), /does not stock it/],
    ['a supply in part', (_, { supplies }) => supplies[0].shares.set(PLANT, 0.5), /not supplied in full/],
    ['a factory without the unit', (_, { supplies }) => supplies[0].shares.set(OLD_PLANT, 1), /from that factory/],
    ['a negative quote', (_, { supplies }) => (supplies[0].quote = -1), /with that quote/],
    ['a missing year', ({ operations }) => operations.pop(), /every year/],
  ];
  for (const [name, change, pattern] of faults) it(`rejects ${name}`, () => assert.match(violations(change), pattern));

  it('rejects a late delivery to a customer without stock', () => {
    assert.match(
      violations(() => {}, everyCost(), { CustomerStock: 'never' }),
      /later than promised/,
    );
  });

  it('rejects closing a site that must stay open', () => {
    assert.match(
      violations(() => {}, everyCost(), { FactoryKeepOpen: true }),
      /Old plant cannot reach/,
    );
  });

  it('rejects a second warehouse for one customer', () => {
    const tables = everyCost();
    tables.Demand.push(['Mill', 'Motor', 0.1]);
    tables.Outbound.push(['Old depot', 'Mill', 1, 1]);
    assert.match(
      violations((_, { sources }) => sources.set(2, OLD_DEPOT), tables),
      /uses a second warehouse/,
    );
  });
});
