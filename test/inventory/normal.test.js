import assert from 'node:assert/strict';
import { inverseNormalLoss, normalCdf, normalLoss, normalQuantile, normalTail } from '../../src/inventory/normal.js';
import { Random } from '../../src/inventory/random.js';
import { fillRate, safetyStock, safetyStockForFillRate } from '../../src/inventory/safety-stock.js';
import { assertNear } from '../support/solve.js';

describe('the normal distribution', () => {
  it('matches tabled values, far into the tail', () => {
    const TAILS = [
      [0, 0.5],
      [1, 0.15865525393145707],
      [2.5, 0.006209665325776132],
      [3, 0.0013498980316300933],
      [8, 6.22096057427174e-16],
    ];
    for (const [z, tail] of TAILS) assertNear(normalTail(z) / tail, 1, 1e-12, `z = ${z}`);
    assertNear(normalQuantile(0.975), 1.959963984540054, 1e-13);
    assertNear(normalLoss(1), 0.08331547058768629, 1e-13);
  });

  it('inverts its distribution and its loss', () => {
    for (let z = -5; z <= 5; z += 0.25) {
      assertNear(normalQuantile(normalCdf(z)), z, 1e-9);
      assertNear(inverseNormalLoss(normalLoss(z)), z, 1e-9);
    }
  });

  it('is what the generator draws from, repeatably', () => {
    const random = new Random(7);
    const draws = Array.from({ length: 40_000 }, () => random.normal(10, 2));
    assertNear(draws.filter((draw) => draw < 12).length / draws.length, normalCdf(1), 0.006);
    assert.equal(new Random(7).normal(10, 2), draws[0]);
  });
});

describe('safety stock', () => {
  it('covers demand, and a variable time', () => {
    assertNear(safetyStock(1.96, 10, 4), 39.2);
    assertNear(safetyStock(2, 15, 4, 20, 2), 100);
  });

  it('reaches a fill rate exactly, or is 0 when the order quantity is enough', () => {
    assertNear(fillRate(safetyStockForFillRate(0.99, 30, 100), 30, 100), 0.99, 1e-12);
    assert.equal(safetyStockForFillRate(0.9, 1, 100), 0);
  });
});
