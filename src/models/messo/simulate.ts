import { normalCdf } from '../../inventory/normal.js';
import type { SimulatedStage } from '../../simulation/network.js';
import { simulate, type Simulation, type SimulationOptions } from '../../simulation/simulate.js';
import type { Costing } from './evaluate.js';
import { flowsAmong, stockNames } from './flows.js';
import type { Outlet, Problem } from './problem.js';

/** Tries the stocking points that a plan uses on random demand. A robust plan is tried in its likeliest scenario. */
export function simulatePlan(problem: Problem, { stocks }: Costing, options: SimulationOptions): Simulation {
  const { scenarios, robust } = problem;
  const scenario = [...scenarios.keys()].reduce((best, at) =>
    scenarios[at].probability > scenarios[best].probability ? at : best,
  );
  const used = stocks.filter(({ share }) => share > 0);
  const names = stockNames(problem, used);
  const stages = used.map(({ level, point, inboundTime, serviceTime, held }, at): SimulatedStage => {
    const outlet = level === 'DC' ? (point as Outlet) : undefined;
    return {
      name: names[at],
      time: point.time,
      inboundTime,
      serviceTime: outlet?.promise ?? serviceTime,
      safetyStock: held[scenario],
      demand: outlet && { mean: outlet.mean, deviation: outlet.deviations[scenario] },
      target: { measure: 'cycle', level: normalCdf(point.safetyFactor) },
    };
  });
  const simulation = simulate({ stages, links: flowsAmong(problem, used) }, options);
  if (robust === 'off' || simulation.tables.length === 0) return simulation;
  const note = `The simulation uses the demand and stock of the likeliest scenario, ${scenarios[scenario].name}.`;
  return { ...simulation, warnings: [note, ...simulation.warnings] };
}
