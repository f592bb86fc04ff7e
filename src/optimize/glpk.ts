import loadRuntime, { type GLPK, type LP } from 'glpk.js/node';
import type { Program } from './program.js';
import { costScale, solveTrivially, withoutValues, type Solution, type SolveOptions, type Solver } from './solver.js';

export async function loadGlpk(): Promise<Solver> {
  const log: Log = { listener: undefined };
  // glpk.js binds console.log as it loads, and has no other way to redirect its output.
  const print = console.log;
  console.log = (...parts: unknown[]): void => (log.listener ? log.listener(String(parts[0])) : print(...parts));
  const glpk = await loadRuntime().finally(() => (console.log = print));
  return {
    name: 'glpk',
    // glpk.js keeps nothing between solves.
    open: (program) => ({ solve: (options = {}) => solve(glpk, log, program, options), close: () => undefined }),
  };
}

/** glpk.js drops the return code, so why a solve ended can only be read from what GLPK prints. */
interface Log {
  listener: ((line: string) => void) | undefined;
}

function solve(glpk: GLPK, log: Log, program: Program, options: SolveOptions): Solution {
  const { gap = 0, seconds = Infinity, relax = false } = options;
  const trivial = solveTrivially(program);
  if (trivial) return trivial;
  if (seconds <= 0) return withoutValues('stopped');
  const mixed = !relax && program.integer.includes(true);
  const scale = costScale(program.cost);
  const lp = translate(glpk, program, scale, mixed);
  if (!lp) return withoutValues('infeasible');

  const seen = { infeasible: false, unbounded: false, withinGap: false };
  log.listener = (line) => {
    seen.infeasible ||= /HAS NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION/.test(line);
    seen.unbounded ||= /HAS UNBOUNDED|HAS NO DUAL FEASIBLE/.test(line);
    seen.withinGap ||= line.includes('RELATIVE MIP GAP TOLERANCE REACHED');
  };
  // glpk.js can start an integer solve only through the presolver.
  const settings = { msglev: glpk.GLP_MSG_ALL, presol: mixed, mipgap: gap, tmlim: Math.min(seconds, 2e6) };
  const { status, z, vars, dual } = glpk.solve(lp, settings).result;
  log.listener = undefined;

  if (status !== glpk.GLP_OPT && (status === glpk.GLP_NOFEAS || seen.infeasible)) return withoutValues('infeasible');
  if (status === glpk.GLP_UNBND || seen.unbounded) return withoutValues('unbounded');
  if (status !== glpk.GLP_OPT && status !== glpk.GLP_FEAS) return withoutValues('stopped');
  const objective = z / scale;
  const values = Float64Array.from(program.cost, (_, index) => vars[`x${index}`]);
  const exact = status === glpk.GLP_OPT;
  const bound = exact ? objective : seen.withinGap ? objective - gap * Math.abs(objective) : -Infinity;
  if (mixed) options.onSolution?.(values);
  if (mixed && Number.isFinite(bound)) options.onBound?.(bound);
  const duals = Float64Array.from(exact && dual ? program.rowLower : [], (_, row) => dual![`r${row}`] / scale);
  return { status: exact || seen.withinGap ? 'optimal' : 'feasible', objective, bound, values, duals };
}

/** Undefined if an integer variable's bounds hold no whole number. */
function translate(glpk: GLPK, program: Program, scale: number, mixed: boolean): LP | undefined {
  const range = (lb: number, ub: number): { type: number; lb: number; ub: number } => {
    if (lb === -Infinity)
      return ub === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub };
    if (ub === Infinity) return { type: glpk.GLP_LO, lb, ub: 0 };
    return { type: lb === ub ? glpk.GLP_FX : glpk.GLP_DB, lb, ub };
  };
  const names = program.cost.map((_, index) => `x${index}`);
  const bounds = [{ name: 'one', ...range(1, 1) }];
  for (const [index, name] of names.entries()) {
    const whole = mixed && program.integer[index];
    const lower = whole ? Math.ceil(program.lower[index] - 1e-9) : program.lower[index];
    const upper = whole ? Math.floor(program.upper[index] + 1e-9) : program.upper[index];
    if (lower > upper) return undefined;
    bounds.push({ name, ...range(lower, upper) });
  }
  const subjectTo: LP['subjectTo'] = program.rowLower.map((lower, row) => ({
    name: `r${row}`,
    vars: [],
    bnds: range(lower, program.rowUpper[row]),
  }));
  program.entryValue.forEach((coef, entry) => {
    subjectTo[program.entryRow[entry]].vars.push({ name: names[program.entryColumn[entry]], coef });
  });
  // The constant rides on a fixed column so that it counts in the relative gap.
  const vars = [{ name: 'one', coef: program.constant * scale }];
  names.forEach((name, index) => vars.push({ name, coef: program.cost[index] * scale }));
  return {
    name: 'program',
    objective: { direction: glpk.GLP_MIN, name: 'cost', vars },
    subjectTo,
    bounds,
    generals: mixed ? names.filter((_, index) => program.integer[index]) : [],
  };
}
