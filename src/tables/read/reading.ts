import type { Dimension, Parameter, Schema } from '../declare.js';
import type { Place } from '../diagnostics.js';
import type { Cell, Grid } from '../grid.js';
import { columnNames, fold, quoted } from '../names.js';
import { candidateRows, faultOf, placeIn, textOf } from './cells.js';
import { Findings } from './findings.js';
import { headerOf, namesDimension } from './headers.js';
import { Labels } from './labels.js';
import { RANK, singleValue, type Layer } from './layer.js';
import { DecimalMarks } from './numbers.js';
import { Sightings } from './orientation.js';
import { Units } from './units.js';
import { isNoLabel, isPlaceholder, parseCell, Refusal, type Parsed } from './values.js';

/** What the readers of single tables share while one input is read. */
export class Reading {
  readonly findings = new Findings();
  readonly labels = new Labels();
  readonly sightings = new Sightings();
  readonly units = new Units(this.findings);
  readonly layers = new Map<Parameter, Layer[]>();
  readonly marks: DecimalMarks;
  private readonly placeholdersIn = new Set<Grid>();
  private readonly assumptionsIn = new Set<Grid>();

  constructor(
    readonly schema: Schema,
    grids: readonly Grid[],
  ) {
    const dimensions = [
      ...new Set([...schema.lists.map(({ keys }) => keys), ...schema.parameters.map(({ index }) => index)].flat()),
    ];
    this.marks = new DecimalMarks(grids, (cell) => {
      const header = headerOf(cell);
      return dimensions.some((dimension) => namesDimension(header, dimension));
    });
  }

  addLayer(parameter: Parameter, layer: Layer): void {
    if (!this.layers.has(parameter)) this.layers.set(parameter, []);
    this.layers.get(parameter)!.push(layer);
  }

  /** Stands in for a table that has been reported, so that its values are not also reported as missing. */
  addRefused(parameter: Parameter, place: Place): void {
    this.addLayer(parameter, singleValue(RANK.cell, null, place));
  }

  /** Whether a cell near the top of the grid is the header of some parameter. */
  namesAnInput(grid: Grid): boolean {
    const known = new Set(this.schema.parameters.flatMap(columnNames).map(fold));
    return candidateRows(grid).some((row) =>
      grid.rows[row].some((cell) => headerOf(cell).names.some((name) => known.has(name))),
    );
  }

  /** The number in a cell, else NaN. Nothing is reported. */
  number(cell: Cell | undefined, grid: Grid): number {
    if (typeof cell === 'number') return cell;
    const read = this.marks.read(textOf(cell), grid);
    return read && 'value' in read ? read.value : NaN;
  }

  isNumeric(cell: Cell | undefined, grid: Grid): boolean {
    return typeof cell === 'number' || (!!cell && this.marks.read(textOf(cell), grid) !== undefined);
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
    if (typeof value === 'number' && !this.assumptionsIn.has(grid) && this.marks.assumesPoint(cell, grid)) {
      this.assumptionsIn.add(grid);
      const message = `The point in the text ${quoted(textOf(cell))} is read as a decimal point, here and in the rest of ${grid.name}. If it groups thousands, set DecimalMark to comma in Settings.`;
      this.findings.warn(place(), message);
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
    if (dimension.mayBeBlank && (text === '' || isNoLabel(cell))) return '';
    const fault =
      text === '' ? `This row has no ${dimension.name}. Type its label in every row, or clear the row.` : faultOf(cell);
    if (!fault) return this.labels.of(dimension).use(text, defines ? grid.name : undefined, place);
    this.findings.fail(place(), fault);
    return undefined;
  }
}
