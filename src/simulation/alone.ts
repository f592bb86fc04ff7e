import type { ShapedDemand, Times } from '../inventory/demand.js';
import { foreseenOf, Need, UNFORESEEN } from './needs.js';
import type { Point } from './part.js';

const PHASES = 12;
const POSITIONS = 64;
const NONE: Times = [[1, 0]];

const evenly = (count: number, value: (share: number) => number): Times =>
  Array.from({ length: count }, (_, at) => [1 / count, value((at + 0.5) / count)]);

/** The need of a stage without links, by calculation. Undefined where it has to be simulated. */
export function aloneNeed(
  point: Pick<Point, 'own' | 'time' | 'timeSD' | 'batches' | 'reviewPeriod' | 'orderQuantity' | 'grain'>,
  window: number,
): Need | undefined {
  const { own, batches, reviewPeriod = 0, orderQuantity: lot = 0, grain } = point;
  if (!own || own.mean === 0) return new Need(UNFORESEEN, NONE, {});
  if (!batches) return new Need(foreseenOf(point, window, NONE, 0), NONE, {});
  if (!lot)
    return new Need(
      foreseenOf(
        point,
        window,
        evenly(PHASES, (share) => share * reviewPeriod),
        reviewPeriod,
      ),
      NONE,
      {},
    );
  if (reviewPeriod || own.shape === 'history' || (grain > 0 && !Number.isInteger(lot))) return undefined;
  // Over time its position is anywhere from the reorder point to a lot above.
  const ahead =
    grain > 0
      ? evenly(Math.min(lot, 4 * POSITIONS), (share) => -Math.floor(share * lot))
      : evenly(POSITIONS, (share) => -share * lot);
  return new Need(foreseenOf(point, window, NONE, 0), ahead, { cycle: undershoot(own, lot) });
}

/**
 * How far below the reorder point the order that triggers a lot leaves the stock. An order of size j does so by u with
 * a chance in proportion to the rate of such orders, for each j from u to u + lot. That rate falls as 1/j, times an
 * exponential, in gamma and in negative binomial demand.
 */
function undershoot({ shape, mean, deviation }: ShapedDemand, lot: number): Times {
  const scale = deviation ** 2 / mean;
  if (shape === 'normal' || deviation === 0) return NONE;
  if (shape === 'poisson' || (shape !== 'gamma' && scale <= 1)) return [[1, 1]];
  const isWhole = shape !== 'gamma' && scale < 100;
  const [width, decay] = isWhole ? [1, -Math.log(1 - 1 / scale)] : [scale / 40, 1 / scale];
  const sizes = Array.from({ length: Math.ceil(12 / (decay * width)) + 1 }, (_, at) => (at + 1) * width);
  const beyond = new Float64Array(sizes.length + 1);
  for (let at = sizes.length - 1; at >= 0; at--) beyond[at] = beyond[at + 1] + Math.exp(-decay * sizes[at]) / sizes[at];
  const weights = sizes.map((_, at) => beyond[at] - (beyond[at + Math.max(1, Math.round(lot / width))] ?? 0));
  const total = weights.reduce((sum, weight) => sum + weight);
  return sizes.map((size, at) => [weights[at] / total, isWhole ? size : size - width / 2]);
}
