import type { List, Parameter } from '../../tables/declare.js';
import type { Inputs } from '../../tables/inputs.js';
import { listed } from '../../tables/words.js';
import type { Stage } from './problem.js';

/** One warning for all the stages that it concerns, placed at the first. */
export function warnAbout(
  inputs: Inputs,
  table: List | Parameter,
  labels: readonly string[],
  message: (names: string) => string,
): void {
  if (labels.length > 0) inputs.warn(inputs.where(table, labels[0]), message(listed(labels, 'and', 5)));
}

type Test = (stage: Stage, at: number) => boolean;

/** As `warnAbout`, for the stages that pass a test. */
export function warnAboutStages(
  inputs: Inputs,
  stages: readonly Stage[],
): (at: Parameter, test: Test, message: (names: string) => string) => void {
  return (at, test, message) =>
    warnAbout(
      inputs,
      at,
      stages.filter(test).map(({ label }) => label),
      message,
    );
}
