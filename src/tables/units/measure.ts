import type { Parameter } from '../declare.js';
import { takeUnits, tokensOf, type Stated } from './stated.js';
import type { TimeUnit } from './time.js';

/** How a parameter's values change with the units that they are given in. */
export interface Measure {
  /** A length of time, or so much per time. Left out where time does not enter. */
  readonly kind?: 'time' | 'rate';
  /** The unit of time that the model works in. Left out, it is the model's period. */
  readonly fixed?: TimeUnit;
  readonly isMoney: boolean;
  /** Money per time, or a share of it. */
  readonly isCharge: boolean;
  /** It is so much for each piece, and may be given for 100 of them. */
  readonly isPerPiece: boolean;
}

const measures = new WeakMap<Parameter, Measure>();

/** Read from the declared unit, such as `money a unit and day`. */
export function measureOf(parameter: Parameter): Measure {
  if (!measures.has(parameter)) measures.set(parameter, declared(parameter.measuredAs ?? parameter.unit ?? ''));
  return measures.get(parameter)!;
}

function declared(unit: string): Measure {
  const { time, per } = takeUnits(tokensOf(unit), false).stated;
  const isRate = !!per || /(per|and) (period|time unit)/.test(unit);
  const isMoney = /^(money|cost)\b/.test(unit);
  return {
    kind: isRate ? 'rate' : time || /^(periods|time units)$/.test(unit) ? 'time' : undefined,
    fixed: per ?? time,
    isMoney,
    isCharge: isRate && (isMoney || unit.startsWith('share')),
    isPerPiece: /\b(per|a) (unit|piece)\b/.test(unit),
  };
}

/** The unit of time that a statement gives a measure. `Demand (week)` means per week. */
export function timeUnitFor({ kind }: Measure, { time, per }: Stated): TimeUnit | undefined {
  return kind === 'rate' ? (per ?? time) : kind === 'time' ? time : undefined;
}

/** Whether a parameter's values could be in these units. */
export function couldBeIn(parameter: Parameter, { time, per, currency, lot, percent }: Stated): boolean {
  const { kind, isMoney, isPerPiece } = measureOf(parameter);
  const isShare = parameter.type.kind === 'fraction' || parameter.type.kind === 'level';
  const timeFits = kind === 'time' ? !per : kind === 'rate' || parameter.series ? !(time && per) : !time && !per;
  return timeFits && (!currency || isMoney) && (!lot || isPerPiece) && (!percent || isShare);
}
