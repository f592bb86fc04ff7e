import { arcOf, type Arc, type TimeGraph } from './graph.js';

/**
 * A smaller graph with the same optimum. Afterwards every time within a node's range is part of some valid plan.
 * Each rule is written for a node's inputs, and reaches its outputs through the mirror image of the graph.
 */
export function reduce(original: TimeGraph): TimeGraph {
  const backwards = mergeByInputs(raiseLowerLimits(mirror(raiseLowerLimits(original))));
  const forwards = dropNeedlessWaits(mergeByInputs(mirror(backwards)));
  return mirror(dropNeedlessWaits(mirror(forwards)));
}

/** The same problem with time running backwards: x becomes −x. */
function mirror(graph: TimeGraph): TimeGraph {
  const last = graph.lower.length - 1;
  const negate = (value: number): number => -value;
  return {
    ...graph,
    lower: graph.upper.map(negate).reverse(),
    upper: graph.lower.map(negate).reverse(),
    arcs: graph.arcs.map((arc) => arcOf(last - arc.to, last - arc.from, arc)),
    quoteNode: graph.quoteNode.map((node) => last - node),
    quoteOffset: graph.quoteOffset.map(negate),
  };
}

function inputsOf({ lower, arcs }: TimeGraph): Arc[][] {
  const inputs = Array.from(lower, (): Arc[] => []);
  for (const arc of arcs) inputs[arc.to].push(arc);
  return inputs;
}

function raiseLowerLimits(graph: TimeGraph): TimeGraph {
  const lower = graph.lower.slice();
  inputsOf(graph).forEach((arcs, node) => {
    for (const { from, time, cap } of arcs) lower[node] = Math.max(lower[node], lower[from] + time - cap);
    // The limits are known to hold together, so any excess is rounding.
    lower[node] = Math.min(lower[node], graph.upper[node]);
  });
  return { ...graph, lower };
}

/** No time gains by being later than its inputs could ever be. */
function dropNeedlessWaits(graph: TimeGraph): TimeGraph {
  const { lower, tolerance } = graph;
  const upper = graph.upper.slice();
  inputsOf(graph).forEach((arcs, node) => {
    const latest = arcs.reduce((most, { from, time }) => Math.max(most, upper[from] + time), lower[node]);
    upper[node] = Math.min(upper[node], latest);
  });
  return {
    ...graph,
    upper,
    arcs: graph.arcs.filter(({ from, to, time }) => upper[from] + time > lower[to] + tolerance),
  };
}

/**
 * A node that only order constraints push up is best left at the latest of its inputs. So it follows a lone input,
 * and it equals any other such node with the same inputs and the same lower limit.
 */
function mergeByInputs(graph: TimeGraph): TimeGraph {
  const { tolerance } = graph;
  const [lower, upper, arcs]: [number[], number[], Arc[]] = [[], [], []];
  const nodeOf = new Int32Array(graph.lower.length);
  const offsetOf = new Float64Array(graph.lower.length);
  const twins = new Map<string, { node: number; first: number }>();

  inputsOf(graph).forEach((original, old) => {
    const [least, most] = [graph.lower[old], graph.upper[old]];
    const inputs = withoutRepeats(
      original
        .map((arc) => arcOf(nodeOf[arc.from], lower.length, arc, offsetOf[arc.from]))
        .filter(({ from, time }) => upper[from] + time > least + tolerance),
    );
    if (inputs.length > 0 && most > least && inputs.every(({ curve }) => !curve)) {
      const first = inputs[0].time;
      const implied = inputs.some(({ from, time }) => lower[from] + time >= least - tolerance);
      const key = `${implied || least - first}|${inputs.map(({ from, time }) => `${from}:${time - first}`).join()}`;
      const twin = implied && inputs.length === 1 ? { node: inputs[0].from, first: 0 } : twins.get(key);
      if (twin) {
        nodeOf[old] = twin.node;
        offsetOf[old] = first - twin.first;
        upper[twin.node] = Math.max(lower[twin.node], Math.min(upper[twin.node], most - offsetOf[old]));
        return;
      }
      twins.set(key, { node: lower.length, first });
    }
    nodeOf[old] = lower.length;
    lower.push(least);
    upper.push(inputs.length === 0 ? least : most);
    for (const arc of inputs) arcs.push(arc);
  });

  return {
    ...graph,
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    arcs,
    quoteNode: graph.quoteNode.map((node) => nodeOf[node]),
    quoteOffset: graph.quoteOffset.map((offset, stage) => offset + offsetOf[graph.quoteNode[stage]]),
  };
}

/** Sorted by origin, with only the strictest order constraint from each. */
function withoutRepeats(arcs: Arc[]): Arc[] {
  if (arcs.length < 2) return arcs;
  arcs.sort((one, other) => one.from - other.from || other.time - one.time);
  let constrained = -1;
  return arcs.filter(({ from, curve }) => {
    if (curve) return true;
    const isRepeat = from === constrained;
    constrained = from;
    return !isRepeat;
  });
}
