import { inverseNormalLoss, normalLoss, normalTail } from './normal.js';

/** The deviation of demand over a net lead time that may itself vary: √(τσ² + μ²·timeSD²). */
export function leadTimeDemandSD(demandSD: number, netLeadTime: number, demandMean = 0, timeSD = 0): number {
  return Math.sqrt(netLeadTime * demandSD ** 2 + (demandMean * timeSD) ** 2);
}

/** Alfaify (3.13), with an optional variable time. `safetyStock(1.96, 10, 4)` is 39.2. */
export function safetyStock(factor: number, demandSD: number, netLeadTime: number, demandMean = 0, timeSD = 0): number {
  return factor * leadTimeDemandSD(demandSD, netLeadTime, demandMean, timeSD);
}

/** The share of demand met from stock: 1 − σ·L(stock / σ) / Q, where σ is the deviation over the lead time. */
export function fillRate(stock: number, leadTimeSD: number, orderQuantity: number): number {
  const shortage = leadTimeSD === 0 ? Math.max(0, -stock) : leadTimeSD * normalLoss(stock / leadTimeSD);
  return Math.max(0, 1 - shortage / orderQuantity);
}

/** The least safety stock, never below 0, whose `fillRate` reaches the target. It is not concave in the time. */
export function safetyStockForFillRate(target: number, leadTimeSD: number, orderQuantity: number): number {
  if (leadTimeSD === 0) return 0;
  return leadTimeSD * Math.max(0, inverseNormalLoss(((1 - target) * orderQuantity) / leadTimeSD));
}

/** τ = SI + T − S. A stage that quotes more than it needs has nothing to cover. */
export function netLeadTime(inboundTime: number, time: number, serviceTime: number): number {
  return Math.max(0, inboundTime + time - serviceTime);
}

/** The chance that demand over the lead time exceeds its mean by more than the safety stock. */
export function stockOutChance(stock: number, leadTimeSD: number): number {
  return leadTimeSD === 0 ? Number(stock < 0) : normalTail(stock / leadTimeSD);
}
