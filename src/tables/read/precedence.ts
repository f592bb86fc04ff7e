import type { Parameter } from '../declare.js';
import type { Labels } from './labels.js';
import { hasValues, RANK, type Layer } from './layer.js';
import type { Reading } from './reading.js';

/** A layer as one parameter sees it. */
export interface Source {
  readonly layer: Layer;
  /** The position of the given index's entry in the layer, if it has one. */
  locate(labels: readonly string[]): number | undefined;
}

/** The layers that count for a parameter, most specific first. Warns of a value for all that has no effect. */
export function sourcesInForce(parameter: Parameter, { layers: all, findings, labels }: Reading): Source[] {
  const layers = (all.get(parameter) ?? []).toSorted((a, b) => b.rank - a.rank);
  const tables = layers.filter((layer) => layer.keys.dimensions.length > 0);
  const single = layers.filter((layer) => layer.keys.dimensions.length === 0 && hasValues(layer));
  const overrides = single.filter((layer) => layer.rank > RANK.setting && layer.rank <= RANK.override);
  // Where a blank says that something does not exist, no setting may fill it.
  const exclusive = parameter.blankMeans !== undefined && tables.length > 0;
  const covering = exclusive
    ? tables[0]
    : tables.find(({ values }) => values.length > 0 && !values.includes(undefined));
  if (covering) {
    const message = `The one value set for ${parameter.name} does not replace those in ${covering.place().table}.`;
    for (const layer of exclusive ? single : overrides) findings.warn(layer.place(), message);
  }
  // An override stands for the planner's latest word, so it also beats a one-cell name.
  const inForce = exclusive ? tables : layers.filter((layer) => overrides.length === 0 || layer.rank !== RANK.cell);
  return inForce.map((layer) => sourceOf(layer, parameter, labels));
}

function sourceOf(layer: Layer, { index }: Parameter, known: Labels): Source {
  const positions = layer.keys.dimensions.map((dimension) => index.indexOf(dimension));
  if (positions.includes(-1)) {
    // A table by item gives the value of each stage of that item.
    const [part] = layer.keys.dimensions;
    const at = index.findIndex(({ parts }) => parts?.includes(part));
    return { layer, locate: (labels) => layer.keys.find([known.partsOf(index[at]).partOf(labels[at], part)]) };
  }
  const inOrder = positions.length === index.length && positions.every((position, at) => position === at);
  if (positions.length === 0) return { layer, locate: () => 0 };
  return {
    layer,
    locate: (labels) => layer.keys.find(inOrder ? labels : positions.map((position) => labels[position])),
  };
}
