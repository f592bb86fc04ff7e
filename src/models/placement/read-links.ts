import { findLoops, supplyOrder } from '../../common/graph.js';
import type { Inputs } from '../../tables/inputs.js';
import { listed, percent } from '../../tables/words.js';
import type { Supply } from './exports/index.js';
import type { Link } from './problem.js';
import * as table from './tables.js';

/** Three shares of 33% or 33.3% still make up one item. */
const SHARE_ROUNDING = 0.0101;

/** Each stage's inputs, and the stages in supply order. The order is short of stages if there is a loop. */
export function readLinks(
  inputs: Inputs,
  labels: readonly string[],
  supplies: readonly Supply[],
): { links: Link[][]; order: number[] } {
  const links = labels.map((): Link[] => []);
  const split = new Map<string, { total: number; last: Supply }>();
  for (const supply of supplies) {
    const { from, to, share, item, time } = supply;
    const quantity = share * supply.quantity;
    if (quantity !== 0) links[to].push({ from, quantity, share, time });
    if (share === 1 && item === undefined) continue;
    const key = `${to} ${item ?? ''}`;
    split.set(key, { total: share + (split.get(key)?.total ?? 0), last: supply });
  }
  for (const { total, last } of split.values()) {
    // Without a name, the shares may be those of several items.
    const whole = last.item === undefined ? Math.round(total) : 1;
    if (!(Math.abs(total - whole) > SHARE_ROUNDING)) continue;
    inputs.warn(
      last.whereShare(),
      `The shares ${last.item === undefined ? '' : `of ${last.item} `}into ${labels[last.to]} add up to ${percent(total)}, and are used as they stand. Make each item's add up to 100%, unless the rest comes from outside the network.`,
    );
  }

  const order = supplyOrder(links);
  for (const loop of findLoops(links, order)) {
    const names = loop.map((at) => labels[at]);
    const path = names.length > 12 ? `through ${listed(names)}` : [...names, names[0]].join(' → ');
    inputs.fail(
      supplies.find(({ from, to }) => from === loop.at(-1) && to === loop[0])!.where(),
      `The links form a cycle: ${path}. A stage cannot supply itself, so remove or reverse one of these links.`,
    );
  }
  if (labels.length > 1 && supplies.length === 0 && !inputs.failed) {
    const why = inputs.where(table.links).cell ? 'Links joins no stages' : 'There is no Links table';
    inputs.warn(inputs.where(table.stages), `${why}, so each stage is planned on its own.`);
  }
  return { links, order };
}
