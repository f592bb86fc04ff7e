import { Link } from '@fluentui/react-components';
import { useState, type ReactElement } from 'react';
import type { ResultTable } from '../../src/tables/report.js';
import { show, spaced } from '../format.js';

const AT_FIRST = 25;
const AT_MOST = 400;

export function ResultRows({ table: { name, help, columns, rows } }: { readonly table: ResultTable }): ReactElement {
  const [limit, setLimit] = useState(AT_FIRST);
  const headers = Object.keys(columns);
  const align = (header: string): string | undefined => (columns[header] === 'text' ? undefined : 'figure');
  return (
    <>
      <p className="note">{help}</p>
      <div className="wide" role="group" aria-label={spaced(name)} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {headers.map((header) => (
                <th key={header} scope="col" className={align(header)}>
                  {spaced(header)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, limit).map((row, at) => (
              <tr key={at}>
                {headers.map((header) => (
                  <td key={header} className={align(header)}>
                    {show(row[header], columns[header])}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > limit && (
        <p className="note">
          The first {limit} of {show(rows.length)} rows. The workbook has them all.{' '}
          {limit < AT_MOST && (
            <Link inline onClick={() => setLimit(limit * 4)}>
              Show more
            </Link>
          )}
        </p>
      )}
    </>
  );
}
