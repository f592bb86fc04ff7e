import { normalCdf, normalQuantile } from './normal.js';

/** Above this shape the cube root of a gamma variable is normal to six digits (Wilson and Hilferty). */
const NEARLY_NORMAL = 10_000;

/** Stirling's series, after shifting the argument up to where that is exact to rounding. */
export function logGamma(x: number): number {
  let shift = 1;
  for (; x < 12; x++) shift *= x;
  const square = 1 / (x * x);
  const series = (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square * (1 / 1680 - square / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(shift);
}

/** P(X ≤ x) for a gamma variable of scale 1. `gammaCdf(1, 1)` is 0.6321. */
export function gammaCdf(shape: number, x: number, logOfGamma = logGamma(shape)): number {
  if (x <= 0 || x === Infinity) return Number(x > 0);
  if (shape > NEARLY_NORMAL) return normalCdf((Math.cbrt(x / shape) - 1 + 1 / (9 * shape)) * 3 * Math.sqrt(shape));
  const front = Math.exp(shape * Math.log(x) - x - logOfGamma);
  if (x < shape + 1) {
    let sum = 1 / shape;
    for (let term = sum, next = shape + 1; term > 1e-14 * sum; next++) sum += term *= x / next;
    return front * sum;
  }
  // Legendre's continued fraction, by Lentz's method.
  let [base, above] = [x + 1 - shape, 1e300];
  let below = 1 / base;
  let fraction = below;
  for (let depth = 1, change = 0; Math.abs(change - 1) > 1e-14 && depth < 5000; depth++) {
    const part = depth * (shape - depth);
    base += 2;
    below = 1 / (base + part * below);
    above = base + part / above;
    fraction *= change = above * below;
  }
  return 1 - front * fraction;
}

/** By Newton's method on the logarithm, which copes with the tiny quantiles of a small shape. */
export function gammaQuantile(shape: number, probability: number): number {
  if (probability <= 0) return 0;
  const cube = shape * (1 - 1 / (9 * shape) + normalQuantile(probability) / (3 * Math.sqrt(shape))) ** 3;
  if (shape > NEARLY_NORMAL) return cube;
  const logOfGamma = logGamma(shape);
  const nearZero = (Math.log(probability * shape) + logOfGamma) / shape;
  if (nearZero < -30) return Math.exp(nearZero);
  let log = Math.max(nearZero, cube > 0 ? Math.log(cube) : -Infinity);
  for (let step = 0; step < 60; step++) {
    const x = Math.exp(log);
    const move = (probability - gammaCdf(shape, x, logOfGamma)) / Math.exp(shape * log - x - logOfGamma);
    log += Math.max(-1, Math.min(1, move));
    if (!(Math.abs(move) > 1e-7)) break;
  }
  return Math.exp(log);
}
