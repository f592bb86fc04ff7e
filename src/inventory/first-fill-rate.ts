/**
 * The share of a period's requirement that was on hand without touching safety stock, once past requirements
 * were served (Amirjabbari and Bhuiyan, table 1). `firstFillRate(1100, 700, 560, 300)` is 0.1786.
 * With no safety stock it is the rate as usually reported. A period that requires nothing is filled: 1.
 */
export function firstFillRate(stock: number, requiredPast: number, requiredCurrent: number, safetyStock = 0): number {
  if (requiredCurrent === 0) return 1;
  const safetyStockOnHand = Math.max(0, Math.min(stock - requiredPast, safetyStock));
  const onTime = Math.max(0, Math.min(stock - requiredPast - safetyStockOnHand, requiredCurrent));
  return onTime / requiredCurrent;
}
