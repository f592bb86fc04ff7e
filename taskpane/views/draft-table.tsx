import { Field, Select } from '@fluentui/react-components';
import { useState, type ReactElement } from 'react';
import type { Check, FoundColumn } from '../../src/solve/result.js';
import { headerRowOf } from '../../src/tables/chosen.js';
import { choosableTables, targetsOf, type Target } from '../../src/tables/headers/targets.js';
import { fold } from '../../src/tables/names.js';
import { textOf } from '../../src/tables/read/cells.js';
import { rangeOf } from '../../src/tables/read/find.js';
import { listed } from '../../src/tables/words.js';
import { clipped, plainName, spaced } from '../format.js';
import type { Draft } from '../state/own-tables.js';
import type { ModelCard } from '../worker/client.js';
import { Fold } from './parts.js';

/** With more unread columns than this, they are left to "Change a column". */
const MOST_ASKED = 6;

interface DraftProps {
  readonly model: ModelCard;
  readonly draft: Draft;
  /** What the reader makes of it, which may lag behind the last answer. */
  readonly check: Check | undefined;
  onChange(draft: Draft): void;
}

/** One of the planner's tables: which it is, its first rows as they will be read, and what is still to ask. */
export function DraftTable(props: DraftProps): ReactElement {
  const { model, draft, onChange } = props;
  const tables = choosableTables(model.schema);
  const table = tables.find(({ name }) => name === draft.table);
  return (
    <div className="draft">
      <Field label={`${rangeOf(draft.cells)} is`} hint={table?.help}>
        <Select value={draft.table} onChange={(_, { value }) => onChange({ ...draft, table: value, answers: {} })}>
          <option value="">Not used</option>
          {tables.map((one) => (
            <option key={one.name} value={one.name}>
              {plainName(one)}
            </option>
          ))}
        </Select>
      </Field>
      {table && <Columns key={table.name} {...props} targets={targetsOf(table, model.schema)} />}
    </div>
  );
}

function Columns({
  draft,
  check,
  onChange,
  targets,
}: DraftProps & { readonly targets: readonly Target[] }): ReactElement {
  // A question stays on show once it is answered, so that the answer can be changed.
  const [asked] = useState({ headers: new Set<string>(), targets: new Set<Target>() });
  const { cells, answers, table } = draft;
  const found = check?.tables.find(({ name, range }) => name === table && range);
  const columns = found?.columns ?? [];
  const headerRow = headerRowOf(cells);
  const headers = cells.rows[headerRow].map((cell) => textOf(cell));
  const meaning = (header: string): string =>
    answers[header] ?? columns.find((one) => one.header === header)?.readAs ?? '';
  const answer = (header: string, column: string): void => {
    const others = Object.entries(answers).map(([other, given]) => [other, given === column ? '' : given]);
    const rivals = columns.filter(({ standing, options }) => standing === 'in doubt' && options?.join() === column);
    const ignored = rivals.map((rival) => [rival.header, '']);
    onChange({ ...draft, answers: Object.fromEntries([...ignored, ...others, [header, column]]) });
  };

  const errors = check?.errors.filter((error) => error.table === table) ?? [];
  const isRead = (name: string): boolean =>
    columns.some(
      ({ readAs, options, standing }) => readAs === name || (standing === 'in doubt' && options?.includes(name)),
    );
  const isLacking = ({ name, required, alternatives }: Target): boolean =>
    required && ![name, ...alternatives].some(isRead) && errors.some(({ message }) => message.includes(name));
  const hasDoubt = columns.some(({ standing }) => standing === 'in doubt');
  const unread = columns.filter(({ standing }) => standing === 'unread');
  for (const target of found ? targets.filter(isLacking) : []) asked.targets.add(target);
  for (const { header, standing } of columns)
    if (
      standing === 'in doubt' ||
      (standing === 'unread' && errors.length > 0 && !hasDoubt && unread.length <= MOST_ASKED)
    )
      asked.headers.add(header);

  const withSample = (header: string): string => {
    const first = cells.rows
      .slice(headerRow + 1, headerRow + 50)
      .map((row) => textOf(row[headers.indexOf(header)]))
      .find(Boolean);
    return first ? `${header} (${clipped(first, 14)}, …)` : header;
  };
  const whatIs = (header: string, label: string): ReactElement => {
    const column = columns.find((one) => one.header === header);
    const isOpen = column?.standing === 'in doubt' && !(header in answers);
    return (
      <Field
        key={header}
        label={label}
        hint={isOpen ? `It could be ${listed(column.options!.map(spaced), 'or')}.` : undefined}
      >
        <Select value={isOpen ? '?' : meaning(header)} onChange={(_, { value }) => answer(header, value)}>
          {isOpen && (
            <option value="?" disabled>
              Choose one
            </option>
          )}
          <option value="">Not read</option>
          {targets.map(({ name }) => (
            <option key={name} value={name}>
              {spaced(name)}
            </option>
          ))}
        </Select>
      </Field>
    );
  };
  const named =
    columns.length > 0 ? columns.map(({ header }) => header).filter((one) => headers.includes(one)) : headers;
  const changeable = [...new Set(named.filter(Boolean))];
  const idle = columns.filter(({ readAs, standing }) => !readAs && standing !== 'in doubt').map(({ header }) => header);
  return (
    <>
      <Sample name={table} columns={columns.filter(({ sample }) => sample)} />
      {[...asked.targets].map(({ name, help }) => (
        <Field key={name} label={`Which column is ${spaced(name)}?`} hint={help}>
          <Select
            value={changeable.find((header) => meaning(header) === name) ?? ''}
            onChange={(_, { value }) => answer(value, name)}
          >
            <option value="" disabled>
              Choose one
            </option>
            {changeable.map((header) => (
              <option key={header} value={header}>
                {withSample(header)}
              </option>
            ))}
          </Select>
        </Field>
      ))}
      {[...asked.headers]
        .filter((header) => headers.includes(header))
        .map((header) => whatIs(header, `What is "${header}"?`))}
      {idle.length > 0 && <p className="note">Not read: {listed(idle, 'and', 20)}.</p>}
      <Fold title="Change a column">{changeable.map((header) => whatIs(header, withSample(header)))}</Fold>
    </>
  );
}

/** The table is turned on its side, because a pane is narrow and an export wide. */
function Sample({
  name,
  columns,
}: {
  readonly name: string;
  readonly columns: readonly FoundColumn[];
}): ReactElement | undefined {
  if (columns.length === 0) return undefined;
  return (
    <div className="wide" tabIndex={0} role="group" aria-label={`The first rows of ${name}, as they will be read`}>
      <table className="sample">
        <tbody>
          {columns.map(({ header, readAs, standing, sample }, at) => (
            <tr key={at}>
              <th scope="row">
                {spaced(readAs!)}
                {standing === 'guessed' && ' (a guess)'}
                {fold(header) !== fold(readAs!) && <span className="note">{clipped(header, 26)}</span>}
              </th>
              {sample!.slice(0, 2).map((text, row) => (
                <td key={row}>{clipped(text, 18)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
