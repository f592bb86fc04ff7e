import { evaluate } from '../../src/models/design/evaluate.js';
import { promiseTo, type Design, type Problem } from '../../src/models/design/problem.js';
import { minus, plus, sum, times, type Expression, type Variable } from '../../src/optimize/expression.js';
import { relativeGap } from '../../src/optimize/gap.js';
import { loadSolver } from '../../src/optimize/load-solver.js';
import { Program } from '../../src/optimize/program.js';
import { solveOnce } from '../../src/optimize/solver.js';
import type { Figures } from '../suite.js';

const PIECES = 8;

/**
 * You and Grossmann's linearised model (P1), with piecewise square roots, given straight to HiGHS. The pieces lie
 * below the roots, so its bound is valid; its design is recosted with the true roots.
 */
export async function solveLinearised(problem: Problem, seconds: number): Promise<Figures> {
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const { program, designOf } = linearised(problem);
  const solver = await loadSolver('highs');
  const { status, values, bound } = solveOnce(solver, program, { gap: 1e-4, seconds: seconds - elapsed() });
  const costed = values.length > 0 ? evaluate(problem, designOf(values)) : undefined;
  const objective = costed?.violations.length === 0 ? costed.objective : null;
  const gap = objective === null ? Infinity : relativeGap(objective, bound);
  return { 'solver status': status, objective, gap: gap === Infinity ? null : gap, seconds: elapsed() };
}

function linearised(problem: Problem): { program: Program; designOf(values: Float64Array): Design } {
  const { plants, markets, daysPerYear: year } = problem;
  const program = new Program();
  const into = markets.map((): { dc: number; serves: Variable; arrival: Expression; latest: number }[] => []);

  const dcs = problem.dcs.map((dc, at) => {
    const open = program.binary(dc.fixedCost);
    const supplies = Array.from(dc.inbound, ([plant, { time, cost }]) => ({
      plant,
      leadTime: plants[plant].serviceTime + time,
      unitCost: year * (cost + dc.pipelineCost * time),
      chosen: program.binary(),
    }));
    // (36.1), (36.2)
    const longest = supplies.reduce((most, { leadTime }) => Math.max(most, leadTime), 0);
    const [quote, netLeadTime] = [program.variable({ upper: longest }), program.variable({ upper: longest })];
    // (12), (15)
    program.equal(
      sum(supplies, ({ chosen }) => chosen),
      open,
    );
    program.atLeast(
      netLeadTime,
      minus(
        sum(supplies, ({ leadTime, chosen }) => times(leadTime, chosen)),
        quote,
      ),
    );

    const pooled: Expression[] = [];
    let allVariance = 0;
    for (const [to, { time, cost }] of dc.outbound) {
      const { mean, deviation, pipelineCost } = markets[to];
      const serves = program.binary(year * mean * (dc.variableCost + cost + pipelineCost * time));
      // (14)
      program.atMost(serves, open);
      for (const { chosen, unitCost } of supplies) {
        // (23)–(25)
        const both = program.variable({ cost: unitCost * mean });
        program.atMost(both, chosen);
        program.atMost(both, serves);
        program.atLeast(both, plus(chosen, serves, -1));
      }
      // (26)–(31)
      const ifServed = (amount: Variable): Variable => {
        const [served, unserved] = [program.variable(), program.variable()];
        program.equal(plus(served, unserved), amount);
        program.atMost(served, times(longest, serves));
        program.atMost(unserved, times(longest, minus(1, serves)));
        return served;
      };
      into[to].push({ dc: at, serves, arrival: plus(ifServed(quote), times(time, serves)), latest: longest + time });
      pooled.push(times(deviation ** 2, ifServed(netLeadTime)));
      allVariance += deviation ** 2;
    }
    // (32), (36.6)
    program.equal(withRootCost(program, year * dc.holdingCost * dc.safetyFactor, allVariance * longest), pooled);
    return { supplies, quote };
  });

  markets.forEach((market, at) => {
    const promise = promiseTo(market, problem);
    const longest = into[at].reduce((most, { latest }) => Math.max(most, latest - promise), 0);
    const netLeadTime = withRootCost(
      program,
      year * market.holdingCost * market.safetyFactor * market.deviation,
      longest,
    );
    // (13), (22)
    program.equal(
      sum(into[at], ({ serves }) => serves),
      1,
    );
    program.atLeast(
      netLeadTime,
      minus(
        sum(into[at], ({ arrival }) => arrival),
        promise,
      ),
    );
  });

  const designOf = (values: Float64Array): Design => ({
    dcs: dcs.map(({ supplies, quote }, at) => {
      const plant = supplies.find(({ chosen }) => values[chosen.index] > 0.5)?.plant;
      const { safetyFactor } = problem.dcs[at];
      return plant === undefined ? undefined : { plant, serviceTime: Math.max(0, values[quote.index]), safetyFactor };
    }),
    servedBy: into.map((lanes) => lanes.findLast(({ serves }) => values[serves.index] > 0.5)?.dc ?? -1),
  });
  return { program, designOf };
}

/** An amount up to `most` that costs `rate` times its root, in pieces of equal rise that fill in order. */
function withRootCost(program: Program, rate: number, most: number): Expression {
  const fills = Array.from({ length: PIECES }, () =>
    program.variable({ upper: 1, cost: (rate * Math.sqrt(most)) / PIECES }),
  );
  for (let piece = 1; piece < PIECES; piece++) {
    const reached = program.binary();
    program.atMost(fills[piece], reached);
    program.atMost(reached, fills[piece - 1]);
  }
  return sum(fills, (fill, piece) => times((most * (2 * piece + 1)) / PIECES ** 2, fill));
}
