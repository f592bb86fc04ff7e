import type { Dimension } from '../declare.js';

const OF_DEMAND =
  'order|sales|demand|posting|transaction|document|invoice|booking|creation|created|usage|issue|ordered|billing|physical|goods';
const OF_SHIPMENT =
  'ship|shipment|delivery|due|request|requested|required|schedule|scheduled|actual|gi|need|start|end|ending|starting|beginning';
const OF_CALENDAR = 'calendar|fiscal|iso|code|name|order|sales|start|end|ending|starting|beginning|commencing';

export const dateKey: Dimension = {
  name: 'Date',
  also: [`date ${OF_DEMAND}|time?`, 'datum|fecha|erdat|budat|audat|timestamp|trandate'],
  perhaps: [`date ${OF_SHIPMENT} ${OF_DEMAND}?`, 'due|ordered|shipped|created on?'],
};
export const dayKey: Dimension = { name: 'Day', also: [`@day date|${OF_CALENDAR}?`] };
export const weekKey: Dimension = { name: 'Week', also: [`@week date|${OF_CALENDAR}?`, 'cw|kw|calweek'] };
export const monthKey: Dimension = { name: 'Month', also: [`@month date|${OF_CALENDAR}?`, 'calmonth'] };
export const quarterKey: Dimension = { name: 'Quarter', also: [`@quarter ${OF_CALENDAR}?`] };
export const yearKey: Dimension = { name: 'Year', also: [`@year ${OF_CALENDAR}?`, 'fy'] };

/** The periods of a series. Of its parts, the first that a table has is the period, and `Year` may complete it. */
export const seriesPeriod: Dimension = {
  name: 'Period',
  ordered: true,
  also: [`period|bucket time|${OF_CALENDAR}?`],
  parts: [dateKey, dayKey, weekKey, monthKey, quarterKey, yearKey],
};

/** A year as part of a period's label, marked if its header says that it is fiscal. */
export function yearLabel(header: string, year: string): string {
  return /fiscal|\bfy\b/i.test(header) && /^\d+$/.test(year) ? `FY${year}` : year;
}
