import assert from 'node:assert/strict';
import { generateSpares, SPARES_SIZES } from '../../../bench/generate/spares.js';
import { Random } from '../../../src/inventory/random.js';
import { spares } from '../../../src/models/spares/index.js';
import { WHOLE_DOMAIN } from '../../../src/models/spares/method/block.js';
import { Patterns } from '../../../src/models/spares/method/patterns.js';
import { buildYear } from '../../../src/models/spares/method/year.js';
import { readProblem } from '../../../src/solve/load.js';
import { assertNear, gridsOf } from '../../support/solve.js';

/** Every set of members, factory and quote. The generator's times are in tenths of a day. */
function leastValue(block, domain, prices) {
  let least = 0;
  for (let set = 1; set < 2 ** block.members.length; set++) {
    const served = [...block.members.keys()].filter((member) => set & (1 << member));
    const sum = (value) => served.reduce((total, member) => total + value(block.members[member], member), 0);
    const [variance, earned] = [sum((member) => member.variance), sum((_, member) => prices.served[member])];
    const volumes = [sum((member) => member.least), sum((member) => member.least + member.repairable)];
    for (let tenths = 10 * domain.lowQuote; tenths <= 10 * Math.min(domain.highQuote, 45); tenths++) {
      const waiting = sum((_, member) => block.waitingCost(member, tenths / 10));
      block.times.forEach((time, tier) => {
        if (time >= domain.fasterThan) return;
        const room = Math.sqrt(
          (Math.max(0, Math.max(time, domain.leastWait) - tenths / 10) * variance) / block.fullExposure,
        );
        const cost = (block.fullHolding * room + waiting) / block.costScale;
        const flow = Math.max(...volumes.map((volume) => (prices.flows[tier] * volume) / block.volume));
        least = Math.min(least, prices.cost * cost + prices.room * room - earned - flow);
      });
    }
  }
  return least;
}

describe('the floor under the cuts of a spares block', () => {
  it('is the least value of any pattern, in whole and in narrowed domains', () => {
    const tables = generateSpares({ ...SPARES_SIZES.small, factories: 3 }, 1);
    const { blocks } = buildYear(readProblem(spares, gridsOf(tables)), 0);
    const random = new Random(1);
    assert.equal(blocks.length, 9);
    for (const block of blocks) {
      const narrowed = [
        { lowQuote: 2, highQuote: 9 },
        { leastWait: block.times[1] },
        { fasterThan: block.times.at(-1) },
      ];
      for (const change of [{}, ...narrowed]) {
        const domain = { ...WHOLE_DOMAIN, ...change };
        const prices = {
          cost: random.uniform(),
          room: random.uniform(0, 0.5),
          served: Float64Array.from(block.members, () => random.uniform(-0.1, 0.4)),
          flows: Float64Array.from(block.times, () => random.uniform(-0.3, 0.3)),
        };
        assertNear(new Patterns(block, domain).best(prices).value, leastValue(block, domain, prices), 1e-7);
      }
    }
  });
});
