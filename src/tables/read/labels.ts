import { baseOf, type Dimension } from '../declare.js';
import type { Place } from '../diagnostics.js';
import { fold, nearestName, quoted } from '../names.js';
import { listed } from '../words.js';
import type { Findings } from './findings.js';
import { inSequence } from './sequence.js';

/** A search for the nearest label reads them all, so only the first strays get one. */
const SUGGESTIONS = 20;

/** The labels of one dimension, gathered from every table that uses it. */
export class LabelSet {
  private readonly spelling = new Map<string, string>();
  /** Spares folding the same text again. */
  private readonly seen = new Map<string, string>();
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

  knows(text: string): boolean {
    return this.defined.has(this.spelling.get(fold(text)) ?? '');
  }

  accepts(label: string): boolean {
    return label === '' || !this.isDefined || this.defined.has(label);
  }

  /** Returns the label's one spelling. `definer` is the table's name if it may introduce labels. */
  use(text: string, definer: string | undefined, place: () => Place): string {
    let label = this.seen.get(text);
    if (label === undefined) {
      const folded = fold(text);
      label = this.spelling.get(folded) ?? text;
      this.spelling.set(folded, label);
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

  /** Reports each use of a label that the defining tables lack. With no such table, every label counts. */
  finish(findings: Findings): readonly string[] {
    const labels = [...(this.isDefined ? this.defined : this.spelling.values())];
    const strays = this.undefinedUses.filter(({ label }) => !this.accepts(label));
    const home = listed([...this.definers], 'or');
    strays.forEach(({ label, place }, position) => {
      const nearest = position < SUGGESTIONS ? nearestName(label, labels) : undefined;
      const fix = nearest ? `Did you mean ${quoted(nearest)}? Correct it` : 'Correct it';
      findings.fail(place(), `${quoted(label)} matches no ${this.dimension.name} in ${home}. ${fix}, or add it there.`);
    });
    if (!this.dimension.ordered) return labels;
    const { labels: ordered, doubt } = inSequence(labels);
    if (doubt) findings.warn(this.places.get(doubt.label)!(), doubt.message);
    return ordered;
  }
}

export class Labels {
  readonly sets = new Map<Dimension, LabelSet>();

  of(dimension: Dimension): LabelSet {
    const base = baseOf(dimension);
    if (!this.sets.has(base)) this.sets.set(base, new LabelSet(base));
    return this.sets.get(base)!;
  }
}
