import { baseOf, isList, isRequired, type Dimension, type List, type Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Inputs } from '../inputs.js';
import { quoted } from '../names.js';
import { listed } from '../words.js';
import { Keys, RANK, type Layer } from './layer.js';
import type { ListRows } from './list.js';
import type { Reading } from './reading.js';
import { SETTINGS } from './settings.js';

interface Source {
  readonly layer: Layer;
  /** The position of the given index's entry in the layer, if it has one. */
  locate(labels: readonly string[]): number | undefined;
}

/** The tables once they are read: looks values up through the layers, most specific first. */
export class TableInputs implements Inputs {
  private readonly sources = new Map<Parameter, Source[]>();
  private readonly labelLists = new Map<Dimension, readonly string[]>();
  private readonly listKeys = new Map<List, readonly (readonly string[])[]>();
  private readonly given = new Set<Parameter>();
  private readonly mislabelled = new Set<Parameter>();

  constructor(
    private readonly reading: Reading,
    private readonly lists: ReadonlyMap<List, ListRows>,
  ) {
    for (const [dimension, set] of reading.labels.sets) this.labelLists.set(dimension, set.finish(reading.findings));
    for (const [list, { keys }] of lists)
      this.listKeys.set(
        list,
        keys.rows.filter((labels) => this.isKnown(keys, labels)),
      );
    for (const parameter of reading.schema.parameters) {
      const layers = this.layersInForce(parameter);
      this.sources.set(
        parameter,
        layers.map((layer) => sourceOf(layer, parameter)),
      );
      if (layers.some(hasValues)) this.given.add(parameter);
      const hasStrays = ({ keys }: Layer): boolean => keys.rows.some((labels) => !this.isKnown(keys, labels));
      if (this.failed && layers.some(hasStrays)) this.mislabelled.add(parameter);
    }
  }

  get failed(): boolean {
    return this.reading.findings.errors.size > 0;
  }

  labels(dimension: Dimension): readonly string[] {
    return this.labelLists.get(baseOf(dimension)) ?? [];
  }

  rows(list: List): readonly (readonly string[])[] {
    return this.listKeys.get(list) ?? [];
  }

  entries(parameter: Parameter): readonly (readonly string[])[] {
    const found = new Keys(parameter.index);
    for (const { layer } of this.sourcesOf(parameter)) {
      const { dimensions, rows } = layer.keys;
      rows.forEach((labels, position) => {
        if (layer.values[position] === undefined || !this.isKnown(layer.keys, labels)) return;
        const choices = parameter.index.map((key) =>
          dimensions.includes(key) ? [labels[dimensions.indexOf(key)]] : this.labels(key),
        );
        const full = choices.reduce<string[][]>(
          (heads, options) => heads.flatMap((head) => options.map((label) => [...head, label])),
          [[]],
        );
        for (const index of full) if (found.find(index) === undefined) found.add(index);
      });
    }
    return found.rows;
  }

  get<T>(parameter: Parameter<T>, ...labels: readonly string[]): T {
    if (labels.length !== parameter.index.length)
      throw new TypeError(`${parameter.name} takes ${parameter.index.length} labels.`);
    const value = this.resolve(parameter, this.sourcesOf(parameter), labels);
    if (value !== undefined || !isRequired(parameter) || parameter.blankMeans) return value as T;
    this.reportMissing(parameter, labels);
    return standIn(parameter);
  }

  setting<T>(parameter: Parameter<T>): T | undefined {
    return this.resolve(
      parameter,
      this.sourcesOf(parameter).filter(({ layer }) => layer.keys.dimensions.length === 0),
      [],
    );
  }

  has(table: List | Parameter): boolean {
    return isList(table) ? this.rows(table).length > 0 : this.given.has(table);
  }

  variesBy(parameter: Parameter, dimension: Dimension): boolean {
    return this.sourcesOf(parameter).some(({ layer }) => layer.keys.dimensions.includes(dimension) && hasValues(layer));
  }

  rank(parameter: Parameter, ...labels: readonly string[]): number {
    const source = this.sourcesOf(parameter).find(
      ({ layer, locate }) => layer.values[locate(labels) ?? -1] !== undefined,
    );
    return source?.layer.rank ?? 0;
  }

  where(table: List | Parameter, ...labels: readonly string[]): Place {
    if (isList(table)) {
      const rows = this.lists.get(table);
      return rows?.place(rows.keys.find(labels)) ?? { table: table.name, cell: null };
    }
    const located = this.sourcesOf(table).map(({ layer, locate }) => ({ layer, position: locate(labels) }));
    const best =
      located.find(({ layer, position }) => layer.values[position ?? -1] !== undefined) ??
      located.find(({ position }) => position !== undefined) ??
      located[0];
    if (best) return best.layer.place(best.position);
    if (table.list)
      return this.where(table.list, ...table.list.keys.map((key) => labels[table.index.indexOf(key)] ?? ''));
    return { table: table.index.length > 0 ? table.name : SETTINGS, cell: null };
  }

