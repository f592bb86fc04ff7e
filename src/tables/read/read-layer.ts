import type { Parameter } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import type { Header } from '../headers/header.js';
import { headingOf, quoted } from '../names.js';
import { SCALED } from '../units/cells.js';
import { measureOf, timeUnitFor } from '../units/measure.js';
import { unitOf, type Stated } from '../units/stated.js';
import { plural, UNIT_WORDS, type TimeUnit } from '../units/time.js';
import { textOf } from './cells.js';
import { SINGLE, type Layer } from './layer.js';
import type { Reading } from './reading.js';
import { Refusal } from './values.js';

/** The unit that a header, a caption or a row of units gives a parameter. One that cannot be right is reported. */
export function statedFor(reading: Reading, header: Header, parameter: Parameter, place: Place): Stated {
  const { text, notes, stated } = header;
  const { kind } = measureOf(parameter);
  const say = (level: 'fail' | 'warn', words: string): void =>
    reading.findings[level](place, `${quoted(text)} ${words}`);
  const inNotes = notes.map(unitOf).find((one) => one?.time ?? one?.per);
  const isTimeWord = (word: string): boolean => UNIT_WORDS.has(word) || word === 'm';
  if (notes.some((note) => SCALED.test(note) && !unitOf(note)))
    say('fail', 'says that its values are scaled. Write them in full, and drop that from the header.');
  else if (stated.currency && /^units\b/.test(parameter.unit ?? ''))
    say('warn', `names a currency, but is read as ${parameter.unit}. If it is money, divide it by the unit cost.`);
  else if (
    kind &&
    !stated.time &&
    !stated.per &&
    notes.some((note) => note.toLowerCase().split(/\W+/).some(isTimeWord))
  )
    say('warn', 'is read as if it had no unit. If it has one, put that alone in the brackets, as in (weeks).');
  else if (kind === 'rate' && stated.time && stated.per)
    say(
      'warn',
      `is converted to the model's period, but its ${plural(stated.time)} are not. They must be the unit of the times.`,
    );
  else if (kind === 'time' && stated.per && !stated.time && inNotes && !parameter.ownUnit)
    return { ...stated, time: stated.per };
  else if (!kind && inNotes && !parameter.series && parameter.type.kind === 'number') {
    const reading = parameter.index.some(({ ordered }) => ordered)
      ? 'one amount a period'
      : (parameter.unit ?? 'it stands');
    say('warn', `names a unit of time, but ${headingOf(parameter)} is not converted: it is read as ${reading}.`);
  }
  return stated;
}

/** The cells of one source of a parameter's values. */
export interface Cells extends Pick<Layer, 'rank' | 'keys' | 'place'> {
  readonly grid: Grid;
  /** The unit of them all. */
  readonly stated: Stated;
  /** A cell that cannot be used is reported only if the model asks for it. */
  readonly waits?: boolean;
  at(position: number): Cell | undefined;
  /** The unit that an entry's row or column gives it. */
  statedAt?(position: number): Stated | undefined;
}

const isPercent = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' ? cell.endsWith('%') : typeof cell === 'object' && !!cell && 'fraction' in cell;

/** Reads cells as a layer. Prices for a lot are divided at once, and times are left to `convertUnits`. */
export function readLayer(reading: Reading, parameter: Parameter, cells: Cells): Layer {
  const { grid, rank, keys, place, stated: common } = cells;
  const measure = measureOf(parameter);
  const unit = timeUnitFor(measure, common);
  const [units, currencies] = [new Map<number, TimeUnit>(), new Map<string, Place>()];
  const values: Layer['values'] = [];
  let inCell: Stated | undefined;
  const onUnit = (stated: Stated): unknown => (inCell = stated);
  let wholePercents: boolean | undefined;
  const hasWholePercents = (): boolean =>
    (wholePercents ??= Array.from({ length: keys.size }, (_, at) => cells.at(at)).some(
      (cell) => !isPercent(cell) && reading.number(cell, grid) > 1,
    ));
  let mayNotBePercent = parameter.type.kind === 'number' && (measure.isMoney || !!parameter.deviationOf);
  for (let at = 0; at < keys.size; at++) {
    if (mayNotBePercent && isPercent(cells.at(at))) {
      mayNotBePercent = false;
      const fix = parameter.deviationOf
        ? `If it is a share of ${parameter.deviationOf}, multiply it by that`
        : 'If it is a share of the value, give it as a rate';
      reading.findings.warn(
        place(at),
        `${headingOf(parameter)} is no percentage, so ${textOf(cells.at(at))} is read as ${reading.number(cells.at(at), grid)}. ${fix}.`,
      );
    }
    inCell = undefined as Stated | undefined;
    const ofLine = cells.statedAt?.(at);
    const inPercent = !!(common.percent || ofLine?.percent);
    let value: Layer['values'][number] = reading.value(parameter, cells.at(at), grid, () => place(at), {
      inPercent,
      hasWholePercents,
      onUnit,
    });
    if (typeof value === 'number') {
      const own = inCell || ofLine ? { ...ofLine, ...inCell } : undefined;
      const ownUnit = own && timeUnitFor(measure, own);
      if (ownUnit && ownUnit !== unit) units.set(at, ownUnit);
      if (measure.isPerPiece) value /= own?.lot ?? common.lot ?? 1;
      for (const currency of measure.isMoney ? [common.currency, ofLine?.currency, inCell?.currency] : [])
        if (currency && !currencies.has(currency)) currencies.set(currency, place(at));
    } else if (value instanceof Refusal && !cells.waits) {
      reading.refuse(value, place(at));
      value = null;
    }
    values.push(value);
  }
  const layer = { rank, keys, values, place, unit, units, currencies };
  reading.addLayer(parameter, layer);
  return layer;
}

/** Reads one value for every index. */
export function readSingle(
  reading: Reading,
  parameter: Parameter,
  single: { cell: Cell; grid: Grid; place: Place; rank: number; header?: Header },
): void {
  const { cell, grid, place, rank, header } = single;
  const stated = header ? statedFor(reading, header, parameter, place) : {};
  const layer = readLayer(reading, parameter, { grid, rank, keys: SINGLE, stated, at: () => cell, place: () => place });
  const [value] = layer.values;
  if (typeof value !== 'number') return;
  if (parameter.type.kind === 'date') reading.typed.set(layer, textOf({ serial: value }));
  else if (measureOf(parameter).kind && parameter.type.kind !== 'fraction' && !parameter.ownUnit) {
    const own = layer.units?.get(0);
    const suffix = own && (measureOf(parameter).kind === 'time' ? plural(own) : `per ${own.name}`);
    reading.typed.set(layer, suffix ? `${value} ${suffix}` : value);
  }
}
