import { normalCdf } from '../../inventory/normal.js';
import type { SimulatedNetwork, SimulatedStage } from '../../simulation/network.js';
import type { Checked } from './evaluate.js';
import { orderSize } from './network.js';
import type { Network } from './problem.js';

/** A plan as the simulator takes it. */
export function simulatedNetwork({ stages, exposures, correlations }: Network, checked: Checked): SimulatedNetwork {
  return {
    stages: stages.map((stage, at): SimulatedStage => {
      const { label, time, timeSD, reviewPeriod, demand, fillRate } = stage;
      const { inboundTime, serviceTime, netLeadTime, stock } = checked.stages[at];
      const holdsStock = netLeadTime > 0 || stock > 0;
      const target: SimulatedStage['target'] =
        fillRate === undefined
          ? { measure: 'cycle', level: normalCdf(exposures[at].factor) }
          : { measure: 'fill rate', level: fillRate };
      return {
        name: label,
        time: time - reviewPeriod,
        timeSD,
        reviewPeriod,
        orderQuantity: fillRate === undefined ? undefined : orderSize(stage, exposures[at]),
        inboundTime,
        serviceTime,
        safetyStock: holdsStock ? stock : null,
        demand,
        target: holdsStock || demand ? target : undefined,
      };
    }),
    links: stages.flatMap(({ inputs }, to) =>
      inputs.map(({ from, quantity, share, item, time }) => ({
        from,
        to,
        quantity: quantity / share,
        share,
        item,
        time,
      })),
    ),
    correlations: correlations.map(({ first, second, value }) => ({ first, second, correlation: value })),
  };
}
