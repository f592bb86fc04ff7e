import { generateReview } from '../generate/review.js';
import { gridsOf, measureSolve, type Suite } from '../suite.js';

const suite: Suite = {
  cases: () => [
    { name: '50,000 parts', target: '5 s', run: () => measureSolve(gridsOf(generateReview(50_000, 1)), {}, 5) },
  ],
};

export default suite;
