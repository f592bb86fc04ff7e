/** One warehouse and one shop that sells 10 a period for three periods, with 10 in stock. */
export const line = () => ({
  Settings: [
    ['Setting', 'Value'],
    ['Model', 'distribution'],
    ['Periods', 3],
    ['SafetyFactor', 2],
    ['OrderCost', 20],
    ['LostSaleCost', 25],
  ],
  Sites: [
    ['Site', 'Role', 'HoldingCost', 'StorageCapacity', 'ServiceTime'],
    ['C', 'central', null, null, 0],
    ['W', 'warehouse', 0.2, null, null],
    ['R', 'retailer', 0.6, null, 0],
  ],
  Lanes: [
    ['From', 'To', 'Time', 'Cost', 'MaxLoad', 'MinLoad'],
    ['C', 'W', 0, 1, null, null],
    ['W', 'R', 1, 1, null, null],
  ],
  Stock: [
    ['Product', 'Site', 'InitialStock', 'DemandMean', 'DemandSD'],
    ['P', 'R', 10, 10, 3],
  ],
});

/** The line with cells changed: `['Lanes', 2, 2, 1.5]` is row 2, column 2, counted from 0. */
export function changed(...cells) {
  const tables = line();
  for (const [table, row, column, value] of cells) tables[table][row][column] = value;
  return tables;
}

export const withRow = (table, ...rows) => ({ ...line(), [table]: [...line()[table], ...rows] });
export const column = (result, table, name) => result.tables[table].map((row) => row[name]);