  fail(place: Place, message: string): void {
    this.reading.findings.fail(place, message);
  }

  warn(place: Place, message: string): void {
    this.reading.findings.warn(place, message);
  }

  /** Says that a parameter is needed: at one index or, if it is given nowhere, once for all. */
  reportMissing(parameter: Parameter, labels?: readonly string[]): void {
    const { name, list, index, help, aliases = [] } = parameter;
    const header = list ? (parameter.column ?? name) : name;
    const hasCell = labels && this.sourcesOf(parameter).some(({ locate }) => locate(labels) !== undefined);
    // The value is most likely there, under the label that has already been reported.
    if (labels && !hasCell && this.mislabelled.has(parameter)) return;
    if (labels && (hasCell || this.has(parameter))) {
      const place = this.where(parameter, ...labels);
      const subject = labels.length > 0 ? ` for ${quoted(labels.filter(Boolean).join(', '))}` : '';
      const fix = hasCell ? 'Type it in' : 'Add it to this table';
      const shared = index.length > 0 ? `, or give one ${name} for all in Settings` : '';
      this.fail(place, `${header} has no value${subject}. ${fix}${shared}. A blank is never read as 0.`);
      return;
    }
    const fix = list
      ? `Add a column ${header} to ${list.name}, or one value for all to Settings.`
      : index.length === 0
        ? `Add a row ${name} to Settings.`
        : `Add a named range, table or sheet called ${listed([name, ...aliases.slice(0, 1)], 'or')}, by ${listed(index.map((key) => key.name))}${parameter.defines ? '' : ', or one value for all to Settings'}.`;
    this.fail(list ? this.where(list) : this.where(parameter), `${header} is missing. ${help} ${fix}`);
  }

  private resolve<T>(parameter: Parameter<T>, sources: readonly Source[], labels: readonly string[]): T | undefined {
    let winner: { layer: Layer; position: number } | undefined;
    for (const { layer, locate } of sources) {
      if (winner && layer.rank < winner.layer.rank) break;
      const position = locate(labels);
      const value = position === undefined ? undefined : layer.values[position];
      if (value === undefined) continue;
      if (value === null) return standIn(parameter);
      const first = winner?.layer.values[winner.position];
      if (!winner) winner = { layer, position: position! };
      else if (value !== first) {
        const other = winner.layer.place(winner.position);
        this.fail(
          layer.place(position),
          `${parameter.name} is ${value} here but ${first} at ${other.cell ?? other.table}. Clear one of them.`,
        );
      }
    }
    return winner ? (winner.layer.values[winner.position] as T) : parameter.default;
  }

  private sourcesOf(parameter: Parameter): Source[] {
    const sources = this.sources.get(parameter);
    if (!sources) throw new TypeError(`${parameter.name} is not among the model's parameters.`);
    return sources;
  }

  private isKnown({ dimensions }: Keys, labels: readonly string[]): boolean {
    return labels.every((label, at) => this.reading.labels.of(dimensions[at]).accepts(label));
  }

  private layersInForce(parameter: Parameter): Layer[] {
    const layers = this.reading.layers.get(parameter) ?? [];
    const tables = layers.filter((layer) => layer.keys.dimensions.length > 0);
    const single = layers.filter((layer) => !tables.includes(layer) && hasValues(layer));
    const overrides = single.filter((layer) => layer.rank > RANK.setting && layer.rank <= RANK.override);
    // Where a blank says that something does not exist, no setting may fill it.
    const exclusive = parameter.blankMeans !== undefined && tables.length > 0;
    const covering = tables.find(
      (layer) => exclusive || (layer.values.length > 0 && !layer.values.includes(undefined)),
    );
    for (const layer of covering ? (exclusive ? single : overrides) : []) {
      this.warn(
        layer.place(),
        `The one value set for ${parameter.name} does not replace those in ${covering!.place().table}.`,
      );
    }
    if (exclusive) return tables;
    // An override stands for the planner's latest word, so it also beats a one-cell name.
    return overrides.length > 0 ? layers.filter((layer) => layer.rank !== RANK.cell) : layers;
  }
}

function hasValues(layer: Layer): boolean {
  return layer.values.some((value) => value !== undefined);
}

function sourceOf(layer: Layer, { index }: Parameter): Source {
  const positions = layer.keys.dimensions.map((dimension) => index.indexOf(dimension));
  const inOrder = positions.length === index.length && positions.every((position, at) => position === at);
  if (positions.length === 0) return { layer, locate: () => 0 };
  return {
    layer,
    locate: (labels) => layer.keys.find(inOrder ? labels : positions.map((position) => labels[position])),
  };
}

/** What a faulty or missing value reads as, so that the model can go on to find other faults. */
function standIn<T>({ type, default: usual }: Parameter<T>): T {
  if (type.kind === 'choice') return usual ?? (type.options[0] as T);
  if (type.kind === 'flag' || type.kind === 'text') return usual ?? ((type.kind === 'flag' ? false : '') as T);
  return NaN as T;
}
