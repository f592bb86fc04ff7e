// Writes a folder of CSV files as an ERP would: exports.js FOLDER lines ITEMS LINES, or FOLDER matrix STAGES DAYS
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/inventory/random.js';
import { dayOf, isoDate } from '../../src/tables/dates.js';

const [folder, form, ...sizes] = process.argv.slice(2);
const [things, length] = sizes.map(Number);
const random = new Random(1);
const FIRST_DAY = dayOf(2023, 1, 2);
const DEPOTS = ['North', 'South', 'East', 'West'];
/** Each product takes three of its family's parts. */
const FAMILY = { products: 19, parts: 5 };

const series = <T>(size: number, make: (at: number) => T): T[] => Array.from({ length: size }, (_, at) => make(at));

function write(name: string, header: string, size: number, line: (at: number) => string): void {
  const path = join(folder, `${name}.csv`);
  writeFileSync(path, `${header}\n`);
  for (let start = 0; start < size; start += 50_000)
    appendFileSync(path, series(Math.min(50_000, size - start), (at) => `${line(start + at)}\n`).join(''));
}

const list = (name: string, header: string, lines: readonly string[]): void =>
  write(name, header, lines.length, (at) => lines[at]);

function orderLines(): void {
  const families = things / (5 * FAMILY.products + FAMILY.parts);
  const products = series(families * FAMILY.products, (at) => `F-${100_000 + at}`);
  const parts = series(families * FAMILY.parts, (at) => `P-${100_000 + at}`);
  const days = series(728, (day) => isoDate(FIRST_DAY + day));
  list('Items', 'Material,Description,Standard price', [
    ...parts.map((part) => `${part},"Part, bought",${random.integer(100, 3000) / 100}`),
    ...products.map((product) => `${product},"Product, made",${random.integer(15_000, 40_000) / 100}`),
  ]);
  list('Stages', 'Material,Plant,Lead time (days)', [
    ...parts.map((part) => `${part},Works,`),
    ...products.flatMap((product) => [
      `${product},Works,${random.integer(2, 10)}`,
      ...DEPOTS.map((site) => `${product},${site},1`),
    ]),
  ]);
  list(
    'Links',
    'From site,To site,Transit days',
    DEPOTS.map((site, at) => `Works,${site},${2 + 3 * at}`),
  );
  const partsOf = (at: number): string[] =>
    parts.slice(FAMILY.parts * Math.floor(at / FAMILY.products)).slice(0, FAMILY.parts);
  const bom = products.flatMap((product, at) =>
    random
      .shuffled(partsOf(at))
      .slice(0, 3)
      .map((part) => `${product},${part},${random.integer(1, 4)}`),
  );
  list('Bom', 'Parent,Component,Qty', bom);
  write('Receipts', 'Material,Plant,Order date,Receipt date', 20 * parts.length, (at) => {
    const [part, ordered] = [at % parts.length, random.integer(0, 600)];
    return `${parts[part]},Works,${days[ordered]},${days[ordered + 10 + (part % 50) + random.integer(0, 8)]}`;
  });
  write('History', 'Order no,Order date,Customer,Material,Plant,Order qty', length, (at) => {
    const keys = `${random.pick(products)},${random.pick(DEPOTS)}`;
    return `SO${at},${random.pick(days)},C${random.integer(1, 9000)},${keys},${random.integer(1, 40)}`;
  });
}

function matrix(): void {
  write(
    'Stages',
    'Stage,Time (days),UnitCost',
    things,
    (at) => `Part ${at},${random.integer(1, 60)},${random.integer(1, 500)}`,
  );
  const days = series(length, (day) => isoDate(FIRST_DAY + day));
  write(
    'History',
    `Stage,${days.join(',')}`,
    things,
    (at) => `Part ${at},${days.map(() => random.integer(0, 999) / 10).join(',')}`,
  );
}

mkdirSync(folder, { recursive: true });
const period = form === 'lines' ? ['Period,week'] : [];
list('Settings', 'Setting,Value', ['ServiceLevel,95%', 'HoldingRate,25%', ...period]);
if (form === 'lines') orderLines();
else matrix();
