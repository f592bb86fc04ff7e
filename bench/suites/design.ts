import { design } from '../../src/models/design/index.js';
import { readProblem } from '../../src/solve/load.js';
import type { Overrides } from '../../src/solve/result.js';
import { percent } from '../../src/tables/words.js';
import { solveLinearised } from '../baseline/design.js';
import { appendixA, onMap, PAPER_SIZE, type Size } from '../generate/design.js';
import { gridsOf, measureSolve, type BenchCase, type Figures, type Suite, type Tables } from '../suite.js';

const SEEDS = Array.from({ length: 20 }, (_, at) => at + 1);
const THOUSAND: Size = { ...PAPER_SIZE, markets: 1000 };
/** The sizes at which the paper's model is tried, and the seconds that it gets. */
const COMPARED: readonly [Size, number][] = [
  [{ plants: 3, dcs: 5, markets: 10 }, 20],
  [{ plants: 5, dcs: 15, markets: 30 }, 30],
  [PAPER_SIZE, 60],
];

const sizeName = ({ plants, dcs, markets }: Size): string => `${plants} × ${dcs} × ${markets}`;
const seedName = (seed: number, size = PAPER_SIZE): string => `${sizeName(size)}, seed ${seed}`;
const baselineName = (size: Size): string => `${seedName(1, size)}, P1 on HiGHS`;

function timed(name: string, tables: () => Tables, seconds: number, settings: Overrides = {}): BenchCase {
  const quality = settings.Gap ? percent(Number(settings.Gap)) : 'proven';
  return { name, target: `${quality} in ${seconds} s`, run: () => measureSolve(gridsOf(tables()), settings, seconds) };
}

function comparison(size: Size, figures: ReadonlyMap<string, Figures>): string[] {
  const [own, paper] = [figures.get(seedName(1, size)), figures.get(baselineName(size))];
  if (!own || paper?.seconds === undefined) return [];
  const ratio = (Number(paper.seconds) / Number(own.seconds)).toFixed(0);
  const found =
    paper.objective === null
      ? 'found no design'
      : `its design costs ${percent(Math.max(0, Number(paper.objective) / Number(own.objective) - 1))} more`;
  return [`${sizeName(size)}: P1 on HiGHS ran ${ratio} times as long, and ${found}.`];
}

export default {
  cases: () => [
    ...SEEDS.map((seed) => timed(seedName(seed), () => appendixA(seed), 10)),
    timed(`${seedName(1)}, frontier`, () => appendixA(1), 10, { Goal: 'frontier' }),
    timed(`${seedName(1)}, expected frontier`, () => appendixA(1), 10, {
      Goal: 'frontier',
      Responsiveness: 'expected',
    }),
    timed(seedName(1, THOUSAND), () => appendixA(1, THOUSAND), 60, { Gap: 0.005 }),
    timed(`${seedName(1, THOUSAND)}, default gap`, () => appendixA(1, THOUSAND), 60),
    timed(`${seedName(1)}, map, frontier`, () => onMap(1), 10, { Goal: 'frontier' }),
    timed(`${seedName(1, THOUSAND)}, map, 8 days`, () => onMap(1, THOUSAND), 60, { MaxServiceTime: 8 }),
    ...COMPARED.flatMap(([size, seconds]): BenchCase[] => [
      ...(size === PAPER_SIZE ? [] : [timed(seedName(1, size), () => appendixA(1, size), 10)]),
      {
        name: baselineName(size),
        baseline: true,
        run: () => solveLinearised(readProblem(design, gridsOf(appendixA(1, size))), seconds),
      },
    ]),
  ],
  summarize(figures) {
    const times = SEEDS.flatMap((seed) => figures.get(seedName(seed))?.seconds ?? []).map(Number);
    const slowest =
      times.length > 0 ? [`The slowest of ${times.length} seeds took ${Math.max(...times).toFixed(2)} s.`] : [];
    return [...slowest, ...COMPARED.flatMap(([size]) => comparison(size, figures))];
  },
} satisfies Suite;
