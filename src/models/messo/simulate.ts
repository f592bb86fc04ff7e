import { shaped } from '../../inventory/fit.js';
import { levelOf } from '../../inventory/normal.js';
import type { Best } from '../../optimize/incumbent.js';
import type { SimulatedStage } from '../../simulation/network.js';
import { totalCost } from '../../simulation/verify/report.js';
import type { Subject } from '../trials.js';
import type { Costing, Stock } from './evaluate.js';
import { flowsAmong, stockNames } from './flows.js';
import type { Outlet, Plan, Problem, Supplier } from './problem.js';
import { report } from './report.js';

/** The stocking points that a plan uses, with its sources fixed. A robust plan is tried in its likeliest scenario. */
export function subjectOf(problem: Problem, best: Best<Plan, Costing>): Subject {
  const { scenarios, robust } = problem;
  const { stocks } = best.evaluation;
  const scenario = [...scenarios.keys()].reduce((likeliest, at) =>
    scenarios[at].probability > scenarios[likeliest].probability ? at : likeliest,
  );
  const used = stocks.filter(({ share }) => share > 0);
  const names = stockNames(problem, used);
  const stages = used.map(({ level, point, inboundTime, serviceTime, held }, at): SimulatedStage => {
    const outlet = level === 'DC' ? (point as Outlet) : undefined;
    const demand = outlet && { mean: outlet.mean, deviation: outlet.deviations[scenario] };
    return {
      name: names[at],
      time: point.time,
      inboundTime,
      serviceTime: outlet?.promise ?? serviceTime,
      safetyStock: held[scenario],
      demand: demand?.mean ? shaped(problem.shape, { ...demand, mean: demand.mean }) : demand,
      target: { measure: 'cycle', level: levelOf(point.safetyFactor) },
      holdingCost: point.holdingCost,
      freedom: {
        mostStock: Infinity,
        leastInbound: level === 'Supplier' ? (point as Supplier).inboundTime : 0,
        leastQuote: outlet?.promise ?? 0,
        mostQuote: outlet?.promise ?? Infinity,
        isBound: !!outlet,
      },
    };
  });
  return {
    network: { stages, links: flowsAmong(problem, used) },
    notes:
      robust === 'off'
        ? []
        : [`The simulation uses the demand and stock of the likeliest scenario, ${scenarios[scenario].name}.`],
    restocked(figures) {
      const byStock = new Map(used.map((stock, at) => [stock, figures[at]]));
      const restocked = (stock: Stock): Stock => {
        if (!byStock.has(stock)) return stock;
        const { inboundTime, serviceTime, netLeadTime, safetyStock, cost } = byStock.get(stock)!;
        return { ...stock, inboundTime, serviceTime, netLeadTime, needed: [safetyStock], held: [safetyStock], cost };
      };
      const evaluation = { ...best.evaluation, objective: totalCost(figures), stocks: stocks.map(restocked) };
      return {
        objective: evaluation.objective,
        report: () => report({ ...problem, published: false }, { ...best, evaluation }),
      };
    },
  };
}
