import { findLoops, supplyOrder } from '../../common/graph.js';
import type { Inputs } from '../../tables/inputs.js';
import { listed, percent } from '../../tables/words.js';
import type { Link } from './problem.js';
import * as table from './tables.js';

/** Three shares of 33% or 33.3% still make up one item. */
const SHARE_ROUNDING = 0.0101;

/** Each stage's inputs, and the stages in supply order. The order is short of stages if there is a loop. */
export function readLinks(inputs: Inputs, labels: readonly string[]): { links: Link[][]; order: number[] } {
  const position = new Map(labels.map((label, at) => [label, at]));
  const links = labels.map((): Link[] => []);
  const split = new Map<string, { total: number; keys: string[]; item: string | undefined }>();
  for (const keys of inputs.rows(table.links)) {
    const [from, to] = keys.map((label) => position.get(label));
    if (from === undefined || to === undefined) continue;
    const [share, item] = [inputs.get(table.share, ...keys), inputs.get(table.item, ...keys)];
    const quantity = share * inputs.get(table.quantity, ...keys);
    if (quantity !== 0) links[to].push({ from, quantity, share, item, time: inputs.get(table.linkTime, ...keys) });
    if (share === 1 && item === undefined) continue;
    const key = `${to} ${item?.toLowerCase() ?? ''}`;
    split.set(key, { total: share + (split.get(key)?.total ?? 0), keys: [...keys], item });
  }
  for (const { total, keys, item } of split.values()) {
    // Without a name, the shares may be those of several items.
    const whole = item === undefined ? Math.round(total) : 1;
    if (!(Math.abs(total - whole) > SHARE_ROUNDING)) continue;
    inputs.warn(
      inputs.where(table.share, ...keys),
      `The shares ${item === undefined ? '' : `of ${item} `}into ${keys[1]} add up to ${percent(total)}, and are used as they stand. Make each item's add up to 100%, unless the rest comes from outside the network.`,
    );
  }

  const order = supplyOrder(links);
  for (const loop of findLoops(links, order)) {
    const names = loop.map((at) => labels[at]);
    const path = names.length > 12 ? `through ${listed(names)}` : [...names, names[0]].join(' → ');
    inputs.fail(
      inputs.where(table.links, names.at(-1)!, names[0]),
      `The links form a cycle: ${path}. A stage cannot supply itself, so remove or reverse one of these links.`,
    );
  }
  if (labels.length > 1 && !inputs.has(table.links)) {
    inputs.warn(inputs.where(table.stages), 'There is no Links table, so each stage is planned on its own.');
  }
  return { links, order };
}
