import { MODELS } from '../src/models/index.js';
import type { Model } from '../src/models/model.js';
import { COMMON_SETTINGS } from '../src/models/settings.js';
import {
  allKeys,
  isRequired,
  type Dimension,
  type List,
  type Parameter,
  type ValueType,
} from '../src/tables/declare.js';
import { impliedLists } from '../src/tables/read/find.js';
import { listed } from '../src/tables/words.js';

const NOTICE = '<!-- Made from the declarations by `npm run generate`. -->';
const code = (name: string): string => `\`${name}\``;

/** The reference pages of the input tables, by path. */
export function referencePages(): Map<string, string> {
  const common = page('Settings that every model takes', [parameterTable(COMMON_SETTINGS, 'Setting')]);
  return new Map([
    ['docs/tables/settings.md', common],
    ...MODELS.map((model) => [`docs/tables/${model.name}.md`, modelPage(model)] as const),
  ]);
}

function page(title: string, sections: readonly string[]): string {
  return `${[NOTICE, `# ${title}`, ...sections].join('\n\n')}\n`;
}

function modelPage({ name, summary, schema }: Model): string {
  const loose = schema.parameters.filter((parameter) => !parameter.list && !COMMON_SETTINGS.includes(parameter));
  const [indexed, settings] = [
    loose.filter(({ index }) => index.length > 0),
    loose.filter(({ index }) => index.length === 0),
  ];
  const implied = impliedLists(schema).map((list) => code(list.name));
  const shapes = `Each is a matrix or a list of its own, ${implied.length > 0 ? `a column of ${listed(implied, 'or')}, ` : ''}or one value in \`Settings\`.`;
  return page(`The tables of ${code(name)}`, [
    `${summary} See [the model](../models/${name}.md), [how tables are read](../workbooks.md) and [the common settings](settings.md).`,
    ...schema.lists.map((list) => listSection(list, schema.parameters)),
    ...(indexed.length > 0 ? [`## Other inputs\n\n${shapes}\n\n${parameterTable(indexed, 'Table')}`] : []),
    ...(settings.length > 0 ? [`## Settings\n\n${parameterTable(settings, 'Setting')}`] : []),
  ]);
}

function listSection(list: List, parameters: readonly Parameter[]): string {
  const columns = parameters.filter((parameter) => parameter.list === list);
  const keyOf = ({ name, aliases = [], parts, mayBeBlank, needsColumn }: Dimension): string => {
    const others = parts
      ? ` (or ${listed(parts.map((part) => code(part.name)))}, or one of them)`
      : list.incidental && aliases[0]
        ? ` (or ${code(aliases[0])})`
        : '';
    return code(name) + others + (mayBeBlank && !needsColumn ? ' (may be blank)' : '');
  };
  const keys = listed(
    allKeys(list)
      .filter((key) => !key.numbersRows)
      .map(keyOf),
  );
  const aliases = list.aliases?.length ? ` Also called ${listed(list.aliases.map(code), 'or')}.` : '';
  const heading = `## ${code(list.name)}${list.optional ? ' (optional)' : ''}\n\n${list.help} Keyed by ${keys}.${aliases}`;
  return columns.length > 0 ? `${heading}\n\n${parameterTable(columns, 'Column')}` : heading;
}

function parameterTable(parameters: readonly Parameter[], first: string): string {
  const rows = parameters.map((parameter) => {
    const { name, column, aliases = [], list, index, type, unit, help } = parameter;
    const names = [...new Set(list ? [column ?? name, name, ...aliases] : [name, ...aliases])].map(code).join(', ');
    const by = index.length > (list ? allKeys(list).length : 0) ? ` By ${listed(index.map((key) => key.name))}.` : '';
    return [names, help + by, [allowed(type), unit].filter(Boolean).join('; '), blank(parameter)];
  });
  const lines = [[first, 'Meaning', 'Values', 'If blank'], ['---', '---', '---', '---'], ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`).join('\n');
}

function allowed(type: ValueType): string {
  if (type.kind === 'flag') return 'TRUE or FALSE';
  if (type.kind === 'text') return 'text';
  if (type.kind === 'date') return 'a date';
  if (type.kind === 'choice' || type.kind === 'unit') return listed(type.options.map(code), 'or', Infinity);
  if (type.kind === 'level') return '50% to below 100%';
  const { kind, min, above, max } = type;
  const limits = [
    above !== undefined && `> ${above}`,
    min !== undefined && min > -Infinity && `≥ ${min}`,
    max !== undefined && `≤ ${max}`,
  ];
  return [kind === 'whole' && 'whole', ...limits].filter(Boolean).join(', ') || 'any number';
}

function blank(parameter: Parameter): string {
  const { blankMeans, default: usual } = parameter;
  if (usual !== undefined) return code(typeof usual === 'boolean' ? String(usual).toUpperCase() : String(usual));
  return blankMeans ?? (isRequired(parameter) ? 'an error' : 'not used');
}
