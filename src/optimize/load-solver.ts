import type { Solver, SolverName } from './solver.js';

const loaded = new Map<SolverName, Promise<Solver>>();

/** Loads a solver's wasm on first use, each as its own chunk, and keeps it for later solves. */
export function loadSolver(name: SolverName): Promise<Solver> {
  let solver = loaded.get(name);
  if (!solver) {
    solver =
      name === 'highs'
        ? import('./highs.js').then(({ loadHighs }) => loadHighs())
        : import('./glpk.js').then(({ loadGlpk }) => loadGlpk());
    loaded.set(name, solver);
  }
  return solver;
}

/** A wasm abort kills its instance, so after a failure the next solve loads a new one. */
export function discardSolvers(): void {
  loaded.clear();
}
