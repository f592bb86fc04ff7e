/** Differences this small, relative to the objective, are floating-point rounding. */
export const ROUNDING = 1e-9;

/** How far a plan may be from the best, as a share of its cost. Infinity without a plan or a bound. */
export function relativeGap(objective: number, bound: number): number {
  if (!Number.isFinite(objective) || Number.isNaN(bound)) return Infinity;
  const gap = objective <= bound ? 0 : (objective - bound) / Math.abs(objective);
  return gap <= ROUNDING ? 0 : gap;
}

/** Whether the bound shows the objective to be within `gap` of the best. */
export function isProven(objective: number, bound: number, gap: number): boolean {
  return relativeGap(objective, bound) <= gap;
}
