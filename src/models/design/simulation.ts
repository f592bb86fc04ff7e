import { normalCdf } from '../../inventory/normal.js';
import type { SimulatedLink, SimulatedNetwork, SimulatedStage } from '../../simulation/network.js';
import type { Point } from './point.js';
import { promiseTo } from './problem.js';

/** The open DCs and the markets. Plants are taken to keep their service times. */
export function simulatedNetwork({ problem, design, costed }: Point): SimulatedNetwork {
  const stages: SimulatedStage[] = [];
  const marketNames = new Set(problem.markets.map(({ name }) => name));
  const stageOf = costed.dcs.map((figures, at) => {
    if (!figures) return -1;
    const { name } = problem.dcs[at];
    const { inboundTime, time, serviceTime, safetyStock } = figures;
    const target = { measure: 'cycle', level: normalCdf(design.dcs[at]!.safetyFactor) } as const;
    const label = marketNames.has(name) ? `${name} (DC)` : name;
    return stages.push({ name: label, inboundTime, time, serviceTime, safetyStock, target }) - 1;
  });
  const links = problem.markets.map((market, at): SimulatedLink => {
    const { inboundTime, time, safetyStock } = costed.markets[at];
    const from = stageOf[design.servedBy[at]];
    const stage: SimulatedStage = {
      name: market.name,
      inboundTime,
      time,
      // An expected lead time promises no date, so there a market is on time when its DC ships from stock.
      serviceTime: problem.responsiveness === 'expected' ? time : promiseTo(market, problem),
      safetyStock: problem.marketsHoldStock ? safetyStock : null,
      demand: { mean: market.mean, deviation: market.deviation },
      target: problem.marketsHoldStock
        ? { measure: 'cycle', level: normalCdf(market.safetyFactor) }
        : stages[from].target,
    };
    return { from, to: stages.push(stage) - 1 };
  });
  return { stages, links };
}
