import { escapeMarkup } from './address.js';
import { PAGE_HEAD } from './policy.js';

/** What `functions.json` says of one formula. */
export interface Formula {
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly { name: string; description: string; optional?: boolean; repeating?: boolean }[];
}

function section({ name, description, parameters }: Formula): string {
  const names = parameters.map((one) => (one.repeating ? `${one.name}, …` : one.optional ? `[${one.name}]` : one.name));
  const terms = parameters.map((one) => `<dt>${one.name}</dt><dd>${escapeMarkup(one.description)}</dd>`);
  return `<h2 id="${name}">MESSO.${name}</h2>
<p>${escapeMarkup(description)}</p>
<p><code>=MESSO.${name}(${names.join(', ')})</code></p>
<dl>${terms.join('')}</dl>`;
}

/** Where "Help on this function" and the add-in's support link lead. */
export function helpPage(formulas: readonly Formula[]): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
${PAGE_HEAD}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>MESSO help</title>
<style>body { font: 16px/1.5 system-ui, sans-serif; max-width: 44em; margin: auto; padding: 1em } dt { font-weight: 600 }</style>
<h1>MESSO help</h1>
<p>In Excel, choose <b>Safety stock</b> on the Home tab, pick your question and insert its example.
The <a href="taskpane.html">same page</a> also solves an .xlsx file without Excel. Your data stays on your computer.</p>
<p>Give all times and demands in one unit of time. A formula that is given ranges spills a result for each cell.
To see what an error means, select its cell and point at the warning sign.</p>
${formulas.map(section).join('\n')}
<p><a href="licences.txt">Licences</a></p>
</html>
`;
}
