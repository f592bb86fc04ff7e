import { check, solve } from '../../src/solve/solve.js';
import { toJson } from '../../src/solve/result.js';
import { gridOf } from '../../src/tables/grid.js';
import assert from 'node:assert/strict';

/** Tables are `{ Name: rows }`, each starting with its header row. */
export const gridsOf = (tables) => Object.entries(tables).map(([name, rows]) => gridOf(name, rows));

/** A model's example as tables that a test may change. */
export const exampleOf = (model) =>
  Object.fromEntries(model.example().map(({ name, rows }) => [name, rows.map((row) => [...row])]));

/** Solves as the command line would, and returns its JSON. */
export const solveTables = async (tables, settings = {}, options = {}) =>
  toJson(await solve(gridsOf(tables), { settings, ...options }));

export const checkTables = (tables, settings = {}) => check(gridsOf(tables), settings);

export function assertNear(actual, expected, tolerance = 1e-6, context = '') {
  const near = typeof actual === 'number' && Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
  assert.ok(near, `${context} expected ${expected}, got ${actual}`.trim());
}

/** Asserts that some error points at the cell and says what the pattern asks. */
export function assertError({ errors }, cell, pattern) {
  const found = errors.some((error) => error.cell === cell && pattern.test(error.message));
  assert.ok(found, `no error at ${cell} matching ${pattern} among ${JSON.stringify(errors, null, 1)}`);
}
