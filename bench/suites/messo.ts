import type { Overrides } from '../../src/solve/result.js';
import { generateNetwork, withScenarios, type Size } from '../generate/messo.js';
import { gridsOf, measureSolve, type BenchCase, type Suite, type Tables } from '../suite.js';

const SIZE: Size = { products: 20, components: 60, suppliers: 8, plants: 4, dcs: 10, usage: 10 };
const SECONDS = 30;

function benchCase(name: string, tables: () => Tables, gap: number, settings: Overrides = {}): BenchCase {
  return {
    name,
    target: `${100 * gap}% in ${SECONDS} s`,
    run: () => measureSolve(gridsOf(tables()), { ...settings, Gap: gap }, SECONDS),
  };
}

const network =
  (seed: number, size: Partial<Size> = {}) =>
  (): Tables =>
    generateNetwork({ ...SIZE, ...size }, seed);
const robust = (): Tables => withScenarios(generateNetwork(SIZE, 1), 1);

const suite: Suite = {
  cases: () => [
    ...[1, 2, 3, 4, 5].map((seed) => benchCase(`seed ${seed}`, network(seed), 0.01)),
    ...[1, 2, 3, 4, 5].map((seed) => benchCase(`default gap, seed ${seed}`, network(seed), 0.0001)),
    ...[1, 2, 3].map((seed) => benchCase(`published, seed ${seed}`, network(seed), 0.01, { Formulation: 'published' })),
    benchCase('every component in every product', network(1, { usage: 63 }), 0.01),
    benchCase('two suppliers a component', network(1), 0.01, { MaxFS: 0.6 }),
    benchCase('two plants a product', network(1), 0.01, { MaxFJ: 0.6 }),
    benchCase('robust, a stock per scenario', robust, 0.01, { Lambda: 1 }),
    benchCase('robust, a single stock', robust, 0.01, { RobustStock: 'single', Omega: 200 }),
    benchCase('200 products, 600 components', network(1, { products: 200, components: 600 }), 0.01),
  ],
};

export default suite;
