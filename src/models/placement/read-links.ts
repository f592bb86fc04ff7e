import type { Inputs } from '../../tables/inputs.js';
import { listed, percent } from '../../tables/words.js';
import { findLoops, supplyOrder } from './order.js';
import type { Link } from './problem.js';
import * as table from './tables.js';

/** Three shares of 33% or 33.3% still make up one item. */
const SHARE_ROUNDING = 0.0101;

/** Each stage's inputs, and the stages in supply order. The order is short of stages if there is a loop. */
export function readLinks(inputs: Inputs, labels: readonly string[]): { links: Link[][]; order: number[] } {
  const position = new Map(labels.map((label, at) => [label, at]));
  const links = labels.map((): Link[] => []);
  const shared = new Map<string, { total: number; source: string }>();
  for (const [source, customer] of inputs.rows(table.links)) {
    const [from, to] = [position.get(source), position.get(customer)];
    if (from === undefined || to === undefined) continue;
    const share = inputs.get(table.share, source, customer);
    const quantity = share * inputs.get(table.quantity, source, customer);
    if (share < 1) shared.set(customer, { total: share + (shared.get(customer)?.total ?? 0), source });
    if (quantity !== 0) links[to].push({ from, quantity, time: inputs.get(table.linkTime, source, customer) });
  }
  for (const [customer, { total, source }] of shared) {
    if (Math.abs(total - Math.round(total)) <= SHARE_ROUNDING) continue;
    inputs.warn(
      inputs.where(table.share, source, customer),
      `The split shares into ${customer} add up to ${percent(total)}. Each item's should add up to 100%; the rest is taken to come from outside the network, at no cost and with no wait.`,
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
