import assert from 'node:assert/strict';
import { assertError, checkTables, solveTables } from '../../support/solve.js';
import { chain, everyCost } from './cases.js';

async function assertConflict(tables, cell, pattern) {
  const result = await solveTables(tables);
  assert.equal(result.status, 'infeasible');
  assert.equal(result.errors.length, 1);
  assertError(result, cell, pattern);
  return Number(pattern.exec(result.errors[0].message)[1]);
}

const assertSolves = async (tables) => assert.equal((await solveTables(tables)).status, 'optimal');
const assertWarning = (tables, cell, pattern) => assertError({ errors: checkTables(tables).warnings }, cell, pattern);

describe('spares without a plan', () => {
  it('names a customer that no lane reaches, once for all years', async () => {
    const tables = everyCost();
    tables.Customers.push(['Island', 50, 0]);
    tables.Demand.push(['Island', 'Motor', 1]);
    await assertConflict(
      tables,
      'Customers!A3',
      /No lane reaches Island. Add a row to Outbound from Old depot or Depot/,
    );
  });

  it('names a tailor-made unit without a direct lane', async () => {
    const tables = everyCost();
    delete tables.Direct;
    await assertConflict(tables, 'Customers!A2', /tailor-made Drive to Mill. Add a row to Direct from Plant to Mill/);
  });

  it('names a warehouse that no factory reaches', async () => {
    const tables = everyCost();
    tables.Inbound[1][1] = 'Old depot';
    await assertConflict(tables, 'Customers!A2', /a lane to Depot from Plant for Motor/);
  });

  it('names a unit that no factory makes', async () => {
    const tables = everyCost();
    tables.ProductionTime = [
      ['Factory', 'Motor', 'Drive'],
      ['Old plant', null, 1],
      ['Plant', null, 13],
    ];
    await assertConflict(tables, 'ProductionTime!B2', /No factory makes Motor/);
  });

  it('names a promise that no design keeps, with a wait that works', async () => {
    const tables = chain({
      Customers: [
        ['Customer', 'Stock'],
        ['Mill', 'never'],
      ],
    });
    tables.Criticalities[1][1] = await assertConflict(
      tables,
      'Criticalities!B2',
      /Mill holds no stock of Motor.*MaxServiceTime of (5) /,
    );
    await assertSolves(tables);
  });

  it('names the year whose demand is above all factory capacity, with a capacity that works', async () => {
    const tables = everyCost();
    tables.Factories[2][3] = 10;
    const capacity = await assertConflict(
      tables,
      'Factories!C3',
      /2031 is above all possible factory capacity.* of ([\d.]+) at Plant \(now 5\)/,
    );
    // 12 new motors, and 4 drives that count twice, less one expansion.
    assert.ok(capacity >= 10 && capacity <= 10.1);
    tables.Factories[2][2] = capacity;
    await assertSolves(tables);
  });

  it('counts the stock that a warehouse must hold for a customer without any', async () => {
    const tables = chain({
      Criticalities: [
        ['Criticality', 'MaxServiceTime'],
        ['Urgent', 10],
      ],
      Customers: [
        ['Customer', 'Stock'],
        ['Mill', 'never'],
      ],
      Warehouses: [
        ['Warehouse', 'Existing', 'HoldingCost', 'Capacity'],
        ['Depot', true, 5, 12],
      ],
    });
    const capacity = await assertConflict(tables, 'Warehouses!D2', /warehouse capacity.* of ([\d.]+) at Depot/);
    assert.ok(capacity >= 16 && capacity <= 16.1);
    tables.Warehouses[1][3] = capacity;
    await assertSolves(tables);
  });

  it('sees that a customer cannot be split between two warehouses that are each too small', async () => {
    const tables = chain({
      Warehouses: [
        ['Warehouse', 'HoldingCost', 'Capacity'],
        ['Depot', 5, 7],
        ['Other', 5, 6],
      ],
    });
    tables.Inbound.push(['Plant', 'Other', 2, 1]);
    tables.Outbound.push(['Other', 'Mill', 5, 2]);
    await assertConflict(tables, 'Warehouses!C2', /of 8(\.01)? at Depot \(now 7\) would work/);
  });
});

describe('spares input', () => {
  it('refuses a standard unit that is unknown, special or tailor-made', () => {
    const named = (standard) => {
      const tables = everyCost();
      tables.Units.push(['Fan motor', standard, false]);
      return checkTables(tables);
    };
    assertError(named('Moter'), 'Units!B5', /Did you mean Motor/);
    assertError(named('pump_motor'), 'Units!B5', /Pump motor is itself a special unit/);
    assertError(named('Drive'), 'Units!B5', /Drive is tailor-made/);
  });

  it('refuses an expansion of an unknown capacity', () => {
    const Factories = [
      ['Factory', 'Existing', 'Capacity', 'Expansion'],
      ['Plant', true, null, 2],
    ];
    assertError(checkTables(chain({ Factories })), 'Factories!C2', /needs a Capacity/);
  });

  it('opens a site without a Capacity with one Expansion, as the paper does', async () => {
    const { tables } = await solveTables(
      chain({
        Factories: [
          ['Factory', 'Expansion'],
          ['Plant', 6],
        ],
      }),
    );
    assert.equal(tables.Decisions[0].Capacity, 6);
  });

  it('refuses a workshop without a repair cost', () => {
    const tables = everyCost();
    tables.Warehouses[2][12] = null;
    assertError(checkTables(tables), 'Warehouses!M3', /no RepairCost for Motor/);
  });

  it('refuses a case without demand, or with too many years', () => {
    assert.match(
      checkTables(
        chain({
          Demand: [
            ['Customer', 'Unit', 'Urgent'],
            ['Mill', 'Motor', 0],
          ],
        }),
      ).errors[0].message,
      /no demand/,
    );
    const Years = [['Year'], ...Array.from({ length: 51 }, (_, at) => [2000 + at])];
    assert.match(checkTables(chain({ Years })).errors[0].message, /at most 50 years/);
  });

  it('warns of values that have no effect', () => {
    const tables = everyCost();
    tables.Units[2][3] = 3;
    tables.Factories[1][4] = 9;
    tables.Factories[1][6] = 9;
    assertWarning(tables, 'Units!D3', /takes the ProductionLoad of Motor/);
    assertWarning(tables, 'Factories!E2', /OpeningCost is never paid/);
    assertWarning(tables, 'Factories!G2', /ExpansionCost is never paid/);
    assert.match(checkTables(chain(), { RepairShare: 0.5 }).warnings[0].message, /RepairShare has no effect/);
    assert.match(checkTables(chain(), { Workshop: true }).warnings[0].message, /nothing to repair/);
    assert.match(checkTables(chain({ Direct: everyCost().Direct })).warnings[0].message, /Direct has no effect/);
  });

  it('warns of likely slips', () => {
    const Customers = [
      ['Customer', 'HoldingCost', 'PipelineCost'],
      ['Mill', 50, 50],
    ];
    assertWarning(chain({ Customers }), 'Customers!C2', /for a day/);
    assertWarning(chain({ Years: [['Year'], [2030], [2035]] }), 'Years!A3', /missing before 2035/);
    const unclassed = chain({
      Demand: [
        ['Customer', 'Unit', 'Demand'],
        ['Mill', 'Motor', 4],
      ],
    });
    unclassed.Criticalities.push(['Routine', 9]);
    assert.match(checkTables(unclassed).warnings[0].message, /counts 2 times/);
  });
});
