import { isInWholeUnits, type Shape } from '../src/inventory/demand.js';
import { shaped } from '../src/inventory/fit.js';
import { aloneNeed } from '../src/simulation/alone.js';
import type { Measure } from '../src/simulation/needs.js';
import { invalid } from './errors.js';

interface Given {
  readonly shape?: Shape;
  readonly demandSD: number;
  readonly netLeadTime: number;
  readonly demandMean?: number;
  readonly timeSD?: number;
  readonly orderQuantity?: number;
}

interface ShapedStock {
  baseStockFor(measure: Measure, level: number): number;
  safetyStockFor(measure: Measure, level: number): number;
  service(measure: Measure, safetyStock: number): number;
}

/** One stock, as `Service=verified` works it out. Undefined for normal demand, which has its textbook formulas. */
export function shapedStock({
  shape,
  demandSD,
  netLeadTime,
  demandMean,
  timeSD,
  orderQuantity,
}: Given): ShapedStock | undefined {
  if (!shape || shape === 'normal') return undefined;
  if (!demandMean) throw invalid(`The shape ${shape} needs a demandMean above 0.`);
  const own = shaped(shape, { mean: demandMean, deviation: demandSD });
  const isWhole = isInWholeUnits(own);
  const need = aloneNeed(
    { own, time: netLeadTime, timeSD, orderQuantity, batches: !!orderQuantity, grain: Number(isWhole) },
    netLeadTime,
  );
  if (!need) throw invalid(`${shape} demand comes in whole units, so give a whole orderQuantity.`);
  const usual = demandMean * netLeadTime;
  return {
    baseStockFor: (measure, level) => need.stockFor(measure, level, isWhole),
    safetyStockFor: (measure, level) => need.stockFor(measure, level, isWhole) - usual,
    service: (measure, safetyStock) => need.service(measure, usual + safetyStock),
  };
}
