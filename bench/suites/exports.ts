import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { solve } from '../../src/index.js';
import type { BenchCase, Suite } from '../suite.js';

const WRITER = fileURLToPath(new URL('../generate/exports.js', import.meta.url));
const MEGABYTES = 1024;

function exportsCase(
  name: string,
  form: 'lines' | 'matrix',
  stages: number,
  length: number,
  limit?: number,
): BenchCase {
  return {
    name,
    target: limit ? `${limit} s, 1 GB` : undefined,
    heapMegabytes: MEGABYTES,
    async run() {
      const folder = mkdtempSync(join(tmpdir(), 'messo-'));
      try {
        // Written by another process, so that the peak memory here is the product's.
        execFileSync(process.execPath, [WRITER, folder, form, String(stages), String(length)]);
        const { status, objective, seconds, errors, tables } = await solve(folder);
        if (tables.SafetyStock?.length !== stages) throw new Error(`Misread: ${JSON.stringify(errors[0])}`);
        const met = status === 'optimal' && seconds <= limit! && process.resourceUsage().maxRSS / 1024 <= MEGABYTES;
        return { status, objective, seconds, ...(limit && { met }) };
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

const suite: Suite = {
  cases: () => [
    exportsCase('20,000 item-sites, 1,000,000 order lines', 'lines', 20_000, 1_000_000, 30),
    exportsCase('20,000 item-sites, 10,000,000 order lines', 'lines', 20_000, 10_000_000),
    exportsCase('4,500 stages by 1,095 days', 'matrix', 4500, 1095, 10),
  ],
};
export default suite;
