import { groupsOf, positionOfMost, total } from '../../../common/collections.js';
import { valueOf } from '../../../optimize/expression.js';
import type { Capacities, Operation, Supply } from '../problem.js';
import { WHOLE } from './block-use.js';
import { WHOLE_DOMAIN } from './block.js';
import { REPLACE, type Branch, type Relaxation } from './relaxation.js';

export type SourceBranch = Extract<Branch, { kind: 'source' }>;
export type RepairBranch = Extract<Branch, { kind: 'repair' }>;

/** The whole choice nearest to what the relaxation does, and the share by which the two differ. */
export interface Rounded<Choice> {
  readonly branch: Choice;
  readonly distance: number;
}

/** Where a part goes that fits into no share: repairs spare the factories, and replacing spares the workshops. */
export type Leaning = 'nearest' | 'repair' | 'replace';

export function roundSources({ model }: Relaxation, values: Float64Array): Rounded<SourceBranch>[] {
  return model.assigned.map((sources, service) => {
    const source = positionOfMost(sources, ({ index }) => values[index]);
    return { branch: { kind: 'source', service, source, chosen: true }, distance: 1 - values[sources[source].index] };
  });
}

/** Deals out the parts of each pool that no branch has placed, the largest first, to where most share is left. */
export function roundRepairs(
  { model, year }: Relaxation,
  values: Float64Array,
  branches: readonly Branch[],
  leaning: Leaning = 'nearest',
): Rounded<RepairBranch>[] {
  const placed = year.pools.map(() => new Map<number, number>());
  for (const branch of branches) if (branch.kind === 'repair') placed[branch.pool].set(branch.part, branch.workshop);
  return year.pools.flatMap(({ parts }, pool) => {
    // Position 0 is for replacing, so that a workshop's position is one more than its own.
    const given = [model.replaced[pool], ...model.repaired[pool]].map((share) => valueOf(share, values));
    const left = [...given];
    for (const [part, workshop] of placed[pool]) left[workshop - REPLACE] -= parts[part].share;
    const dealt = parts.flatMap(({ share }, part): RepairBranch[] => {
      if (placed[pool].has(part)) return [];
      let position = positionOfMost(left, (each) => each);
      if (leaning !== 'nearest' && left[position] < share - WHOLE) {
        const leant = positionOfMost(left, (each, at) =>
          (at === 0) === (leaning === 'replace') && given[at] > WHOLE ? each : -Infinity,
        );
        if (leant >= 0) position = leant;
      }
      left[position] -= share;
      return [{ kind: 'repair', pool, part, workshop: position + REPLACE }];
    });
    const distance = total(left, Math.abs) / 2;
    return dealt.map((branch) => ({ branch, distance }));
  });
}

export function isWhole(rounded: readonly Rounded<Branch>[]): boolean {
  return rounded.every(({ distance }) => distance <= WHOLE);
}

/** The operation of an optimum whose sources and repairs are whole. `branches` places every service and part. */
export function operationOf(
  relaxation: Relaxation,
  values: Float64Array,
  branches: readonly Branch[],
  capacities: Capacities,
): Operation {
  const { services, pools } = relaxation.year;
  const sources = new Map<number, number>();
  const workshops = new Map<number, number>();
  for (const branch of branches) {
    if (branch.kind === 'source' && branch.chosen) {
      const service = services[branch.service];
      for (const item of service.items) sources.set(item, service.sources[branch.source].site);
    } else if (branch.kind === 'repair' && branch.workshop !== REPLACE) {
      const { parts, repairs } = pools[branch.pool];
      workshops.set(parts[branch.part].item, repairs[branch.workshop].site);
    }
  }
  return { sources, workshops, supplies: suppliesOf(relaxation, values, capacities) };
}

/** Each block first takes its best quote within its allotted room, and then within what the others have left. */
function suppliesOf(relaxation: Relaxation, values: Float64Array, capacities: Capacities): Supply[] {
  const { blocks } = relaxation.year;
  const rooms = relaxation.allottedRooms(values);
  const inUse = blocks.flatMap((block, at) => {
    const use = relaxation.useOf(at, values, WHOLE_DOMAIN);
    return use?.served.length ? [{ block, use, stocking: use.best(rooms[at]) }] : [];
  });
  for (const together of groupsOf(inUse, ({ block }) => block.warehouse)) {
    const { warehouse } = together[0].block;
    const planned = total(blocks, (block, at) =>
      block.warehouse === warehouse ? block.fullRoom * values[relaxation.model.blocks[at].room.index] : 0,
    );
    const forStock = capacities[warehouse]! - valueOf(relaxation.model.loads[warehouse], values) + planned;
    for (const each of together) {
      const free = forStock - total(together, ({ block, stocking }) => block.fullRoom * stocking.room);
      if (!(free > 0) || each.block.fullRoom === 0) continue;
      const roomier = each.use.best(each.stocking.room + free / each.block.fullRoom);
      if (roomier.cost < each.stocking.cost) each.stocking = roomier;
    }
  }
  return inUse.map(({ use, block: { warehouse, product, feeds }, stocking: { quote } }) => {
    const shares = Array.from(use.feeds, ([feed, share]) => [feeds[feed].site, share] as const);
    return { warehouse, product, quote, shares: new Map(shares) };
  });
}
