/** A set of labels that indexes parameters, such as the products. */
export interface Dimension {
  /** The header of its label column. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The name of an optional list keyed by this dimension alone, such as `Products`. */
  readonly plural?: string;
  /** Set on a role, such as `From`, that draws its labels from another dimension. */
  readonly of?: Dimension;
  /** A blank or missing label is allowed, and reads as `''`. */
  readonly mayBeBlank?: boolean;
  /** Order matters, as with periods: numbered or dated labels are sorted, and others keep their order. */
  readonly ordered?: boolean;
}

/** A table with key columns and one row for each thing that exists. Its other columns are parameters. */
export interface List {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly keys: readonly Dimension[];
  /** The dimensions whose labels it introduces. Elsewhere a label that it lacks is an error. */
  readonly defines?: readonly Dimension[];
  readonly optional?: boolean;
  readonly help: string;
}

/** `fraction` runs from 0 to 1 and takes `40%`. `level` is a service level: 0.975, 97.5% or 97.5. */
export type NumberKind = 'number' | 'whole' | 'fraction' | 'level';

export type ValueType =
  | { readonly kind: NumberKind; readonly min?: number; readonly above?: number; readonly max?: number }
  | { readonly kind: 'flag' }
  | { readonly kind: 'text' }
  | { readonly kind: 'choice'; readonly options: readonly string[] };

interface Naming {
  /** Unique within a model. It names the parameter's own table, its column and its row of `Settings`. */
  readonly name: string;
  /** For a symbol from a paper, the first alias is its plain name. */
  readonly aliases?: readonly string[];
  /** The list in which it is normally a column. */
  readonly list?: List;
  /** Its header there, where two lists share one: `LinkTime` is the column `Time` of `Links`. */
  readonly column?: string;
  /** Defaults to the keys of `list`, or to none: a setting. A table may leave any of them out. */
  readonly index?: readonly Dimension[];
  /** The dimensions whose labels its table introduces. */
  readonly defines?: readonly Dimension[];
  readonly unit?: string;
  readonly help: string;
}

/** What a blank means. With none of these a blank is an error. */
interface Blank<T> {
  readonly default?: T;
  /** It may be left out, and then reads as `undefined`. */
  readonly optional?: true;
  /** The table is needed and says what exists; a blank reads as `undefined` and means this, e.g. "not made there". */
  readonly blankMeans?: string;
}

export interface Parameter<T = unknown> extends Naming, Blank<T> {
  readonly index: readonly Dimension[];
  readonly type: ValueType;
}

/** Everything that a model reads. */
export interface Schema {
  readonly lists: readonly List[];
  readonly parameters: readonly Parameter[];
}

type Range = { readonly min?: number; readonly above?: number; readonly max?: number };
type MayBeAbsent = { readonly optional: true } | { readonly blankMeans: string };

interface Declarer<T, Extra = unknown> {
  (declaration: Naming & Extra & MayBeAbsent): Parameter<T | undefined>;
  (declaration: Naming & Extra & { readonly default?: T }): Parameter<T>;
}

function declare<T>(declaration: Naming & Blank<T>, type: ValueType): Parameter<T> {
  return { ...declaration, index: declaration.index ?? declaration.list?.keys ?? [], type };
}

function numeric(kind: NumberKind, usual: Range): Declarer<number, Range> {
  return (declaration: Naming & Range & Blank<number>) => {
    const { min, above, max } = { ...usual, ...declaration };
    return declare(declaration, { kind, min: above === undefined ? min : undefined, above, max });
  };
}

/** A number, at least 0 unless `min` or `above` says otherwise. Other parameters are declared the same way. */
export const amount = numeric('number', { min: 0 });
export const whole = numeric('whole', { min: 0 });
export const fraction = numeric('fraction', { min: 0, max: 1 });
export const level = numeric('level', {});
export const flag: Declarer<boolean> = (declaration: Naming & Blank<boolean>) => declare(declaration, { kind: 'flag' });
export const text: Declarer<string> = (declaration: Naming & Blank<string>) => declare(declaration, { kind: 'text' });

export function choice<const T extends string>(
  options: readonly T[],
  spec: Naming & MayBeAbsent,
): Parameter<T | undefined>;
export function choice<const T extends string>(
  options: readonly T[],
  spec: Naming & { default?: NoInfer<T> },
): Parameter<T>;
export function choice<T extends string>(options: readonly T[], spec: Naming & Blank<T>): Parameter<T> {
  return declare(spec, { kind: 'choice', options });
}

export function isList(table: List | Parameter): table is List {
  return 'keys' in table;
}

export function isRequired(parameter: Parameter): boolean {
  return parameter.default === undefined && !parameter.optional;
}

/** The dimension that owns the labels: `Stage` for `From`. */
export function baseOf(dimension: Dimension): Dimension {
  return dimension.of ?? dimension;
}
