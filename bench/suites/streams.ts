import type { Overrides } from '../../src/solve/result.js';
import { generateStreams, type Shape } from '../generate/streams.js';
import { gridsOf, measureSolve, type BenchCase, type Suite } from '../suite.js';

function streamsCase(name: string, shape: Shape, seed: number, seconds: number, settings: Overrides = {}): BenchCase {
  return {
    name,
    target: `${settings.Gap ? '1%' : 'optimal'} in ${seconds} s`,
    run: () => measureSolve(gridsOf(generateStreams(shape, seed)), settings, seconds),
  };
}

const suite: Suite = {
  cases: () => [
    streamsCase('5,000 parts in 50 trees', { parts: 5000, finished: 50, sharing: 0 }, 1, 2),
    streamsCase('5,000 parts in one tree', { parts: 5000, finished: 1, sharing: 0 }, 1, 2),
    ...[0.5, 1, 2].map((sharing, seed) =>
      streamsCase(`500 parts, ${1 + sharing} users an input`, { parts: 500, finished: 40, sharing }, seed, 30, {
        Gap: 0.01,
      }),
    ),
    ...[1, 2].map((sharing) =>
      streamsCase(
        `500 parts, ${1 + sharing} users an input, dear inputs`,
        { parts: 500, finished: 40, sharing, carried: 0.3 },
        1,
        30,
        { Gap: 0.01 },
      ),
    ),
    streamsCase('500 shared parts with a minimum', { parts: 500, finished: 40, sharing: 1 }, 4, 30, {
      Gap: 0.01,
      MinAvailability: 0.75,
    }),
  ],
};

export default suite;
