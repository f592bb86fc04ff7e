import { Link } from '@fluentui/react-components';
import { useState, type ReactElement } from 'react';
import type { Diagnostic } from '../../src/tables/diagnostics.js';
import { selectCells } from '../state/inputs.js';
import type { Pane } from '../state/pane.js';
import { Marked } from './parts.js';

const AT_A_TIME = 8;

interface ProblemsProps {
  readonly pane: Pane;
  readonly intent: 'error' | 'warning';
  readonly problems: readonly Diagnostic[];
}

/** In Excel, a problem with a cell is a button that selects it. */
export function Problems({ pane, intent, problems }: ProblemsProps): ReactElement | undefined {
  const [limit, setLimit] = useState(AT_A_TIME);
  if (problems.length === 0) return undefined;
  return (
    <ul className="problems" aria-label={intent === 'error' ? 'Problems' : 'Warnings'}>
      {problems.slice(0, limit).map(({ cell, message }, at) => {
        const words = (
          <>
            {cell && <span className="place">{cell}</span>} {message}
          </>
        );
        return (
          <li key={at}>
            <Marked intent={intent}>
              {cell && pane.excel ? (
                <button className="problem" onClick={() => selectCells(pane, cell)}>
                  {words}
                </button>
              ) : (
                words
              )}
            </Marked>
          </li>
        );
      })}
      {problems.length > limit && (
        <li>
          <Link onClick={() => setLimit(limit * 5)}>Show more ({problems.length - limit} left)</Link>
        </li>
      )}
    </ul>
  );
}
