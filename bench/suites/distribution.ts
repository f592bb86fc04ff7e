import { distribution } from '../../src/models/distribution/index.js';
import { timeLimit } from '../../src/models/settings.js';
import { gridOf } from '../../src/tables/grid.js';
import { generateDistribution } from '../generate/distribution.js';
import { gridsOf, measureSolve, type BenchCase, type Suite } from '../suite.js';

const LARGE = { products: 20, warehouses: 3, retailers: 20, periods: 12 };
const GIGABYTE_IN_KB = 1024 ** 2;

const paper = ['corrected', 'published'].map((Formulation): BenchCase => ({
  name: `the paper's case, ${Formulation}`,
  target: 'optimal in 10 s',
  run: () =>
    measureSolve(
      distribution.example().map(({ name, rows }) => gridOf(name, rows)),
      // The two plans divide the time limit, so a tight one would cut the first short and make it start again.
      { Formulation, TimeLimit: timeLimit.default! },
      10,
    ),
}));

const large = [1, 2, 3].map((seed): BenchCase => ({
  name: `20 products, 3 warehouses, 20 retailers, 12 periods, draw ${seed}`,
  target: '2% in 120 s and 1 GB',
  run: async () => {
    const figures = await measureSolve(gridsOf(generateDistribution(LARGE, seed)), { Gap: 0.02 }, 120);
    return { ...figures, met: figures.met === true && process.resourceUsage().maxRSS <= GIGABYTE_IN_KB };
  },
}));

const suite: Suite = { cases: () => [...paper, ...large] };

export default suite;
