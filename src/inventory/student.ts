import { normalQuantile } from './normal.js';

/** Student's t: exact for 1 and 2 degrees of freedom, and beyond by Abramowitz and Stegun's 26.7.5. */
export function studentQuantile(probability: number, freedom: number): number {
  if (freedom <= 1) return Math.tan(Math.PI * (probability - 0.5));
  if (freedom <= 2) return (2 * probability - 1) / Math.sqrt(2 * probability * (1 - probability));
  const z = normalQuantile(probability);
  const square = z * z;
  const terms = [
    (square + 1) / 4,
    ((5 * square + 16) * square + 3) / 96,
    (((3 * square + 19) * square + 17) * square - 15) / 384,
    ((((79 * square + 776) * square + 1482) * square - 1920) * square - 945) / 92160,
  ];
  return z * terms.reduce((sum, term, at) => sum + term / freedom ** (at + 1), 1);
}
