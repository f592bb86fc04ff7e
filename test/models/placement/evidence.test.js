import assert from 'node:assert/strict';
import { placement } from '../../../src/models/placement/index.js';
import { solve } from '../../../src/solve/solve.js';
import { assertNear, exampleOf, gridsOf, solveTables } from '../../support/solve.js';
import { bruteForce } from './brute-force.js';
import { randomCase, tablesOf } from './random-case.js';

const SHOP = { Stage: 'Shop', Time: 4, HoldingCost: 1, DemandMean: 50, DemandSD: 10, ServiceLevel: 0.9 };

describe('placement example', () => {
  it('solves without a warning, saves money, and draws its network', async () => {
    const { status, warnings, saving, charts } = await solve(gridsOf(exampleOf(placement)));
    assert.deepEqual([status, warnings], ['optimal', []]);
    assert.ok(saving > 0);
    assert.deepEqual([charts[0].nodes.length, charts[0].links.length], [11, 12]);
  });
});

describe('placement frontiers', () => {
  it('have the optimum at every point', async () => {
    const problem = randomCase(4, ['link times'], 4);
    const { status, tables } = await solveTables(tablesOf(problem), { Goal: 'frontier', Gap: 0 });
    const optimumWith = (changes) =>
      bruteForce({
        ...problem,
        stages: problem.stages.map((stage) => (stage.DemandSD ? { ...stage, ...changes } : stage)),
      });
    assert.equal(status, 'optimal');
    assert.deepEqual([tables.Frontier.length, tables.ServiceFrontier.length], [11, 11]);
    assert.deepEqual([tables.Frontier[0].MaxServiceTime, tables.Frontier[10].Cost], [0, 0]);
    for (const { MaxServiceTime, Cost } of tables.Frontier) assertNear(Cost, optimumWith({ MaxServiceTime }));
    for (const { ServiceLevel, Cost } of tables.ServiceFrontier) assertNear(Cost, optimumWith({ ServiceLevel }));
  });

  it('offer settings that solve for each point alone', async () => {
    const tables = tablesOf(randomCase(11, ['fill rates'], 5));
    const result = await solve(gridsOf(tables), { settings: { Goal: 'frontier', Gap: 0 } });
    const charts = result.charts.filter(({ choices }) => choices);
    assert.equal(charts.length, 2);
    for (const { table, choices } of charts) {
      const { rows } = result.tables.find(({ name }) => name === table);
      for (const at of [1, 8])
        assertNear((await solveTables(tables, { ...choices[at], Gap: 0 })).objective, rows[at].Cost);
    }
  });

  it('start at the least time that the limits allow, and name the levels out of reach', async () => {
    const stages = [{ ...SHOP, ServiceLevel: undefined, SafetyFactor: 2, MaxSafetyStock: 20, MaxServiceTime: 3 }];
    const { status, tables, warnings } = await solveTables(tablesOf({ stages }), { Goal: 'frontier' });
    assert.equal(status, 'optimal');
    assert.equal(tables.Frontier[0].MaxServiceTime, 3);
    assert.equal(tables.ServiceFrontier.at(-1).ServiceLevel, 0.97);
    assert.match(warnings[0], /98%, 99%, 99.5% or 99.9%/);
  });

  it('are not called optimal when points are missing', async () => {
    let asked = 0;
    const result = await solveTables(
      tablesOf({ stages: [SHOP] }),
      { Goal: 'frontier' },
      { shouldStop: () => asked++ > 12 },
    );
    assert.deepEqual([result.status, result.gap], ['feasible', 0]);
    assert.match(result.warnings[0], /missing or not proven/);
  });
});

describe('placement simulation', () => {
  for (const [name, changes] of [
    ['a service level', {}],
    ['a review period and a variable time', { ReviewPeriod: 2, TimeSD: 0.4 }],
    ['a fill rate', { ServiceLevel: undefined, FillRate: 0.98, OrderQuantity: 200 }],
  ]) {
    it(`has one stage reach ${name}`, async () => {
      const result = await solveTables(tablesOf({ stages: [{ ...SHOP, ...changes }] }), { Simulate: 40_000, Seed: 1 });
      const [{ TargetService, AchievedService }] = result.tables.Simulation;
      assertNear(TargetService, changes.FillRate ?? 0.9);
      assertNear(AchievedService, TargetService, changes.FillRate ? 0.003 : 0.01);
      assert.deepEqual(result.warnings, []);
    });
  }

  it('says where a network falls short, and repeats with its seed', async () => {
    const stages = [
      { Stage: 'Plant', Time: 9, HoldingCost: 0.1 },
      { ...SHOP, Time: 1 },
    ];
    const run = (Seed) =>
      solveTables(tablesOf({ stages, links: [{ From: 'Plant', To: 'Shop' }] }), { Simulate: 20_000, Seed });
    const result = await run(1);
    assert.match(result.warnings[0], /falls short.*Shop/);
    assert.deepEqual((await run(1)).tables.Simulation, result.tables.Simulation);
    assert.notDeepEqual((await run(2)).tables.Simulation, result.tables.Simulation);
  });
});
