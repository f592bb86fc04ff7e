import type { Inputs } from '../../tables/inputs.js';
import { percent } from '../../tables/words.js';
import { warnAbout } from './notes.js';
import type { Link } from './problem.js';
import * as table from './tables.js';

/** `HoldingCost`, else `HoldingRate` × (own added cost + Σ quantity × each input's cumulative cost). */
export function readHoldingCosts(
  inputs: Inputs,
  labels: readonly string[],
  links: readonly (readonly Link[])[],
  order: readonly number[],
): number[] {
  const added = labels.map((label) => inputs.get(table.addedCost, label));
  const given = labels.map((label) => inputs.get(table.holdingCost, label));
  const isDerived = labels.map((label, at) => given[at] === undefined && inputs.get(table.stock, label) !== 'never');
  if (!inputs.has(table.addedCost) && !inputs.has(table.holdingCost) && isDerived.includes(true)) {
    inputs.fail(inputs.where(table.stages), 'Stages has no costs. Add a HoldingCost or an AddedCost column.');
    return labels.map(() => NaN);
  }

  const cumulative = labels.map(() => 0);
  for (const at of order) {
    cumulative[at] = links[at].reduce((cost, link) => cost + link.quantity * cumulative[link.from], added[at] ?? 0);
  }
  const counts = [...isDerived];
  for (const at of order.toReversed()) if (counts[at]) for (const { from } of links[at]) counts[from] = true;
  warnAbout(
    inputs,
    table.addedCost,
    labels.filter((_, at) => counts[at] && !isDerived[at] && added[at] === undefined),
    (names) => `AddedCost is blank at ${names}, which adds nothing to the cost of the stages supplied. Enter it, or 0.`,
  );
  checkRate(
    inputs,
    labels.filter((_, at) => isDerived[at] && added[at] !== undefined),
  );

  return labels.map((label, at) => {
    if (isDerived[at] && added[at] === undefined) {
      const column = inputs.has(table.addedCost) ? table.addedCost : table.holdingCost;
      inputs.fail(inputs.where(column, label), `${label} has no cost. Enter its AddedCost (0 if none) or HoldingCost.`);
    }
    return given[at] ?? (inputs.get(table.holdingRate, label) ?? 0) * cumulative[at];
  });
}

function checkRate(inputs: Inputs, users: readonly string[]): void {
  const without = users.find((label) => inputs.get(table.holdingRate, label) === undefined);
  const high = users.find((label) => inputs.get(table.holdingRate, label)! > 1);
  if (without !== undefined) {
    inputs.fail(
      inputs.has(table.holdingRate) ? inputs.where(table.holdingRate, without) : { table: 'Settings', cell: null },
      `${without} has an AddedCost but no HoldingRate. Add HoldingRate (such as 25%) to Settings, or give its HoldingCost.`,
    );
  } else if (high !== undefined) {
    const rate = inputs.get(table.holdingRate, high)!;
    inputs.warn(
      inputs.where(table.holdingRate, high),
      `HoldingRate is read as ${percent(rate)} of an item's cost. If you meant ${percent(rate / 100)}, enter that.`,
    );
  } else if (users.length === 0 && inputs.has(table.holdingRate) && !inputs.failed) {
    inputs.warn(inputs.where(table.holdingRate), 'HoldingRate has no effect, because every stage has a HoldingCost.');
  }
}
