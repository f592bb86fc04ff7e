import type { Dimension, List, Parameter } from './declare.js';
import type { Place } from './diagnostics.js';

/**
 * A model's view of the tables, checked against its declarations. Labels passed in must be ones that
 * `labels`, `rows` or `entries` gave out, in the order of the index.
 *
 * A faulty cell has already been reported and reads as NaN (or as the default, if it is no number), so that a
 * model can go on and report its own faults in the same pass. Nothing is solved once there is an error.
 */
export interface Inputs {
  /** Every label of a dimension, spelt as in the table that defines it. */
  labels(dimension: Dimension): readonly string[];
  /** The keys of a list's rows, in the planner's order. Empty if the list is absent. */
  rows(list: List): readonly (readonly string[])[];
  /** The full indices at which a cell holds a value. Use it to walk a sparse table. */
  entries(parameter: Parameter): readonly (readonly string[])[];
  /** The most specific cell, else the setting, else the default. A blank that is needed is reported. */
  get<T>(parameter: Parameter<T>, ...labels: readonly string[]): T;
  /** The one value given for every index, else the default, whatever the cells hold. */
  setting<T>(parameter: Parameter<T>): T | undefined;
  /** Whether the list exists, or the parameter has a value anywhere. */
  has(table: List | Parameter): boolean;
  /** Whether some table gives the parameter by this dimension. */
  variesBy(parameter: Parameter, dimension: Dimension): boolean;
  /** How specific the value is: 0 not given, 1 `Settings`, 2 an override, above that a cell. */
  rank(parameter: Parameter, ...labels: readonly string[]): number;
  /** The cell that holds a value or a list's row, else the nearest place to put it. */
  where(table: List | Parameter, ...labels: readonly string[]): Place;
  /** Reports an error. The message says what is wrong and how to fix it; the place is added to it. */
  fail(place: Place, message: string): void;
  warn(place: Place, message: string): void;
  /** Whether any error has been reported. Use it to skip checks that would only repeat one. */
  readonly failed: boolean;
}
