import { isList, isRequired, type List, type Parameter, type Schema } from '../../src/tables/declare.js';
import { namesOf } from '../../src/tables/names.js';
import { headerOf, says } from '../../src/tables/read/headers.js';

/** One of a model's columns, to which one of the planner's can be matched. */
export interface Target {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly help: string;
  /** It labels the rows, so the table cannot be read without it. */
  readonly key: boolean;
  readonly required: boolean;
}

/** The tables of a model that a range can stand in for. */
export function choosableTables({ lists, parameters }: Schema): (List | Parameter)[] {
  return [...lists, ...parameters.filter(({ list, index }) => !list && index.length > 0)];
}

export function targetsOf(table: List | Parameter, { parameters }: Schema): Target[] {
  const keys = (isList(table) ? table.keys : table.index).map((key) => {
    const needed = isList(table) && !key.mayBeBlank;
    return { name: key.name, aliases: namesOf(key), help: 'The names or codes.', key: needed, required: needed };
  });
  const values = (isList(table) ? parameters.filter(({ list }) => list === table) : [table]).map((parameter) => ({
    name: parameter.column ?? parameter.name,
    aliases: [parameter.column ?? parameter.name, ...namesOf(parameter)],
    help: parameter.help,
    key: false,
    required: isList(table) && isRequired(parameter),
  }));
  return [...keys, ...values];
}

/** For each target, the header that names it. A table's only key is otherwise taken to be its first column. */
export function guessMatches(targets: readonly Target[], headers: readonly string[]): Map<string, string> {
  const matches = new Map<string, string>();
  const isFree = (header: string): boolean => ![...matches.values()].includes(header);
  for (const { name, aliases } of targets) {
    const header = headers.find((text) => isFree(text) && says(headerOf(text), aliases));
    if (header !== undefined) matches.set(name, header);
  }
  const keys = targets.filter(({ key }) => key);
  if (keys.length === 1 && !matches.has(keys[0].name) && isFree(headers[0])) matches.set(keys[0].name, headers[0]);
  return matches;
}
