import type { Parameter } from '../declare.js';
import { headingOf, quoted } from '../names.js';
import { listed } from '../words.js';

/** What to say of a needed value that is blank, or whose table has no cell for it. */
export function lacksValue(parameter: Parameter, labels: readonly string[], hasCell: boolean): string {
  const subject = labels.length > 0 ? ` for ${quoted(labels.filter(Boolean).join(', '))}` : '';
  const fix = hasCell ? 'Type it in' : 'Add it to this table';
  const shared = parameter.index.length > 0 ? `, or give one ${parameter.name} for all in Settings` : '';
  return `${headingOf(parameter)} has no value${subject}. ${fix}${shared}. A blank is never read as 0.`;
}

/** What to say of a needed parameter that is given nowhere. */
export function givenNowhere(parameter: Parameter): string {
  return `${headingOf(parameter)} is missing. ${parameter.help} ${howToGive(parameter)}`;
}

function howToGive(parameter: Parameter): string {
  const { name, list, index, defines, aliases = [] } = parameter;
  if (list) return `Add a column ${headingOf(parameter)} to ${list.name}, or one value for all to Settings.`;
  if (index.length === 0) return `Add a row ${name} to Settings.`;
  const [names, keys] = [listed([name, ...aliases.slice(0, 1)], 'or'), listed(index.map((key) => key.name))];
  return `Add a named range, table or sheet called ${names}, by ${keys}${defines ? '' : ', or one value for all to Settings'}.`;
}

/** What a faulty or missing value reads as, so that the model can go on to find other faults. */
export function standIn<T>({ type, default: usual }: Parameter<T>): T {
  if (type.kind === 'choice') return usual ?? (type.options[0] as T);
  if (type.kind === 'unit') return undefined as T;
  if (type.kind === 'flag' || type.kind === 'text') return usual ?? ((type.kind === 'flag' ? false : '') as T);
  return NaN as T;
}
