import { plan } from '../../src/models/plan/index.js';
import { gridOf, type Grid } from '../../src/tables/grid.js';
import { generatePlan } from '../generate/plan.js';
import { gridsOf, measureSolve, type BenchCase, type Figures, type Suite } from '../suite.js';

const LARGE = { Product: 10, Component: 30, Supplier: 5, Plant: 3, DC: 8, Period: 12 };
const FORMULATIONS = ['corrected', 'published'];
const MOST_KILOBYTES = 2 ** 20;

const thesis = (): Grid[] => plan.example().map(({ name, rows }) => gridOf(name, rows));

async function tradeoffs(Formulation: string): Promise<Figures> {
  const parts: Figures[] = [];
  for (const Goal of ['frontier', 'cost-first', 'time-first']) {
    parts.push(await measureSolve(thesis(), { Formulation, Goal, Gap: 0.001 }, 120));
  }
  const seconds = parts.reduce((sum, part) => sum + Number(part.seconds), 0);
  const status = parts.find((part) => part.status !== 'optimal')?.status ?? 'optimal';
  return { status, seconds, met: status === 'optimal' && seconds <= 120 };
}

async function large(Formulation: string, seed: number): Promise<Figures> {
  const figures = await measureSolve(gridsOf(generatePlan(LARGE, seed)), { Formulation, Gap: 0.02 }, 120);
  return { ...figures, met: figures.met && process.resourceUsage().maxRSS <= MOST_KILOBYTES };
}

export default {
  cases: () =>
    FORMULATIONS.flatMap((Formulation): BenchCase[] => [
      ...['cost', 'time'].map((Goal) => ({
        name: `thesis, ${Formulation}, ${Goal}`,
        target: '0.1% in 20 s',
        run: () => measureSolve(thesis(), { Formulation, Goal, Gap: 0.001 }, 20),
      })),
      {
        name: `thesis, ${Formulation}, frontier and both Chebyshev plans`,
        target: '0.1% in 120 s',
        run: () => tradeoffs(Formulation),
      },
      ...[1, 2].map((seed) => ({
        name: `10 products, 12 periods, ${Formulation}, seed ${seed}`,
        target: '2% in 120 s and 1 GB',
        run: () => large(Formulation, seed),
      })),
    ]),
} satisfies Suite;
