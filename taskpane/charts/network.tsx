import { Field, Input } from '@fluentui/react-components';
import { memo, useId, useMemo, useState, type MouseEvent, type ReactElement } from 'react';
import type { NetworkChart } from '../../src/tables/report.js';
import { count, listed } from '../../src/tables/words.js';
import { show } from '../format.js';
import { layOut, LINE, WIDTH, type NetworkLayout, type Spot, type Tier } from './network-layout.js';
import { pointOf } from './plot.js';
import { extent } from './scale.js';

const MOST_SUGGESTED = 30;

interface Drawn {
  readonly chart: NetworkChart;
  readonly layout: NetworkLayout;
}

export function Network({ chart }: { readonly chart: NetworkChart }): ReactElement {
  const { nodes } = chart;
  const layout = useMemo(() => layOut(chart), [chart]);
  const byCost = useMemo(() => [...nodes].sort((a, b) => b.cost - a.cost), [nodes]);
  const [sought, setSought] = useState('');
  const suggestions = useId();
  const { spots, sources, targets } = layout;
  const lower = sought.trim().toLowerCase();
  const chosen = lower ? nodes.findIndex(({ label }) => label.trim().toLowerCase() === lower) : -1;
  const matching = byCost.filter(({ label }) => label.toLowerCase().includes(lower));
  const summary = `${show(nodes.filter(({ stock }) => stock > 0).length)} of ${count(nodes.length, 'stage')} hold stock`;

  const chooseNearest = (event: MouseEvent<SVGSVGElement>): void => {
    const click = pointOf(event);
    const distances = spots.map(({ x, y }) => Math.hypot(x - click.x, y - click.y));
    const [least] = extent(distances);
    setSought(least < 20 ? nodes[distances.indexOf(least)].label : '');
  };
  const drawLinks = (links: NetworkChart['links']): string =>
    links.map(([from, to]) => curve(spots[from], spots[to])).join('');
  const names = (indices: readonly number[]): string =>
    listed(
      indices.map((node) => nodes[node].label),
      'and',
      3,
    );

  return (
    <>
      <p className="note">Goods flow from top to bottom.</p>
      <ul className="legend">
        <li>
          <span className="key stocked" /> Holds stock (larger costs more)
        </li>
        <li>
          <span className="key" /> None
        </li>
      </ul>
      <svg
        className="picture choosable"
        viewBox={`0 0 ${WIDTH} ${layout.height}`}
        role="img"
        aria-label={`${chart.title}: ${summary}. Find a stage with the box below.`}
        onClick={chooseNearest}
      >
        {!layout.dense && <path className="link" d={drawLinks(chart.links)} />}
        {chosen >= 0 && (
          <path className="link chosen" d={drawLinks(chart.links.filter((ends) => ends.includes(chosen)))} />
        )}
        <Stages chart={chart} layout={layout} />
        {chosen >= 0 && <circle className="ring" cx={spots[chosen].x} cy={spots[chosen].y} r={layout.dense ? 6 : 13} />}
      </svg>
      <Field label="Find a stage, or click one">
        <Input type="search" list={suggestions} value={sought} onChange={(_, { value }) => setSought(value)} />
      </Field>
      <datalist id={suggestions}>
        {matching.slice(0, MOST_SUGGESTED).map(({ label }, at) => (
          <option key={at} value={label} />
        ))}
      </datalist>
      <p role="status">
        {matching.length === 0 && 'No stage has that name.'}
        {chosen >= 0 && (
          <>
            <strong>{nodes[chosen].label}</strong> {describeStock(nodes[chosen])}.
            {sources[chosen].length > 0 && ` It is supplied by ${names(sources[chosen])}.`}
            {targets[chosen].length > 0 && ` It supplies ${names(targets[chosen])}.`}
          </>
        )}
      </p>
    </>
  );
}

/** Thousands of marks, drawn once and not again as the planner types. */
const Stages = memo(function Stages({ chart: { nodes }, layout }: Drawn): ReactElement {
  const dearest = extent(nodes.map(({ cost }) => cost))[1] || 1;
  const totalCost = nodes.reduce((sum, { cost }) => sum + cost, 0);
  const caption = ({ nodes: members }: Tier): string => {
    const stocked = members.filter((node) => nodes[node].stock > 0).length;
    const share = members.reduce((sum, node) => sum + nodes[node].cost, 0) / totalCost;
    const cost = share > 0 ? ` · ${share < 0.01 ? 'under 1' : Math.round(share * 100)}% of cost` : '';
    return `${show(stocked)} of ${show(members.length)} stocked${cost}`;
  };
  return (
    <>
      {nodes.map((node, at) => {
        const { x, y, room, name } = layout.spots[at];
        const largest = Math.min(10, room * 0.49);
        const radius = largest * (node.stock > 0 ? 0.55 + 0.45 * Math.sqrt(Math.max(0, node.cost) / dearest) : 0.45);
        return (
          <g key={at}>
            <circle className={node.stock > 0 ? 'stage stocked' : 'stage'} cx={x} cy={y} r={radius}>
              <title>{`${node.label} ${describeStock(node)}`}</title>
            </circle>
            {name?.lines.map((line, row) =>
              name.downwards ? (
                <text
                  key={row}
                  transform={`translate(${x - 4 + LINE * ((name.lines.length - 1) / 2 - row)} ${y + 13}) rotate(90)`}
                >
                  {line}
                </text>
              ) : (
                <text key={row} x={x} y={y + 22 + LINE * row} textAnchor="middle">
                  {line}
                </text>
              ),
            )}
          </g>
        );
      })}
      {layout.dense &&
        layout.tiers.map((tier, at) => (
          <text key={at} y={tier.top + 16}>
            <tspan fontWeight="600">Tier {at + 1}</tspan> · {caption(tier)}
          </text>
        ))}
    </>
  );
});

function describeStock({ stock, cost }: NetworkChart['nodes'][number]): string {
  return stock > 0 ? `holds ${show(stock, 'quantity')} units, costing ${show(cost, 'money')}` : 'holds no safety stock';
}

function curve(from: Spot, to: Spot): string {
  const middle = (from.foot + to.y) / 2;
  return `M${from.x} ${from.foot}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${to.y}`;
}
