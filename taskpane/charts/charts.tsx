import type { ReactElement } from 'react';
import type { Result } from '../../src/solve/result.js';
import type { Chart, TableChart } from '../../src/tables/report.js';
import { Bars } from './bars.js';
import { Frontier, type FrontierChoice } from './frontier.js';
import { Network } from './network.js';
import { Plot } from './plot.js';

interface ChartsProps {
  readonly result: Result;
  readonly choiceFor: (chart: TableChart) => FrontierChoice;
}

/** Every picture of a result. Loaded on first use. */
export default function Charts({ result, choiceFor }: ChartsProps): ReactElement {
  const draw = (chart: Chart): ReactElement | undefined => {
    if (chart.kind === 'network') return chart.nodes.length > 0 ? <Network chart={chart} /> : undefined;
    const table = result.tables.find(({ name }) => name === chart.table);
    if (!table?.rows.length || chart.y.length === 0) return undefined;
    if (chart.choices) return <Frontier chart={chart} table={table} choice={choiceFor(chart)} />;
    const Picture = chart.kind === 'bar' || chart.kind === 'stacked' ? Bars : Plot;
    return <Picture chart={chart} table={table} />;
  };
  return (
    <>
      {result.charts.map((chart, at) => {
        const picture = draw(chart);
        return (
          picture && (
            <section className="chart" key={`${at} ${chart.title}`}>
              <h3>{chart.title}</h3>
              {picture}
            </section>
          )
        );
      })}
    </>
  );
}
