import { allKeys, isIndexedBy, isList, isRequired, type List, type Parameter, type Schema } from '../declare.js';
import { columnNames, namesOf } from '../names.js';
import { UNIT_COLUMNS } from '../units/columns.js';
import { needsColumn } from './find.js';

/** One of a model's columns, to which one of the planner's can be matched. */
export interface Target {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly help: string;
  /** The table cannot be read without it or one of its `alternatives`. */
  readonly required: boolean;
  readonly alternatives: readonly string[];
}

/** The tables of a model that a range can stand in for. */
export function choosableTables({ lists, parameters }: Schema): (List | Parameter)[] {
  return [...lists, ...parameters.filter(({ list, index, incidental }) => !list && !incidental && index.length > 0)];
}

/** Every column that a table can have: its keys and their parts, its inputs, and those that give a unit. */
export function targetsOf(table: List | Parameter, { parameters }: Schema): Target[] {
  const keys = (isList(table) ? allKeys(table) : table.index).filter((key) => !key.numbersRows);
  const labels = keys.flatMap((key) =>
    [key, ...(key.parts ?? [])].map((one) => ({
      name: one.name,
      aliases: namesOf(one),
      help: one === key ? 'The names or codes.' : `In place of ${key.name}.`,
      required: one === key && needsColumn(key) && (isList(table) || !!table.series),
      alternatives: one === key ? (key.parts ?? []).map(({ name }) => name) : [],
    })),
  );
  const isOwn = (one: Parameter): boolean => (isList(table) ? one.list === table : one === table);
  const fits = (one: Parameter): boolean =>
    isList(table)
      ? !one.series &&
        !table.keys.some((key) => key.numbersRows) &&
        table.keys.every((key) => isIndexedBy(one.index, key))
      : one.index.length === keys.length && keys.every((key) => one.index.includes(key));
  const inputs = [...parameters.filter(isOwn), ...parameters.filter((one) => !isOwn(one) && fits(one))].map((one) => ({
    name: one.column ?? one.name,
    aliases: [...columnNames(one), ...(one === table && one.series ? ['Quantity', 'Value'] : [])],
    help: one.help,
    required: isOwn(one) && (isRequired(one) || !isList(table)),
    alternatives: [],
  }));
  const units = Object.entries(isList(table) ? UNIT_COLUMNS : {}).map(([name, help]) => ({
    name,
    aliases: [name],
    help: help as string,
    required: false,
    alternatives: [],
  }));
  const all = [...labels, ...inputs, ...units];
  return all.filter(({ name }, at) => all.findIndex((other) => other.name === name) === at);
}
