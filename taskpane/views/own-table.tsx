import { Button, Field, Select } from '@fluentui/react-components';
import { useState, type ReactElement } from 'react';
import { isList, type List, type Parameter } from '../../src/tables/declare.js';
import type { Grid } from '../../src/tables/grid.js';
import { countFilled, textOf } from '../../src/tables/read/cells.js';
import { count, listed } from '../../src/tables/words.js';
import { clipped, plainName, spaced } from '../format.js';
import { headerRowOf } from '../../src/tables/chosen.js';
import { choosableTables, guessMatches, targetsOf, type Target } from '../state/chosen-tables.js';
import { chooseTable } from '../state/inputs.js';
import { Callout, Fold, type ViewProps } from './parts.js';

/** A table shows this many of its columns at once, beside those that are needed or already matched. */
const FIRST_SHOWN = 8;

/** "Use my own table": select a range, and say which of its columns is which. */
export function OwnTable({ pane, state }: ViewProps): ReactElement {
  const { model, table: wanted } = state.matching!;
  const tables = choosableTables(model.schema);
  const [table, setTable] = useState(tables.find(({ name }) => name === wanted) ?? tables[0]);
  const [cells, setCells] = useState<Grid>();
  const usable = cells && !cells.fault && cells.rows.filter((row) => countFilled(row) > 0).length > 1;
  const readSelection = (): Promise<void> =>
    pane.act('Reading the selection…', async () => setCells(await pane.excel!.readSelection()));

  return (
    <section>
      <h2>Use my own table</h2>
      <Field label="1. Which table is it?" hint={table.help}>
        <Select value={table.name} onChange={(_, { value }) => setTable(tables.find(({ name }) => name === value)!)}>
          {tables.map(({ name, aliases }) => (
            <option key={name} value={name}>
              {plainName({ name, aliases })}
            </option>
          ))}
        </Select>
      </Field>
      <p>2. Select it in the sheet, with its headers.</p>
      <Button appearance={usable ? 'secondary' : 'primary'} onClick={readSelection}>
        Use the selected cells
      </Button>
      {cells && !usable && (
        <Callout intent="error">
          {cells.fault ?? `${cells.name} is not a table. Select its headers and all its rows.`}
        </Callout>
      )}
      {usable && <Columns key={`${table.name} ${cells.name}`} {...{ pane, state, table, cells }} />}
      <Button onClick={() => pane.set({ matching: undefined })}>Cancel</Button>
    </section>
  );
}

function Columns({
  pane,
  state,
  table,
  cells,
}: ViewProps & { readonly table: List | Parameter; readonly cells: Grid }): ReactElement {
  const { model } = state.matching!;
  const targets = targetsOf(table, model.schema);
  const headerRow = headerRowOf(cells);
  const allHeaders = cells.rows[headerRow].map((cell) => textOf(cell));
  const headers = [...new Set(allHeaders.filter(Boolean))];
  const body = cells.rows.slice(headerRow + 1).filter((row) => countFilled(row) > 0);
  const [guessed] = useState(() => guessMatches(targets, headers));
  const [matches, setMatches] = useState(guessed);
  // A single input is often a matrix, with labels across the top and no columns to match.
  const [byColumns, setByColumns] = useState(isList(table) || guessed.has(table.name));

  const columns = targets.flatMap(({ name }) =>
    matches.get(name) ? [{ header: matches.get(name)!, column: name }] : [],
  );
  const unmatched = targets.filter(({ name, key }) => (key || name === table.name) && !matches.get(name));
  const twice = columns.find(({ header }) => allHeaders.indexOf(header) !== allHeaders.lastIndexOf(header));
  const obstacle = !byColumns
    ? undefined
    : twice
      ? `Two of your columns are headed "${twice.header}". Rename one, and select the table again.`
      : unmatched.length > 0 && `Match a column to ${listed(unmatched.map(({ name }) => spaced(name)))} first.`;
  const unused = headers.filter((header) => !columns.some((column) => column.header === header));

  const match = (name: string, header: string): void =>
    setMatches(new Map([...[...matches].filter(([, other]) => other !== header), [name, header]]));
  const field = ({ name, help, required }: Target): ReactElement => (
    <Field key={name} label={required ? `${spaced(name)} (needed)` : spaced(name)} hint={help}>
      <Select value={matches.get(name) ?? ''} onChange={(_, { value }) => match(name, value)}>
        <option value="">Not in my table</option>
        {headers.map((header) => {
          const sample = body.map((row) => textOf(row[allHeaders.indexOf(header)])).find(Boolean);
          return (
            <option key={header} value={header}>
              {sample ? `${header} (${clipped(sample, 14)}, …)` : header}
            </option>
          );
        })}
      </Select>
    </Field>
  );
  const isFirst = (target: Target, at: number): boolean =>
    at < FIRST_SHOWN || target.required || guessed.has(target.name);

  return (
    <>
      <p role="status">
        3. Match the columns of {cells.name} ({count(body.length, 'row')}).
      </p>
      {!isList(table) && (
        <Field label="Layout">
          <Select value={String(byColumns)} onChange={(_, { value }) => setByColumns(value === 'true')}>
            <option value="false">A matrix, with labels across the top</option>
            <option value="true">A list, with one column of values</option>
          </Select>
        </Field>
      )}
      {byColumns && targets.filter(isFirst).map(field)}
      {byColumns && !targets.every(isFirst) && (
        <Fold title="More columns">{targets.filter((target, at) => !isFirst(target, at)).map(field)}</Fold>
      )}
      {byColumns && unused.length > 0 && <p className="note">Not read: {listed(unused)}.</p>}
      {obstacle && <Callout intent="info">{obstacle}</Callout>}
      <Button
        appearance="primary"
        disabledFocusable={!!obstacle || !!state.busy}
        onClick={() => chooseTable(pane, model.name, cells, { table: table.name, columns: byColumns ? columns : [] })}
      >
        Use this table
      </Button>
    </>
  );
}
