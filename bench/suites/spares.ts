import { generateSpares, SPARES_SIZES } from '../generate/spares.js';
import { gridsOf, measureSolve, type BenchCase, type Suite } from '../suite.js';

const MOST_MEGABYTES = 2048;

function cases(size: keyof typeof SPARES_SIZES, seeds: number, gap: number, seconds: number): BenchCase[] {
  return Array.from({ length: seeds }, (_, at) => ({
    name: `${size}-${at + 1}`,
    target: `within ${100 * gap}% in ${seconds} s and 2 GB`,
    run: async () => {
      const figures = await measureSolve(gridsOf(generateSpares(SPARES_SIZES[size], at + 1)), { Gap: gap }, seconds);
      return { ...figures, met: figures.met && process.resourceUsage().maxRSS / 1024 < MOST_MEGABYTES };
    },
  }));
}

const suite: Suite = {
  cases: () => [
    ...cases('small', 5, 0.0001, 5),
    ...cases('medium', 5, 0.005, 60),
    ...cases('motors', 3, 0.01, 300),
    ...cases('unpooled', 1, 0.01, 300),
  ],
};

export default suite;
