import { baseOf, type Dimension } from '../declare.js';
import type { Place } from '../diagnostics.js';
import { fold, nearestName, quoted } from '../names.js';
import { listed } from '../words.js';
import type { Findings } from './findings.js';
import { PartIndex } from './parts.js';
import { inSequence } from './sequence.js';

/** A search for the nearest label reads them all, so only the first strays get one. */
const SUGGESTIONS = 20;

/** The labels of one dimension, gathered from every table that uses it. */
export class LabelSet {
  private readonly spelling = new Map<string, string>();
  /** Spares folding the same text again. */
  private readonly seen = new Map<string, string>();
  /** The labels that a number format shows, by their bare number. */
  private readonly shownFor = new Map<string, string>();
  /** Where each label of an ordered dimension first stands. */
  private readonly places = new Map<string, () => Place>();
  private readonly defined = new Set<string>();
  private readonly definers = new Set<string>();
  private readonly undefinedUses: { label: string; place: () => Place }[] = [];

  constructor(private readonly dimension: Dimension) {}

  /** Whether a table that defines this dimension has been read. */
  get isDefined(): boolean {
    return this.definers.size > 0;
  }

  /** With no defining table, every label counts. */
  get all(): string[] {
    return [...(this.isDefined ? this.defined : this.spelling.values())];
  }

  /** The spelling of a label that has been met. `bare` is the number behind a text that a format shows. */
  find(text: string, bare = text): string | undefined {
    return this.seen.get(text) ?? this.spelling.get(fold(text)) ?? this.shownFor.get(bare) ?? this.seen.get(bare);
  }

  knows(text: string, bare = text): boolean {
    return this.defined.has(this.find(text, bare) ?? '');
  }

  accepts(label: string): boolean {
    return label === '' || !this.isDefined || this.defined.has(label);
  }

  /** Returns the label's one spelling. `definer` is the table's name if it may introduce labels. */
  use(text: string, definer: string | undefined, place: () => Place, bare = text): string {
    let label = this.seen.get(text);
    if (label === undefined) {
      label = (definer === undefined ? this.find(text, bare) : this.spelling.get(fold(text))) ?? text;
      if (label === text) this.spelling.set(fold(text), label);
      if (label === text && bare !== text) this.shownFor.set(bare, label);
      this.seen.set(text, label);
      if (this.dimension.ordered && !this.places.has(label)) this.places.set(label, place);
    }
    if (definer !== undefined) {
      this.defined.add(label);
      this.definers.add(definer);
    } else if (!this.defined.has(label)) {
      this.undefinedUses.push({ label, place });
    }
    return label;
  }

  /** What to say of a label that the defining tables lack. `others` are labels that would do as well. */
  describeStray(label: string, position: number, kind = this.dimension.name, others: Iterable<string> = []): string {
    const nearest = position < SUGGESTIONS ? nearestName(label, [...this.defined, ...others]) : undefined;
    const fix = nearest ? `Did you mean ${quoted(nearest)}? Correct it` : 'Correct it';
    return `${quoted(label)} matches no ${kind} in ${listed([...this.definers], 'or')}. ${fix}, or add it there.`;
  }

  /** Reports each use of a label that the defining tables lack. */
  finish(findings: Findings): readonly string[] {
    const labels = this.all;
    const strays = this.undefinedUses.filter(({ label }) => !this.accepts(label));
    strays.forEach(({ label, place }, position) => findings.fail(place(), this.describeStray(label, position)));
    if (!this.dimension.ordered) return labels;
    const { labels: ordered, doubt } = inSequence(labels);
    if (doubt) findings.warn(this.places.get(doubt.label)!(), doubt.message);
    return ordered;
  }
}

export class Labels {
  readonly sets = new Map<Dimension, LabelSet>();
  private readonly indexes = new Map<Dimension, PartIndex>();

  of(dimension: Dimension): LabelSet {
    const base = baseOf(dimension);
    if (!this.sets.has(base)) this.sets.set(base, new LabelSet(base));
    return this.sets.get(base)!;
  }

  partsOf(dimension: Dimension): PartIndex {
    const base = baseOf(dimension);
    if (!this.indexes.has(base)) this.indexes.set(base, new PartIndex(base.parts ?? []));
    return this.indexes.get(base)!;
  }

  /** Whether a table's label is one that the model may be given. */
  accepts(dimension: Dimension, label: string): boolean {
    return this.of(dimension).accepts(label) || (!!dimension.or && this.partsOf(dimension).has(dimension.or, label));
  }
}
