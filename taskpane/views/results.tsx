import { Button, Link } from '@fluentui/react-components';
import { lazy, Suspense, type ReactElement } from 'react';
import { hasPlan, type Result } from '../../src/solve/result.js';
import { describeDiagnostic, NOWHERE, type Diagnostic } from '../../src/tables/diagnostics.js';
import type { TableChart } from '../../src/tables/report.js';
import { count, listed, money } from '../../src/tables/words.js';
import type { FrontierChoice } from '../charts/frontier.js';
import { show, showGap, spaced } from '../format.js';
import { downloadSolved } from '../state/files.js';
import { isStale } from '../state/pane.js';
import { showOnSheet, solve, writeResults } from '../state/solving.js';
import { Callout, Fold, Guard, Marked, type ViewProps } from './parts.js';
import { Problems } from './problems.js';
import { ResultRows } from './result-table.js';
import { ExpectedService } from './service.js';

const Charts = lazy(() => import(/* webpackChunkName: "charts" */ '../charts/charts.js'));

const TERMS = {
  'Safety stock': 'Stock held beyond expected demand, to keep your promise when demand or supply varies.',
  'Service time': 'How long a stage makes its customers wait. 0 means that it delivers from stock.',
  'Net lead time':
    'The time that a stage covers with stock: its wait for inputs, plus its own time, less its service time.',
  'Base stock': 'The level that a stage orders up to or, if it orders in lots, its reorder point.',
  Rescue:
    'Expediting, so that a supplier that runs out delays nobody. An assumed plan counts on it, and a verified one does not.',
  Bound: 'No plan for these inputs can cost less than this.',
  Gap: 'The most that a better plan could still save, as a share of the cost.',
};

export function Results({ pane, state }: ViewProps): ReactElement {
  const { solved, writtenPlan, solving } = state;
  const stale = isStale(state);
  const staleMark = stale && (
    <Callout intent="warning">
      <strong>Out of date.</strong> The inputs have changed since this solve. Solve again before you use it.
    </Callout>
  );
  if (!solved) {
    return (
      <section>
        {staleMark}
        <h2>{writtenPlan ? 'The last plan written to this workbook' : 'No results yet'}</h2>
        {writtenPlan && <p>{writtenPlan.headline}</p>}
        <p>{writtenPlan ? 'Press Solve to see its pictures.' : 'Once the inputs are complete, press Solve.'}</p>
      </section>
    );
  }

  const { result, point } = solved;
  const withItsCell = (message: string): Diagnostic =>
    state.inputs?.check.warnings.find((warning) => describeDiagnostic(warning) === message) ?? { ...NOWHERE, message };
  const choiceFor = ({ title, choices }: TableChart): FrontierChoice => ({
    shown: point?.chart === title ? point.row : undefined,
    disabled: stale || solving !== undefined,
    verb: pane.excel ? 'Write the plan for this point' : 'Show the plan for this point',
    onChoose: (row) => solve(pane, { chart: title, row, settings: choices![row] }),
  });
  return (
    <>
      <section>
        {staleMark}
        <h2 className="headline">{result.headline}</h2>
        {point && (
          <p className="note">
            For the point that you chose:{' '}
            {listed(Object.entries(point.settings).map(([name, value]) => `${spaced(name)} = ${show(value)}`))}. Your
            settings are unchanged.
          </p>
        )}
        <Problems pane={pane} intent="error" problems={result.errors} />
        {hasPlan(result) && <Standing result={result} stale={stale} />}
        <ExpectedService pane={pane} state={state} />
        {hasPlan(result) ? (
          <Delivery pane={pane} state={state} />
        ) : (
          pane.excel && <p className="note">Nothing was written to the workbook.</p>
        )}
        <Problems pane={pane} intent="warning" problems={result.warnings.map(withItsCell)} />
      </section>
      <Guard>
        <Suspense>
          <Charts key={result.fingerprint} result={result} choiceFor={choiceFor} />
        </Suspense>
      </Guard>
      {hasPlan(result) && (
        <div>
          {result.tables.map((table) => (
            <Fold key={table.name} title={`${spaced(table.name)} (${count(table.rows.length, 'row')})`}>
              <ResultRows table={table} />
            </Fold>
          ))}
          <Fold title="What the words mean">
            <dl className="terms">
              {Object.entries(TERMS).map(([term, meaning]) => (
                <div key={term}>
                  <dt>{term}</dt>
                  <dd>{meaning}</dd>
                </div>
              ))}
            </dl>
          </Fold>
        </div>
      )}
    </>
  );
}

function Standing({ result, stale }: { readonly result: Result; readonly stale: boolean }): ReactElement {
  const { status, objective, bound, gap, saving, seconds, byRules } = result;
  const figures = [
    bound !== null && bound !== objective && `Bound ${money(bound)}`,
    gap !== null && !byRules && `Gap ${showGap(gap)}`,
    `${Math.max(0.1, seconds).toFixed(1)} s`,
  ];
  const proven =
    gap !== null && gap > 1e-9 ? `Proven within ${showGap(gap)} of the best plan` : 'Proven to be the best plan';
  const verdict = byRules
    ? 'Worked out by fixed rules, not optimised'
    : status === 'optimal'
      ? proven
      : status === 'verified'
        ? 'Verified: it reaches every target without rescue'
        : result.settings.Service === 'verified'
          ? 'A valid plan, but its service is not verified'
          : 'A valid plan, not proven to be the best';
  return (
    <>
      {saving !== null && (
        <p className={saving >= 0 && !stale ? 'saving gain' : 'saving'}>
          <strong>{money(Math.abs(saving))}</strong> {saving >= 0 ? 'less' : 'more'} than today
        </p>
      )}
      <Marked intent={status !== 'feasible' && !stale ? 'success' : 'warning'}>
        <p>{stale ? `${verdict} (earlier inputs)` : verdict}</p>
        <p className="note">{figures.filter(Boolean).join(' · ')}</p>
      </Marked>
    </>
  );
}

/** Where the plan has gone, or the way to get it there. */
function Delivery({ pane, state: { solved, busy } }: ViewProps): ReactElement {
  const { written, writeFailure, result } = solved!;
  if (!pane.excel) {
    return (
      <Button appearance="primary" disabledFocusable={!!busy} onClick={() => downloadSolved(pane)}>
        Download the solved workbook
      </Button>
    );
  }
  if (writeFailure) {
    return (
      <Callout intent="error">
        <p>
          <strong>Not written yet.</strong> {writeFailure} The plan is kept here.
        </p>
        <div className="actions">
          <Button size="small" onClick={() => writeResults(pane)}>
            Write again
          </Button>
        </div>
      </Callout>
    );
  }
  if (!written) return <Marked intent="absent">Writing to the workbook…</Marked>;
  return (
    <Marked intent="success">
      Written to {count(result.tables.length + 1, 'sheet')}.<br />
      <Link inline onClick={() => showOnSheet(pane, result.tables[0].name)}>
        Show the plan
      </Link>
      {' · '}
      <Link inline onClick={() => writeResults(pane)}>
        Write again
      </Link>
    </Marked>
  );
}
