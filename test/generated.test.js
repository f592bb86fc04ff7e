import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { referencePages } from '../scripts/reference-pages.js';
import { check } from '../src/index.js';
import { examples } from '../src/solve/catalogue.js';
import { checkTables, exampleOf } from './support/solve.js';

const STALE = 'It is out of date: run `npm run generate`.';

describe('the manual and the examples', () => {
  it('list the tables as they are declared', () => {
    for (const [path, text] of referencePages())
      assert.ok(readFileSync(path, 'utf8').replaceAll('\r', '') === text, `${path}: ${STALE}`);
  });

  it("hold each model's example", async () => {
    const stored = await Promise.all(
      readdirSync('examples')
        .filter((file) => file.endsWith('.xlsx'))
        .map((file) => check(join('examples', file))),
    );
    const prints = (checks) => checks.map(({ model, fingerprint }) => `${model} ${fingerprint}`).sort();
    assert.deepEqual(
      prints(stored),
      prints(examples().map(({ tables }) => checkTables(exampleOf({ example: tables })))),
      STALE,
    );
  });

  it('link only to files that exist', () => {
    const pages = readdirSync('docs', { recursive: true }).filter((file) => file.endsWith('.md'));
    for (const page of ['README.md', ...pages.map((file) => join('docs', file))]) {
      for (const [, target] of readFileSync(page, 'utf8').matchAll(/\]\((?!https:|#)([^)#\s]+)/g)) {
        assert.ok(existsSync(join(dirname(page), target)), `${page} links to ${target}`);
      }
    }
  });
});
