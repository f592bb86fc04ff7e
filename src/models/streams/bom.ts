import type { Inputs } from '../../tables/inputs.js';
import { listed } from '../../tables/words.js';
import { bom } from './tables.js';

/** Each part's inputs, with every part after its inputs. Parts on or above a cycle are left out. */
export function readBom(inputs: Inputs, parts: readonly string[], feeding: ReadonlySet<string>): Map<string, string[]> {
  const madeFrom = new Map(parts.map((part) => [part, [] as string[]]));
  const usedIn = new Map(parts.map((part) => [part, [] as string[]]));
  for (const [part, input] of inputs.rows(bom)) {
    if (!feeding.has(input)) {
      const fix = `Add a row for ${input} to Parts with the customer left blank.`;
      inputs.fail(inputs.where(bom, part, input), `${input} feeds ${part}, but all its rows name a customer. ${fix}`);
    } else if (madeFrom.has(part)) {
      madeFrom.get(part)!.push(input);
      usedIn.get(input)!.push(part);
    }
  }

  const waitingFor = new Map(parts.map((part) => [part, madeFrom.get(part)!.length]));
  const order = parts.filter((part) => waitingFor.get(part) === 0);
  for (const done of order) {
    waitingFor.delete(done);
    for (const user of usedIn.get(done)!) {
      waitingFor.set(user, waitingFor.get(user)! - 1);
      if (waitingFor.get(user) === 0) order.push(user);
    }
  }
  reportCycles(inputs, madeFrom, new Set(waitingFor.keys()));
  return new Map(order.map((part) => [part, madeFrom.get(part)!]));
}

/** Every stuck part has a stuck input, so following those inputs must come round. */
function reportCycles(inputs: Inputs, madeFrom: ReadonlyMap<string, string[]>, stuck: ReadonlySet<string>): void {
  const seen = new Set<string>();
  for (let part of stuck) {
    const path: string[] = [];
    for (; !seen.has(part); part = madeFrom.get(part)!.find((input) => stuck.has(input))!) {
      seen.add(part);
      path.push(part);
    }
    if (!path.includes(part)) continue;
    const cycle = path.slice(path.indexOf(part));
    const through = cycle.length > 1 ? `, through ${listed(cycle.slice(1))}` : '';
    inputs.fail(
      inputs.where(bom, cycle.at(-1)!, part),
      `The bill of materials has a cycle: ${part} is made from itself${through}. Delete this row or another on the cycle.`,
    );
  }
}
