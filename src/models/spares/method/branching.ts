import { largest, positionOfMost, total } from '../collections.js';
import type { Domain } from './block.js';
import { REPLACE, WHOLE, type Branch, type Relaxation } from './relaxation.js';
import type { RepairBranch, Rounded, SourceBranch } from './rounding.js';
import type { Network } from './year-program.js';
import type { Choice } from './year.js';

/** Branches that between them leave out no plan, the likeliest first, and a guess at the cost that they settle. */
export interface Split {
  readonly children: Branch[];
  readonly stake: number;
}

/** A choice split between two sites gains only the difference of their costs, taken as this share of the cost. */
const DIFFERENCE = 0.1;

const dearest = (choices: readonly Choice[]): number => largest(choices, ({ cost }) => cost);

export function splitSource({ year }: Relaxation, rounded: readonly Rounded<SourceBranch>[]): Split | undefined {
  const stakeOf = ({ branch, distance }: Rounded<SourceBranch>): number =>
    distance > WHOLE ? distance * dearest(year.services[branch.service].sources) : -Infinity;
  const chosen = rounded[positionOfMost(rounded, stakeOf)];
  return chosen && { children: [chosen.branch, { ...chosen.branch, chosen: false }], stake: stakeOf(chosen) };
}

export function splitRepair(
  { year }: Relaxation,
  rounded: readonly Rounded<RepairBranch>[],
  { open }: Network,
): Split | undefined {
  const stakeOf = ({ branch, distance }: Rounded<RepairBranch>): number =>
    distance > WHOLE ? DIFFERENCE * distance * dearest(year.pools[branch.pool].repairs) : -Infinity;
  const chosen = rounded[positionOfMost(rounded, stakeOf)];
  if (!chosen) return undefined;
  const { branch } = chosen;
  const workshops = year.pools[branch.pool].repairs.flatMap(({ site }, at) => (open[site] > 0 ? [at] : []));
  const others = [REPLACE, ...workshops].filter((workshop) => workshop !== branch.workshop);
  return { children: [branch, ...others.map((workshop) => ({ ...branch, workshop }))], stake: stakeOf(chosen) };
}

/**
 * With whole customers a block's cost can still be too low, in two ways. It averages the waits for its factories
 * where (28) takes the longest, or it averages two quotes to fit the room that it has.
 */
export function splitBlock(
  relaxation: Relaxation,
  values: Float64Array,
  { open }: Network,
  tolerance: number,
): Split | undefined {
  const rooms = relaxation.allottedRooms(values);
  const splits = relaxation.year.blocks.flatMap((block, at): Split[] => {
    const use = open[block.warehouse] > 0 ? relaxation.useOf(at, values) : undefined;
    if (!use?.served.length) return [];
    const domain = relaxation.domainOf(at);
    const wait = use.times.at(-1) ?? 0;
    const paid = block.costScale * values[relaxation.model.blocks[at].cost.index];
    const stake = block.bestStocking(use.served, wait, rooms[at]).cost - paid;
    if (stake <= 2 * tolerance * block.costScale) return [];
    const split = (...changes: Partial<Domain>[]): Split[] => [
      { stake, children: changes.map((change) => ({ kind: 'domain', block: at, domain: { ...domain, ...change } })) },
    ];
    const mixesWaits = use.times[0] < wait || total(use.served, (member) => block.members[member].least) === 0;
    if (mixesWaits && wait > domain.leastWait) return split({ leastWait: wait }, { fasterThan: wait });
    const quote = block.fittingQuote(use.served, Math.max(wait, domain.leastWait), rooms[at]);
    const margin = 1e-12 * wait;
    const inside = quote > domain.lowQuote + margin && quote < domain.highQuote - margin;
    return inside ? split({ highQuote: quote }, { lowQuote: quote }) : [];
  });
  return splits[positionOfMost(splits, ({ stake }) => stake)];
}
