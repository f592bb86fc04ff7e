import type { Parameter } from './declare.js';
import type { Inputs } from './inputs.js';
import { RANK } from './read/layer.js';

/** Whether a table gives a value for these labels. A setting or a one-cell name is one value for all, and does not. */
export function hasOwnValue(inputs: Inputs, parameter: Parameter, ...labels: readonly string[]): boolean {
  return inputs.rank(parameter, ...labels) > RANK.cell;
}
