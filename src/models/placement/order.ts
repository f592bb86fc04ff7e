import type { Stage } from './problem.js';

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
