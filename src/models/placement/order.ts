import type { Link, Stage } from './problem.js';

/** Stages with suppliers first. Those on a loop, or fed by one, are left out. */
export function supplyOrder(inputs: readonly (readonly Link[])[]): number[] {
  const customers = inputs.map((): number[] => []);
  inputs.forEach((links, stage) => links.forEach(({ from }) => customers[from].push(stage)));
  const waiting = inputs.map((links) => links.length);
  const order = [...inputs.keys()].filter((stage) => waiting[stage] === 0);
  for (const stage of order) {
    for (const customer of customers[stage]) if (--waiting[customer] === 0) order.push(customer);
  }
  return order;
}

/** Loops that share no stage, among those that `supplyOrder` left out, each in the direction of supply. */
export function findLoops(inputs: readonly (readonly Link[])[], order: readonly number[]): number[][] {
  const ordered = new Set(order);
  const visited = new Set(order);
  const loops: number[][] = [];
  for (const start of inputs.keys()) {
    const walk: number[] = [];
    let stage = start;
    while (!visited.has(stage)) {
      visited.add(stage);
      walk.push(stage);
      stage = inputs[stage].find(({ from }) => !ordered.has(from))!.from;
    }
    if (walk.includes(stage)) loops.push(walk.slice(walk.indexOf(stage)).reverse());
  }
  return loops;
}

/** What each stage would quote if none held stock. No stage gains by quoting more. */
export function latestQuotes(stages: readonly Stage[], order: readonly number[]): Float64Array {
  const latest = new Float64Array(stages.length);
  for (const at of order) {
    const { inputs, time, inboundTime, fixedServiceTime = 0 } = stages[at];
    const arrival = inputs.reduce((wait, link) => Math.max(wait, latest[link.from] + link.time), inboundTime);
    latest[at] = Math.max(arrival + time, fixedServiceTime);
  }
  return latest;
}
