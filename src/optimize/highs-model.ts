import type { Model, SparseMatrix, VariableType } from 'highs';
import type { Program } from './program.js';
import { costScale } from './solver.js';

/** Rescaling sends every cost again, so it waits until the costs have drifted this far. */
const SCALE_DRIFT = 256;

/** Keeps a HiGHS model equal to a program by sending only what changed, which preserves its basis. */
export class HighsMirror {
  /** HiGHS's objective is the program's times this. */
  scale = 0;
  private entries = 0;
  private sent = { cost: [], lower: [], upper: [], rowLower: [], rowUpper: [], integer: [] } as Record<
    'cost' | 'lower' | 'upper' | 'rowLower' | 'rowUpper' | 'integer',
    number[]
  >;

  constructor(
    private readonly model: Model,
    private readonly program: Program,
  ) {}

  update(relax: boolean): void {
    const { model, program, sent } = this;
    const ideal = costScale(program.cost);
    if (!(ideal < this.scale * SCALE_DRIFT && this.scale < ideal * SCALE_DRIFT)) this.scale = ideal;
    const now = {
      cost: program.cost.map((cost) => cost * this.scale),
      lower: program.lower.slice(),
      upper: program.upper.slice(),
      rowLower: program.rowLower.slice(),
      rowUpper: program.rowUpper.slice(),
      integer: program.integer.map((integer) => Number(integer && !relax)),
    };
    this.append(now.cost);

    const send = (fields: (keyof typeof now)[], apply: (set: Selection, ...values: number[][]) => void): void => {
      const indices: number[] = [];
      const [first, second = first] = fields;
      const [a, b, oldA, oldB] = [now[first], now[second], sent[first], sent[second]];
      for (let at = 0; at < oldA.length; at++) if (a[at] !== oldA[at] || b[at] !== oldB[at]) indices.push(at);
      if (indices.length === 0) return;
      apply({ kind: 'set', indices }, ...fields.map((field) => indices.map((at) => now[field][at])));
    };
    while (sent.integer.length < now.integer.length) sent.integer.push(0);
    send(['cost'], (set, cost) => model.changeColsCost(set, cost));
    send(['lower', 'upper'], (set, lower, upper) => model.changeColsBounds(set, lower, upper));
    send(['rowLower', 'rowUpper'], (set, lower, upper) => model.changeRowsBounds(set, lower, upper));
    send(['integer'], (set, types) => model.changeColsIntegrality(set, types as VariableType[]));
    model.changeObjectiveOffset(program.constant * this.scale);
    this.sent = now;
    this.entries = program.entryValue.length;
  }

  /** New columns go first with their entries in old rows; new rows then bring all the rest. */
  private append(cost: number[]): void {
    const { model, program } = this;
    const [oldColumns, oldRows] = [this.sent.cost.length, this.sent.rowLower.length];
    const [columns, rows] = [cost.length - oldColumns, program.rowLower.length - oldRows];
    const inOldRows: number[] = [];
    const inNewRows: number[] = [];
    for (let entry = this.entries; entry < program.entryRow.length; entry++) {
      (program.entryRow[entry] < oldRows ? inOldRows : inNewRows).push(entry);
    }
    const tail = (values: number[], from: number): Float64Array => Float64Array.from(values.slice(from));
    if (columns > 0) {
      const packed = this.pack(inOldRows, program.entryColumn, oldColumns, columns, program.entryRow);
      model.addCols({
        cost: tail(cost, oldColumns),
        lower: tail(program.lower, oldColumns),
        upper: tail(program.upper, oldColumns),
        matrix: { format: 'csc', numCols: columns, numRows: oldRows, ...packed },
      });
    }
    if (rows > 0) {
      const packed = this.pack(inNewRows, program.entryRow, oldRows, rows, program.entryColumn);
      model.addRows({
        lower: tail(program.rowLower, oldRows),
        upper: tail(program.rowUpper, oldRows),
        matrix: { format: 'csr', numCols: cost.length, numRows: rows, ...packed },
      });
    }
  }

  /** A counting sort of triplets into compressed rows or columns. */
  private pack(entries: number[], major: number[], first: number, size: number, minor: number[]): Packed {
    const starts = new Int32Array(size + 1);
    for (const entry of entries) starts[major[entry] - first + 1]++;
    for (let line = 0; line < size; line++) starts[line + 1] += starts[line];
    const next = starts.slice();
    const indices = new Int32Array(entries.length);
    const values = new Float64Array(entries.length);
    for (const entry of entries) {
      const slot = next[major[entry] - first]++;
      indices[slot] = minor[entry];
      values[slot] = this.program.entryValue[entry];
    }
    return { starts, indices, values };
  }
}

type Selection = { kind: 'set'; indices: number[] };
type Packed = Pick<SparseMatrix, 'starts' | 'indices' | 'values'>;
