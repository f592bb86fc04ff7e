import type { Result } from '../src/solve/result.js';
import type { Grid } from '../src/tables/grid.js';
import { solve } from '../taskpane/worker/client.js';

/** Finished solves that are kept, for cells that ask for another table of the same plan later. */
const MOST_KEPT = 8;
/** Excel cancels a cell and calls it again on many a recalculation that changes nothing. */
const GRACE_MS = 500;

interface SharedSolve {
  readonly result: Promise<Result>;
  readonly stopper: AbortController;
  cells: number;
  isDone: boolean;
}

/** By their whole input, so that no two inputs can be mistaken for each other. The least recently used is first. */
const solves = new Map<string, SharedSolve>();

function start(key: string, model: string, grids: Grid[]): SharedSolve {
  const stopper = new AbortController();
  const shared = {
    result: solve(grids, { settings: { Model: model }, signal: stopper.signal }),
    stopper,
    cells: 0,
    isDone: false,
  };
  shared.result.then(
    () => {
      shared.isDone = true;
      const done = [...solves].filter(([, { isDone }]) => isDone);
      for (const [old] of done.slice(0, -MOST_KEPT)) solves.delete(old);
    },
    () => solves.delete(key),
  );
  return shared;
}

/** One solve for all the cells with these inputs. It is stopped when the last of them has been cancelled. */
export function solveOnce(model: string, grids: Grid[], signal: AbortSignal): Promise<Result> {
  signal.throwIfAborted();
  const key = JSON.stringify([model, grids.toSorted((one, other) => one.name.localeCompare(other.name))]);
  const shared = solves.get(key) ?? start(key, model, grids);
  solves.delete(key);
  solves.set(key, shared);
  shared.cells++;
  const leave = (): void => {
    if (--shared.cells > 0 || shared.isDone) return;
    solves.delete(key);
    shared.stopper.abort();
  };
  signal.addEventListener('abort', () => setTimeout(leave, GRACE_MS));
  return shared.result;
}
