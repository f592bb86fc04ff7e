export interface Column {
  readonly cost: number;
  readonly entries: Float64Array;
}

/** The cost of the artificial columns that form the first basis. No price can exceed it. */
const ARTIFICIAL_COST = 1e4;
const LEAST_PIVOT = 1e-9;
const PIVOTS_PER_ROW = 40;

/**
 * Minimises cost·x where A·x = target and x ≥ 0, for a few dozen rows and columns that are made on demand.
 * `entering` gets the row prices and gives a column with a negative reduced cost, or nothing to end. Thousands of these are solved, each
 * in less time than a few calls into the wasm solver take. The prices may be inexact: use them as a proposal only.
 */
export function runSimplex(target: Float64Array, entering: (prices: Float64Array) => Column | undefined): void {
  const size = target.length;
  const inverse = Array.from(target, (value, row) => {
    const line = new Float64Array(size);
    line[row] = value < 0 ? -1 : 1;
    return line;
  });
  const values = target.map(Math.abs);
  const costs = new Float64Array(size).fill(ARTIFICIAL_COST);
  const prices = new Float64Array(size);
  const direction = new Float64Array(size);
  for (let pivots = 0; pivots < PIVOTS_PER_ROW * size; pivots++) {
    prices.fill(0);
    for (let row = 0; row < size; row++) addMultiple(prices, inverse[row], costs[row]);
    const column = entering(prices);
    if (!column) break;

    let [leaving, step] = [-1, Infinity];
    for (let row = 0; row < size; row++) {
      const rate = (direction[row] = dot(inverse[row], column.entries));
      // The small addition breaks ties in favour of a large pivot.
      if (rate <= LEAST_PIVOT || (values[row] + 1e-14) / rate >= step) continue;
      step = (values[row] + 1e-14) / rate;
      leaving = row;
    }
    if (leaving < 0) break;

    const pivotLine = inverse[leaving];
    for (let at = 0; at < size; at++) pivotLine[at] /= direction[leaving];
    values[leaving] /= direction[leaving];
    costs[leaving] = column.cost;
    for (let row = 0; row < size; row++) {
      if (row === leaving) continue;
      addMultiple(inverse[row], pivotLine, -direction[row]);
      values[row] = Math.max(0, values[row] - direction[row] * values[leaving]);
    }
  }
}

export function dot(left: Float64Array, right: Float64Array): number {
  let product = 0;
  for (let at = 0; at < left.length; at++) product += left[at] * right[at];
  return product;
}

function addMultiple(target: Float64Array, source: Float64Array, factor: number): void {
  if (factor === 0) return;
  for (let at = 0; at < target.length; at++) target[at] += factor * source[at];
}
