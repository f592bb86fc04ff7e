import type { List, Parameter } from '../../tables/declare.js';
import type { Inputs } from '../../tables/inputs.js';
import type { Site } from './problem.js';
import * as tables from './tables.js';

export function readSites(inputs: Inputs): Site[] {
  return [
    ...sitesOf(inputs, 'Factory', tables.factories, tables.factoryColumns),
    ...sitesOf(inputs, 'Warehouse', tables.warehouses, tables.warehouseColumns),
  ];
}

function sitesOf(inputs: Inputs, kind: Site['kind'], list: List, columns: tables.SiteColumns): Site[] {
  return inputs.labels(list.keys[0]).map((name) => {
    const get = <T>(column: Parameter<T>): T => inputs.get(column, name);
    const [existing, capacity, expansion] = [get(columns.existing), get(columns.capacity), get(columns.expansion)];
    if (existing && capacity === undefined && expansion) {
      const message = `${name} runs today and can be expanded, so it needs a Capacity. Type today's, or clear Expansion for no limit.`;
      inputs.fail(inputs.where(columns.capacity, name), message);
    }
    const warnUnused = (column: Parameter<number>, why: string): void => {
      const isItsOwn = inputs.variesBy(column, list.keys[0]) && get(column) > 0;
      if (isItsOwn) inputs.warn(inputs.where(column, name), `${name} ${why}, so its ${column.column} is never paid.`);
    };
    if (existing) warnUnused(columns.openingCost, 'runs today');
    if (!expansion) warnUnused(columns.expansionCost, 'has no Expansion');
    return {
      name,
      kind,
      existing,
      keepOpen: get(columns.keepOpen),
      capacity: capacity ?? (expansion || Infinity),
      expansion: expansion ?? 0,
      openingCost: get(columns.openingCost),
      fixedCost: get(columns.fixedCost),
      expansionCost: get(columns.expansionCost),
      closingCost: get(columns.closingCost),
      place: inputs.where(columns.capacity, name),
    };
  });
}
