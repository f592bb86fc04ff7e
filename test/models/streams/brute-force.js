import { Random } from '../../../src/inventory/random.js';

/** Parts in an order that puts inputs first. The last ones feed nothing and have one or two customers. */
export function randomCase(seed, { feeders, shared, limits }) {
  const random = new Random(seed);
  const sometimes = (chance, value) => (limits && random.uniform() < chance ? value : null);
  const rows = [];
  const inputsOf = new Map();
  const free = [];
  const add = (part, customer, scale) => {
    const max = sometimes(0.3, random.integer(70, 99) / 100);
    rows.push({
      part,
      customer,
      performance: random.pick([0, 1, ...Array(12).fill(random.integer(30, 99) / 100)]),
      quantity: random.pick([0, ...Array(12).fill(random.integer(1, 20))]),
      shortage: random.integer(0, 20 * scale),
      overage: random.integer(1, 40 * scale),
      min: sometimes(0.4, random.integer(40, 100 * (max ?? 1)) / 100),
      max,
      wait: sometimes(0.3, random.integer(1, 10)),
    });
  };
  for (let at = 0; at < feeders + 2; at++) {
    const part = `P${at}`;
    const wanted = at < feeders ? random.integer(0, 2) : random.integer(2, 3);
    const inputs = random.shuffled(free).slice(0, wanted);
    if (!shared) for (const input of inputs) free.splice(free.indexOf(input), 1);
    inputsOf.set(part, inputs);
    if (at < feeders) {
      add(part, null, 1);
      free.push(part);
    }
    if (at >= feeders) add(part, 'ASSY', 5);
    if (random.uniform() < 0.3) add(part, 'AFM', 5);
  }
  const tables = {
    Parts: [
      'Part Customer Performance Quantity ShortageCost OverageCost MinAvailability MaxAvailability WaitingTime'.split(
        ' ',
      ),
      ...random.shuffled(rows.map(Object.values)),
    ],
    Bom: [['Part', 'Input'], ...[...inputsOf].flatMap(([part, inputs]) => inputs.map((input) => [part, input]))],
    Settings: [
      ['Setting', 'Value'],
      ['Model', 'streams'],
      ['WeeklyDemand', 1],
    ],
  };
  return { rows, inputsOf, tables };
}

/** Tries `steps` + 1 stocks for each part that feeds others, and the least and the most for each customer's row. */
export function bruteForce({ rows, inputsOf }, steps) {
  const availability = new Map();
  const from = (at) => {
    if (at === rows.length) return 0;
    const { part, customer, performance, quantity, shortage, overage, min, max, wait } = rows[at];
    const base = inputsOf.get(part).reduce((product, input) => product * availability.get(input), performance);
    const least = quantity && Math.max(0, (min ?? 0) - base) * quantity;
    const most = Math.min(wait ?? Infinity, Math.max(0, (max ?? 1) - base) * quantity);
    if (least > most + 1e-9) return Infinity;
    const reached = (stock) => base + (quantity && stock / quantity);
    const cost = (stock) => shortage * quantity * (1 - reached(stock)) + overage * stock;
    if (customer) return Math.min(cost(least), cost(most)) + from(at + 1);
    let best = Infinity;
    for (let step = 0; step <= steps; step++) {
      const stock = least + ((most - least) * step) / steps;
      availability.set(part, reached(stock));
      best = Math.min(best, cost(stock) + from(at + 1));
    }
    return best;
  };
  return from(0);
}
