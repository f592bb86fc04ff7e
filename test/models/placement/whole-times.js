import { plus, sum, times } from '../../../src/optimize/expression.js';
import { loadSolver } from '../../../src/optimize/load-solver.js';
import { Program } from '../../../src/optimize/program.js';
import { solveOnce } from '../../../src/optimize/solver.js';
import { describeStages } from './brute-force.js';

/** The optimum of a case in whole periods without limits on stock, from a binary for each stage's net lead time. */
export async function optimumInWholeTimes(problem) {
  const program = new Program();
  const [quotes, longest] = [[], []];
  for (const { stock, holding, time, inbound, inputs, latest } of describeStages(problem)) {
    const most = time + Math.max(inbound, ...inputs.map(([from, transport]) => longest[from] + transport));
    const nets = Array.from({ length: most + 1 }, (_, net) => program.binary(holding * stock(net)));
    const [wait, quote] = [program.variable({ lower: inbound }), program.variable({ upper: latest })];
    for (const [from, transport] of inputs) program.atLeast(wait, plus(quotes[from], transport));
    program.equal(nets, 1);
    program.equal(
      plus(wait, time),
      plus(
        quote,
        sum(nets, (chosen, net) => times(net, chosen)),
      ),
    );
    quotes.push(quote);
    longest.push(most);
  }
  return solveOnce(await loadSolver('highs'), program).objective;
}
