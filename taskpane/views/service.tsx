import { Button } from '@fluentui/react-components';
import type { ReactElement } from 'react';
import { count, percent } from '../../src/tables/words.js';
import { isStale } from '../state/pane.js';
import { solveVerified } from '../state/solving.js';
import { Callout, Marked, type ViewProps } from './parts.js';

/** The service to expect of an assumed plan, and the way to one that holds. */
export function ExpectedService({ pane, state }: ViewProps): ReactElement | null {
  const check = state.solved?.serviceCheck;
  if (!check || isStale(state)) return null;
  if (!check.found) return <Marked intent="absent">Checking the service that it gives…</Marked>;
  const { Service, TargetService, LowestService, CustomersShort } = check.found as Record<string, number>;
  return (
    <Callout intent={CustomersShort > 0 ? 'warning' : 'success'}>
      <p>
        <strong>Expect {percent(Service, 1)} service</strong>
        {TargetService !== null && ` against your ${percent(TargetService, 1)}`}, unless shortages are rescued by
        expediting.{' '}
        {CustomersShort > 0
          ? `The target is missed at ${count(CustomersShort, 'stage')} with customers, and the lowest is ${percent(LowestService, 1)}.`
          : 'No customer falls clearly short.'}
      </p>
      <div className="actions">
        <Button
          size="small"
          appearance={CustomersShort > 0 ? 'primary' : 'secondary'}
          disabledFocusable={!!state.solving}
          onClick={() => solveVerified(pane)}
        >
          Make the service hold
        </Button>
      </div>
    </Callout>
  );
}
