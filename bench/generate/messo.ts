import { Random } from '../../src/inventory/random.js';
import type { Value } from '../../src/tables/grid.js';
import type { Tables } from '../suite.js';

export interface Size {
  readonly products: number;
  readonly components: number;
  readonly suppliers: number;
  readonly plants: number;
  readonly dcs: number;
  /** The mean number of components in a product. */
  readonly usage: number;
}

/**
 * Every supplier offers every component, every plant makes every product, and all lanes exist, so no choice is made
 * in advance. A product's holding cost grows from that of its components, so that all three levels compete for stock.
 */
export function generateNetwork(size: Size, seed: number): Tables {
  const random = new Random(seed);
  const draw = (low: number, high: number): number => Math.round(100 * random.uniform(low, high)) / 100;
  const names = (kind: string, count: number): string[] =>
    Array.from({ length: count }, (_, at) => `${kind} ${at + 1}`);
  const labels = {
    Product: names('Product', size.products),
    Component: names('Component', size.components),
    Supplier: names('Supplier', size.suppliers),
    Plant: names('Plant', size.plants),
    DC: names('DC', size.dcs),
  };
  type Kind = keyof typeof labels;
  const matrix = (down: Kind, across: Kind, cell: (row: number, column: number) => Value): Value[][] => [
    [down, ...labels[across]],
    ...labels[down].map((label, row) => [label, ...labels[across].map((_, column) => cell(row, column))]),
  ];

  const quantities = labels.Component.map((_, component) =>
    labels.Product.map((_, product) =>
      product === component % size.products || random.uniform() < size.usage / size.components - 1 / size.products
        ? random.integer(1, 4)
        : 0,
    ),
  );
  const componentCosts = labels.Component.map(() => draw(0.5, 2));
  const productCosts = labels.Product.map(
    (_, product) =>
      draw(1, 1.8) * quantities.reduce((sum, row, component) => sum + row[product] * componentCosts[component], 0),
  );
  return {
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'messo'],
      ['ServiceLevel', 0.975],
    ],
    HS: matrix('Component', 'Supplier', (component) => componentCosts[component] * draw(0.8, 1.25)),
    HJ: matrix('Product', 'Plant', (product) => productCosts[product] * draw(0.85, 1.15)),
    HD: matrix('Product', 'DC', (product) => productCosts[product] * draw(1, 1.4)),
    TIS: matrix('Component', 'Supplier', () => draw(0, 1)),
    TS: matrix('Component', 'Supplier', () => draw(2, 15)),
    TJ: matrix('Product', 'Plant', () => draw(2, 8)),
    TK: matrix('Product', 'DC', () => draw(1, 4)),
    TOK: matrix('Product', 'DC', () => draw(0, 4)),
    TSJ: matrix('Supplier', 'Plant', () => draw(1, 6)),
    TJK: matrix('Plant', 'DC', () => draw(1, 6)),
    RO: matrix('Component', 'Product', (component, product) => quantities[component][product]),
    Sigma: matrix('Product', 'DC', () => draw(5, 30)),
  };
}

/** Three scenarios that widen each demand by a factor of its own, so that no one plan is best for them all. */
export function withScenarios(network: Tables, seed: number): Tables {
  const random = new Random(seed);
  const [[, ...dcs], ...rows] = network.Sigma;
  const widened = (sigma: number): number[] => [sigma, sigma * random.uniform(1, 3), sigma * random.uniform(1, 5)];
  return {
    ...network,
    Scenarios: [
      ['Scenario', 'Probability'],
      ['Usual', 0.68],
      ['Wide', 0.27],
      ['Extreme', 0.05],
    ],
    Sigma: [
      ['Product', 'DC', 'Usual', 'Wide', 'Extreme'],
      ...rows.flatMap(([product, ...sigmas]) =>
        sigmas.map((sigma, at) => [product, dcs[at], ...widened(Number(sigma))]),
      ),
    ],
  };
}
