import type { BlockUse } from './block-use.js';
import { WHOLE_DOMAIN, type Block, type Domain } from './block.js';
import { Patterns, type Prices } from './patterns.js';
import { separatingPrices, shortfall, type Point } from './separate.js';

/** The finest that a block's cost is resolved, as a share of its `costScale`. */
export const FINEST = 1e-9;
/** Rows for the members in a quick search for a cut, and in a thorough one. */
const [FEW_ROWS, MANY_ROWS] = [10, 48];
const KEPT_PRICES = 300;
const LONGEST_REST = 8;

/** The prices that have made cuts, by kind of block. A block's prices tend to serve for it in every year. */
export class PriceLibrary {
  private readonly shelves = new Map<string, Prices[]>();

  shelfOf({ warehouse, product, members, times }: Block): Prices[] {
    const key = `${warehouse} ${product} ${members.length} ${times.length}`;
    if (!this.shelves.has(key)) this.shelves.set(key, []);
    return this.shelves.get(key)!;
  }
}

/** Finds the cuts of one block. Any prices make a valid cut, because their floor is always found exactly. */
export class BlockCuts {
  private readonly domains = new WeakMap<Domain, { patterns: Patterns; floors: WeakMap<Prices, number> }>();
  private last: { point: Point; domain: Domain; tolerance: number } | undefined;
  /** How many fractional points in a row gave no cut, and how many more are to be passed over. */
  private failures = 0;
  private rest = 0;

  constructor(
    private readonly block: Block,
    private readonly shelf: Prices[],
  ) {}

  floorOf(prices: Prices, domain: Domain): number {
    const { patterns, floors } = this.within(domain);
    if (!floors.has(prices)) floors.set(prices, patterns.best(prices).value);
    return floors.get(prices)!;
  }

  /** Prices whose cut the point misses by more than the tolerance, other than those that `isInUse`. */
  find(
    point: Point,
    use: BlockUse,
    domain: Domain,
    usualTolerance: number,
    isInUse: (prices: Prices) => boolean,
  ): Prices | undefined {
    const attainable = use.mixingAll(point.room) / (this.block.costScale || 1);
    // Stock that must be held and does not fit is no matter of degree.
    const tolerance = use.isWhole && attainable === Infinity ? FINEST : usualTolerance;
    if (attainable <= point.cost + tolerance) return undefined;

    let [known, most]: [Prices | undefined, number] = [undefined, tolerance];
    for (const prices of this.shelf) {
      const missed = shortfall(prices, this.floorOf(prices, WHOLE_DOMAIN), point);
      if (missed > most && !isInUse(prices)) [known, most] = [prices, missed];
    }
    if (known) return known;

    // If the solver's own tolerance leaves the point where it is, the same cut must not be made again.
    const { last } = this;
    if (last?.domain === domain && last.tolerance <= tolerance && isSame(point, last.point)) return undefined;
    if (!use.isWhole && this.rest-- > 0) return undefined;
    this.last = { point, domain, tolerance };
    const prices = this.separate(point, domain, tolerance, use.isWhole);
    if (prices) {
      this.failures = this.rest = 0;
      if (this.shelf.push(prices) > KEPT_PRICES) this.shelf.shift();
    } else if (!use.isWhole) this.rest = Math.min(LONGEST_REST, 2 ** this.failures++);
    return prices;
  }

  private separate(point: Point, domain: Domain, tolerance: number, isWhole: boolean): Prices | undefined {
    const inward = Math.max(1e-5, Math.min(0.02, 10 * tolerance));
    const quick = { inward, mostRows: FEW_ROWS };
    for (const effort of isWhole ? [quick, { inward: inward / 1000, mostRows: MANY_ROWS }] : [quick]) {
      const precision = Math.max(1e-11, Math.min(tolerance / 4, effort.inward / 20));
      const prices = separatingPrices(this.within(domain).patterns, point, { ...effort, precision });
      if (shortfall(prices, this.floorOf(prices, domain), point) > Math.max(tolerance, 2 * FINEST)) return prices;
    }
    return undefined;
  }

  private within(domain: Domain): { patterns: Patterns; floors: WeakMap<Prices, number> } {
    if (!this.domains.has(domain)) {
      this.domains.set(domain, { patterns: new Patterns(this.block, domain), floors: new WeakMap() });
    }
    return this.domains.get(domain)!;
  }
}

function isSame(point: Point, other: Point): boolean {
  const near = (a: number, b: number): boolean => Math.abs(a - b) < 1e-10;
  const same = (a: Float64Array, b: Float64Array): boolean => a.every((value, at) => near(value, b[at]));
  return (
    near(point.cost, other.cost) &&
    near(point.room, other.room) &&
    same(point.served, other.served) &&
    same(point.flows, other.flows)
  );
}
