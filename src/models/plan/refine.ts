import type { Point } from './problem.js';
import type { Reading } from './reading.js';

/** The inbound grids with the times to add. Undefined if interpolating gains the solution nothing. */
export function finerGrids(reading: Reading): number[][] | undefined {
  const { grids, space } = reading.relaxation;
  const added = space.flows.problem.points.map((point) => timesToAdd(reading, point));
  return added.some((times) => times.length > 0) ? grids.map((grid, id) => [...grid, ...added[id]]) : undefined;
}

/** Only the times in use and those to add: below the root, small programs pay better than strong ones. */
export function leanGrids(reading: Reading): number[][] {
  return reading.relaxation.space.flows.problem.points.map((point) => [
    ...reading.mixtureAt(point).map(({ inbound }) => inbound),
    ...timesToAdd(reading, point),
  ]);
}

/** In each cell where the solution gains by interpolating, the time that it uses most. */
function timesToAdd(reading: Reading, point: Point): number[] {
  const grid = reading.relaxation.grids[point.id];
  const tolerance = 1000 * reading.relaxation.space.timeTolerance;
  const own = reading.mixtureAt(point);
  const times: number[] = [];
  for (let cell = 1; cell < grid.length; cell++) {
    const [from, to] = [grid[cell - 1], grid[cell]];
    const ramp = (time: number): number => Math.min(1, Math.max(0, (time - from) / (to - from)));
    const progress = reading.mean(point, ({ inbound }) => ramp(inbound));
    let best = { time: NaN, score: 1e-6 };
    const consider = (time: number, score: number): void => {
      if (time > from + tolerance && time < to - tolerance && score > best.score) best = { time, score };
    };
    for (const option of own) consider(option.inbound, reading.weightOf(option));
    for (const { source, time } of progress < 1 - 1e-6 ? point.feeds.flatMap(({ links }) => links) : []) {
      for (const option of reading.mixtureAt(source)) {
        const arrival = option.service + time;
        if (option.counts) consider(arrival, reading.weightOf(option) * ramp(arrival));
      }
    }
    if (!Number.isNaN(best.time)) times.push(best.time);
  }
  return times;
}
