import { baseOf, isList, isRequired, type Dimension, type List, type Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Inputs } from '../inputs.js';
import { hasValues, Keys, type Layer } from './layer.js';
import type { ListRows } from './list.js';
import { givenNowhere, lacksValue, standIn } from './missing.js';
import { sourcesInForce, type Source } from './precedence.js';
import type { Reading } from './reading.js';
import { SETTINGS } from './settings.js';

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
    for (const [list, { keys }] of lists) {
      const known = keys.rows.filter((labels) => this.isKnown(keys, labels));
      this.listKeys.set(list, known);
    }
    for (const parameter of reading.schema.parameters) {
      const sources = sourcesInForce(parameter, reading.layers.get(parameter) ?? [], reading.findings);
      const layers = sources.map(({ layer }) => layer);
      this.sources.set(parameter, sources);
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
    const everyLabel = (key: Dimension): readonly string[] =>
      key.mayBeBlank && this.labels(key).length === 0 ? [''] : this.labels(key);
    for (const { layer } of this.sourcesOf(parameter)) {
      const { dimensions, rows } = layer.keys;
      rows.forEach((labels, position) => {
        if (layer.values[position] === undefined || !this.isKnown(layer.keys, labels)) return;
        const choices = parameter.index.map((key) =>
          dimensions.includes(key) ? [labels[dimensions.indexOf(key)]] : everyLabel(key),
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
    const hasCell = labels && this.sourcesOf(parameter).some(({ locate }) => locate(labels) !== undefined);
    // The value is most likely there, under the label that has already been reported.
    if (labels && !hasCell && this.mislabelled.has(parameter)) return;
    if (labels && (hasCell || this.has(parameter)))
      this.fail(this.where(parameter, ...labels), lacksValue(parameter, labels, !!hasCell));
    else this.fail(this.where(parameter.list ?? parameter), givenNowhere(parameter));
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
}
