import type { ChosenTable } from '../../tables/chosen.js';
import { InputError } from '../../tables/diagnostics.js';
import { fromXml, joined, namespaceOf, unwrapped } from '../state-format.js';
import type { Package } from './package.js';
import { damaged } from './zip.js';

/** The tables that were matched in the pane or restored from a scenario, so that a file solves as it does in Excel. */
export function chosenTablesOf(parts: Package, main: string): ChosenTable[] {
  const texts = parts.related(main, 'customXml').flatMap(({ path }) => (parts.has(path) ? parts.text(path) : []));
  const pieces = texts.filter((xml) => xml.includes(`"${namespaceOf('chosen')}"`)).map(fromXml);
  try {
    return (unwrapped(joined(pieces)) as ChosenTable[] | undefined) ?? [];
  } catch (error) {
    throw error instanceof InputError ? error : damaged('the tables matched in the pane cannot be read');
  }
}
