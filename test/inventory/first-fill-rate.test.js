import { firstFillRate } from '../../src/inventory/first-fill-rate.js';
import { assertNear } from '../support/solve.js';

describe('firstFillRate', () => {
  for (const [name, figures, rate] of [
    ['week 11 of table 1', [2100, 500, 500, 0], 1],
    ['week 12 of table 1', [1100, 700, 560, 300], 100 / 560],
    ['the same week with its safety stock counted', [1100, 700, 560], 400 / 560],
    ['stock that does not reach past requirements', [600, 700, 560, 300], 0],
    ['stock that is all safety stock', [900, 700, 560, 300], 0],
    ['a week that requires nothing', [0, 0, 0, 0], 1],
  ]) {
    it(`gives ${rate.toFixed(4)} for ${name}`, () => assertNear(firstFillRate(...figures), rate));
  }
});
