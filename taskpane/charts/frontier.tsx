import { Button, Field, Select } from '@fluentui/react-components';
import { useState, type ReactElement } from 'react';
import { describeRow, Plot } from './plot.js';
import type { TableChartProps } from './series.js';

export interface FrontierChoice {
  /** The point whose plan is on show, if one was chosen. */
  readonly shown?: number;
  readonly disabled: boolean;
  readonly verb: string;
  readonly onChoose: (row: number) => void;
}

/** A trade-off, any point of which can be solved as a plan of its own. */
export function Frontier({
  chart,
  table,
  choice,
}: TableChartProps & { readonly choice: FrontierChoice }): ReactElement {
  const [row, setRow] = useState(choice.shown);
  return (
    <>
      <Plot chart={chart} table={table} chosen={row} onChoose={setRow} />
      <Field label="Point">
        <Select value={row ?? ''} onChange={(_, { value }) => setRow(Number(value))}>
          <option value="" disabled>
            Click a point, or choose it here
          </option>
          {table.rows.map((_, at) => (
            <option key={at} value={at}>
              {describeRow({ chart, table }, at)}
            </option>
          ))}
        </Select>
      </Field>
      <Button disabledFocusable={row === undefined || choice.disabled} onClick={() => choice.onChoose(row!)}>
        {choice.verb}
      </Button>
    </>
  );
}
