import { amount, choice, flag, fraction, level, whole } from '../../src/tables/declare.js';
import { gridOf } from '../../src/tables/grid.js';
import { readTables } from '../../src/tables/read/index.js';

// A small schema with one of everything, so that the reader is tested apart from any model.
export const product = { name: 'Product', aliases: ['Product family'], plural: 'Products' };
export const dc = { name: 'DC', aliases: ['Distribution center'], plural: 'DCs' };
export const period = { name: 'Period', ordered: true };
export const stage = { name: 'Stage' };
const [from, to] = ['From', 'To'].map((name) => ({ name, of: stage }));
const help = 'Help.';

export const stages = { name: 'Stages', keys: [stage], defines: [stage], optional: true, help };
export const links = { name: 'Links', keys: [from, to], optional: true, help };
export const P = {
  HD: amount({
    name: 'HD',
    aliases: ['DcHoldingCost'],
    index: [product, dc],
    defines: [product, dc],
    optional: true,
    help,
  }),
  TK: amount({ name: 'TK', index: [product, dc], optional: true, help }),
  lane: amount({ name: 'Lane', index: [product, dc], optional: true, help }),
  N: amount({ name: 'N', index: [period], defines: [period], optional: true, help }),
  D: amount({ name: 'D', index: [product, dc, period], optional: true, help }),
  space: amount({ name: 'KSA', index: [dc, period], default: 7, help }),
  time: amount({ name: 'Time', list: stages, unit: 'periods', help }),
  cost: amount({ name: 'AddedCost', list: stages, default: 0, help }),
  service: level({ name: 'ServiceLevel', list: stages, optional: true, help }),
  linkTime: amount({ name: 'LinkTime', column: 'Time', list: links, default: 0, unit: 'periods', help }),
  share: fraction({ name: 'Share', list: links, optional: true, help }),
  periods: whole({ name: 'Periods', optional: true, help }),
  varies: flag({ name: 'Varies', default: true, help }),
  goal: choice(['cost', 'cost-first'], { name: 'Goal', default: 'cost', help }),
  mark: choice(['point', 'comma'], { name: 'DecimalMark', optional: true, help }),
};
const schema = { lists: [stages, links], parameters: Object.values(P) };

/** Tables are rows, or `{ rows, ...rest of a grid }`; an array of grids is taken as it is. */
export function read(tables, overrides) {
  const grids = Array.isArray(tables)
    ? tables
    : Object.entries(tables).map(([name, table]) =>
        table.rows ? { ...gridOf(name, []), ...table } : gridOf(name, table),
      );
  const { inputs, findings, fingerprint } = readTables(schema, grids, overrides);
  return {
    inputs,
    fingerprint,
    /** Every value that a cell gives, as `{ 'A/North': 10 }`. */
    values: (parameter) =>
      Object.fromEntries(inputs.entries(parameter).map((key) => [key.join('/'), inputs.get(parameter, ...key)])),
    get errors() {
      return findings.errors.list();
    },
    get warnings() {
      return findings.warnings.list();
    },
  };
}

/** Rows written as text: cells split at `|`, with numbers typed as numbers. */
export const rows = (...lines) =>
  lines.map((line) =>
    line
      .split('|')
      .map((cell) => (cell === '' ? null : /^-?(0|[1-9]\d*)(\.\d*[1-9])?$/.test(cell) ? Number(cell) : cell)),
  );
