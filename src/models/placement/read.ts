import { simulatePeriods } from '../../simulation/simulate.js';
import type { Inputs } from '../../tables/inputs.js';
import { findSafetyFactor, needSafetyFactor } from '../../tables/safety-factor.js';
import { count } from '../../tables/words.js';
import { seed } from '../settings.js';
import { checkStages } from './check-stages.js';
import { networkOf, withPromisedService, withPromisedTime } from './network.js';
import type { Demand, Problem, Stage } from './problem.js';
import { readCorrelations } from './read-correlations.js';
import { readHoldingCosts } from './read-costs.js';
import { readDemands } from './read-demand.js';
import { readLinks } from './read-links.js';
import * as table from './tables.js';

const MOST_STAGES = 200_000;

export function read(inputs: Inputs): Problem {
  let labels = inputs.labels(table.stage);
  if (labels.length > MOST_STAGES) {
    inputs.fail(
      inputs.where(table.stages),
      `There are ${count(labels.length, 'stage')}, and the limit is ${count(MOST_STAGES, 'stage')}. Solve unconnected products in separate workbooks.`,
    );
    labels = [];
  }
  const { links, order } = readLinks(inputs, labels);
  const holdingCosts = readHoldingCosts(inputs, labels, links, order);
  const demands = readDemands(inputs, labels);
  const correlations = readCorrelations(inputs, labels, demands);
  const [promisedTime, promisedService] = [inputs.get(table.promisedTime), inputs.get(table.promisedService)];

  const stages = labels.map((label, at) => {
    let stage: Stage = {
      label,
      inputs: links[at],
      holdingCost: holdingCosts[at],
      demand: demands[at],
      ...readTimes(inputs, label, demands[at]),
      ...readTarget(inputs, label, demands[at] !== undefined && promisedService === undefined),
      ...readStock(inputs, label),
    };
    if (promisedTime !== undefined) stage = withPromisedTime(stage, promisedTime);
    return promisedService === undefined ? stage : withPromisedService(stage, promisedService);
  });
  const network = networkOf(stages, order, order.length < stages.length ? [] : correlations);
  if (order.length === stages.length) checkStages(inputs, network);
  const periods = inputs.get(simulatePeriods);
  return {
    network,
    goal: inputs.get(table.goal),
    simulation: periods ? { periods, seed: inputs.get(seed) } : undefined,
    where: (parameter, stage) =>
      parameter === table.maxServiceTime && promisedTime !== undefined && stage.demand
        ? inputs.where(table.promisedTime)
        : inputs.where(parameter, stage.label),
  };
}

type Times = Pick<Stage, 'time' | 'reviewPeriod' | 'timeSD' | 'inboundTime' | 'maxServiceTime' | 'fixedServiceTime'>;

function readTimes(inputs: Inputs, label: string, demand: Demand | undefined): Times {
  const reviewPeriod = inputs.get(table.reviewPeriod, label);
  const fixedServiceTime = inputs.get(table.fixedServiceTime, label);
  const usualLimit = demand && fixedServiceTime === undefined ? 0 : Infinity;
  return {
    time: inputs.get(table.time, label) + reviewPeriod,
    reviewPeriod,
    timeSD: inputs.get(table.timeVariability) ? inputs.get(table.timeSD, label) : 0,
    inboundTime: inputs.get(table.inboundTime, label),
    maxServiceTime: inputs.get(table.maxServiceTime, label) ?? usualLimit,
    fixedServiceTime,
  };
}

function readTarget(
  inputs: Inputs,
  label: string,
  needed: boolean,
): Pick<Stage, 'factor' | 'fillRate' | 'orderQuantity'> {
  const levelRank = Math.max(inputs.rank(table.target.level, label), inputs.rank(table.target.factor, label));
  const fillRate = inputs.rank(table.fillRate, label) >= levelRank ? inputs.get(table.fillRate, label) : undefined;
  const find = needed && fillRate === undefined ? needSafetyFactor : findSafetyFactor;
  return { factor: find(inputs, table.target, label), fillRate, orderQuantity: inputs.get(table.orderQuantity, label) };
}

function readStock(inputs: Inputs, label: string): Pick<Stage, 'neverStocks' | 'maxStock' | 'currentStock'> {
  const neverStocks = inputs.get(table.stock, label) === 'never';
  return {
    neverStocks,
    maxStock: neverStocks ? 0 : (inputs.get(table.maxSafetyStock, label) ?? Infinity),
    currentStock: inputs.get(table.currentSafetyStock, label),
  };
}
