import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { check } from '../../src/index.js';
import type { BenchCase, Suite } from '../suite.js';

const WRITER = fileURLToPath(new URL('../generate/long-tables.js', import.meta.url));
const TARGET = { rows: 100_000, seconds: 5, megabytes: 500 };

function readingCase(format: 'xlsx' | 'csv', rows: number): BenchCase {
  return {
    name: `${format}, ${rows} rows`,
    target: rows === TARGET.rows ? `${TARGET.seconds} s, ${TARGET.megabytes} MB` : undefined,
    async run() {
      const folder = mkdtempSync(join(tmpdir(), 'messo-'));
      try {
        // Written by another process, so that the peak memory here is the reader's.
        const path = join(folder, format === 'xlsx' ? 'long.xlsx' : 'long');
        execFileSync(process.execPath, [WRITER, path, String(rows)]);
        const started = performance.now();
        const { errors, tables } = await check(path);
        const seconds = (performance.now() - started) / 1000;
        if (errors.length > 0 || tables[0].rows !== rows) throw new Error(`Misread: ${JSON.stringify(errors[0])}`);
        const met = seconds <= TARGET.seconds && process.resourceUsage().maxRSS / 1024 <= TARGET.megabytes;
        return { seconds, 'µs a row': Math.round((1e6 * seconds) / rows), ...(rows === TARGET.rows && { met }) };
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

const suite: Suite = {
  cases: () =>
    (['xlsx', 'csv'] as const).flatMap((format) =>
      [25_000, 50_000, 100_000, 200_000].map((rows) => readingCase(format, rows)),
    ),
};
export default suite;
