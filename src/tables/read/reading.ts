import type { Dimension, Parameter, Schema } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import { quoted } from '../names.js';
import { faultOf, placeIn, textOf } from './cells.js';
import { Findings } from './findings.js';
import { Labels } from './labels.js';
import type { Layer } from './layer.js';
import { DecimalMarks } from './numbers.js';
import { Units } from './units.js';
import { isPlaceholder, parseCell, Refusal, type Parsed } from './values.js';

/** What the readers of single tables share while one input is read. */
export class Reading {
  readonly findings = new Findings();
  readonly labels = new Labels();
  readonly units = new Units(this.findings);
  readonly layers = new Map<Parameter, Layer[]>();
  readonly marks: DecimalMarks;
  private readonly placeholdersIn = new Set<Grid>();

  constructor(
    readonly schema: Schema,
    grids: readonly Grid[],
  ) {
    this.marks = new DecimalMarks(grids);
  }

  addLayer(parameter: Parameter, layer: Layer): void {
    const layers = [...(this.layers.get(parameter) ?? []), layer];
    this.layers.set(
      parameter,
      layers.sort((a, b) => b.rank - a.rank),
    );
  }

  /** Undefined for a blank. A cell that cannot be used is reported and gives null. */
  value(
    parameter: Parameter,
    cell: Cell | undefined,
    grid: Grid,
    place: () => Place,
    inPercent = false,
  ): Parsed | undefined | null {
    const value = parseCell(cell, parameter, { grid, marks: this.marks, inPercent });
    if (value === undefined && isPlaceholder(cell) && !this.placeholdersIn.has(grid)) {
      this.placeholdersIn.add(grid);
      this.findings.warn(
        place(),
        `${quoted(textOf(cell))} is read as blank, not as 0, here and in the rest of ${grid.name}.`,
      );
    }
    if (!(value instanceof Refusal)) return value;
    this.findings.fail(place(), value.message);
    return null;
  }

  /** The label in a cell. If there is none, that is reported and the result is undefined. */
  label(dimension: Dimension, grid: Grid, row: number, column: number, defines: boolean): string | undefined {
    const cell = grid.rows[row][column];
    const place = (): Place => placeIn(grid, row, column);
    const text = textOf(cell);
    if (dimension.mayBeBlank && (text === '' || isPlaceholder(cell))) return '';
    const fault =
      text === '' ? `This row has no ${dimension.name}. Type its label in every row, or clear the row.` : faultOf(cell);
    if (!fault) return this.labels.of(dimension).use(text, defines ? grid.name : undefined, place);
    this.findings.fail(place(), fault);
    return undefined;
  }
}
