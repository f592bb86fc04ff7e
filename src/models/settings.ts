import { SOLVER_NAMES } from '../optimize/solver.js';
import { amount, choice, fraction, text, whole, type Parameter } from '../tables/declare.js';
import { decimalMark, periodUnit, timesUnit, workdaysPerWeek } from '../tables/read/reader-settings.js';

export const modelName = text({
  name: 'Model',
  optional: true,
  help: 'Which model to run. It may be left out when the tables fit only one.',
});

export const formulation = choice(['corrected', 'published'], {
  name: 'Formulation',
  default: 'corrected',
  help: "published reproduces the paper, shortcuts included; corrected removes those that break a plan's promise.",
});

export const solverName = choice(SOLVER_NAMES, {
  name: 'Solver',
  default: 'highs',
  help: 'The solver of linear and mixed-integer programs. HiGHS is much the faster.',
});

export const gap = fraction({
  name: 'Gap',
  default: 0.0001,
  max: 0.99,
  help: 'A plan is called optimal once it is proven to be within this share of the best.',
});

export const timeLimit = amount({
  name: 'TimeLimit',
  default: 120,
  above: 0,
  unit: 'seconds',
  ownUnit: true,
  help: 'When time is up, the best plan so far is returned with its bound.',
});

/** How the tables are read. */
export const READING_SETTINGS: readonly Parameter[] = [periodUnit, timesUnit, workdaysPerWeek, decimalMark];

/** Every model takes these without declaring them. */
export const COMMON_SETTINGS: readonly Parameter[] = [
  modelName,
  formulation,
  solverName,
  gap,
  timeLimit,
  ...READING_SETTINGS,
];

/** These are not for the model to read, so they are never without effect. */
export const READ_LATER: readonly Parameter[] = [modelName, solverName, gap, timeLimit, decimalMark];

/** For the models that draw random numbers to declare. */
export const seed = whole({ name: 'Seed', optional: true, help: 'The same seed gives the same random draws.' });
