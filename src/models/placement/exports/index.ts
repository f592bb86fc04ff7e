// From a company's exports to a network: items at sites, lanes, a bill of materials and receipts become stages
// with times and suppliers. The rest of the model knows only those.
import type { Inputs } from '../../../tables/inputs.js';
import { readBom } from './bom.js';
import { Directory, type Supply } from './directory.js';
import { readLanes } from './lanes.js';
import { readReceipts, type Measured } from './receipts.js';

export type { Supply };

export interface Exports {
  readonly supplies: readonly Supply[];
  /** By the position of the stage. */
  readonly measured: ReadonlyMap<number, Measured>;
}

export function readExports(inputs: Inputs, labels: readonly string[]): Exports {
  const directory = new Directory(inputs, labels);
  const links = readLanes(inputs, directory);
  const supplies = [...links, ...readBom(inputs, directory, links)];
  return { supplies, measured: readReceipts(inputs, directory, supplies) };
}
