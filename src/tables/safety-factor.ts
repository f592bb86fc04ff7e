import { normalQuantile } from '../inventory/normal.js';
import { amount, level, type Dimension, type List, type Parameter } from './declare.js';
import { CALLED } from './headers/other-names.js';
import type { Inputs } from './inputs.js';

/** The two ways to state one service target. */
export interface ServiceTarget {
  readonly factor: Parameter<number | undefined>;
  readonly level: Parameter<number | undefined>;
}

/** A factor rounded to two decimals, as 1.96 for 97.5%, still agrees with its level. */
const ROUNDING = 0.006;

/**
 * Declares `SafetyFactor` and `ServiceLevel`. A `prefix` tells several targets of one model apart:
 * `DcSafetyFactor` is then the column `SafetyFactor` of its list.
 */
export function serviceTarget(
  scope: { list?: List; index?: readonly Dimension[]; prefix?: string; symbol?: string } = {},
): ServiceTarget {
  const { list, index, prefix = '', symbol } = scope;
  const serviceLevel = level({
    name: `${prefix}ServiceLevel`,
    column: 'ServiceLevel',
    ...CALLED.serviceLevel,
    list,
    index,
    optional: true,
    help: 'Chance of no stock-out in a cycle, such as 97.5%. It stands in for the safety factor.',
  });
  return {
    factor: amount({
      name: symbol ?? `${prefix}SafetyFactor`,
      aliases: symbol ? [`${prefix}SafetyFactor`] : [],
      column: 'SafetyFactor',
      list,
      index,
      ...CALLED.safetyFactor,
      yieldsTo: [serviceLevel],
      max: 10,
      optional: true,
      help: 'Standard deviations of demand that the stock covers: 1.96 gives 97.5% service.',
    }),
    level: serviceLevel,
  };
}

/** The safety factor from whichever of the two is given more specifically, or undefined if neither is. */
export function findSafetyFactor(inputs: Inputs, target: ServiceTarget, ...labels: string[]): number | undefined {
  const lead = inputs.rank(target.factor, ...labels) - inputs.rank(target.level, ...labels);
  if (lead > 0) return inputs.get(target.factor, ...labels);
  const service = inputs.get(target.level, ...labels);
  if (service === undefined) return undefined;
  const implied = normalQuantile(service);
  if (lead < 0) return implied;
  const factor = inputs.get(target.factor, ...labels)!;
  if (Math.abs(implied - factor) > ROUNDING) {
    inputs.fail(
      inputs.where(target.level, ...labels),
      `This service level means a safety factor of ${implied.toFixed(2)}, but ${factor} is also given. Clear one of them.`,
    );
  }
  return factor;
}

/** As `findSafetyFactor`, but reports an error if neither is given. */
export function needSafetyFactor(inputs: Inputs, target: ServiceTarget, ...labels: string[]): number {
  const factor = findSafetyFactor(inputs, target, ...labels);
  if (factor !== undefined) return factor;
  const given = [target.level, target.factor].find((parameter) => inputs.has(parameter));
  const subject = given && labels.length > 0 ? ` for ${labels.join(', ')}` : '';
  inputs.fail(
    given ? inputs.where(given, ...labels) : { table: 'Settings', cell: null },
    `No service target is given${subject}. Add ServiceLevel (such as 97.5%) or SafetyFactor (such as 1.96) to Settings.`,
  );
  return NaN;
}
