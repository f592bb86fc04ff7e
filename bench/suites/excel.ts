import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { Random } from '../../src/inventory/random.js';
import { isWantedName } from '../../src/solve/catalogue.js';
import { resultSheets } from '../../src/solve/result-sheets.js';
import { solve } from '../../src/solve/solve.js';
import type { Value } from '../../src/tables/grid.js';
import { ExcelWorkbook } from '../../src/workbook/excel/workbook.js';
import type { Figures, Suite } from '../suite.js';

const TARGET = { kilobytes: 400, calls: 10_000, seconds: 1, stages: 2000, links: 16_000, trips: 20, bytes: 5_000_000 };
const Z_975 = 1.959963984540054;

/** As much of the tests' fake Excel as is used here. */
interface Host {
  readonly trips: { sent: number; received: number }[];
  readonly formulas: { calculate(formulas: unknown[][]): Promise<number[][]>[] };
  addSheet(name: string, rows: Value[][]): void;
  values(table: string): Value[][];
}

interface OpenPane {
  readonly page: Page;
  readonly host: Host;
  readonly site: { address: string; folder: string };
  readonly requests: string[];
}

function harness<T>(file: string): Promise<T> {
  return import(pathToFileURL(join('test', 'office', file)).href);
}

async function withPane(measure: (pane: OpenPane) => Promise<Figures>): Promise<Figures> {
  const browser = await harness<{ openInExcel(): Promise<OpenPane>; shutDown(): Promise<void> }>('browser.js');
  try {
    const pane = await browser.openInExcel();
    await pane.page.getByRole('button', { name: /\?$/ }).first().waitFor();
    await pane.page.waitForLoadState('networkidle');
    return await measure(pane);
  } finally {
    await browser.shutDown();
  }
}

/** All that the page and its worker fetch from the site until the pane offers its questions. Office.js is Microsoft's. */
async function firstLoad({ site, requests }: OpenPane): Promise<Figures> {
  const files = new Set(
    requests.filter((url) => url.startsWith(site.address)).map((url) => url.slice(site.address.length).split('?')[0]),
  );
  const kilobytes = [...files].reduce(
    (sum, file) => sum + gzipSync(readFileSync(join(site.folder, file))).length / 1000,
    0,
  );
  return { files: files.size, 'kB gzipped': kilobytes, met: kilobytes < TARGET.kilobytes };
}

/** From Excel's sending the calls to its having every answer, through Office's own function runtime. */
async function manyCalls({ host, page }: OpenPane): Promise<Figures> {
  const tools = await page.context().newCDPSession(page);
  await tools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const formulas = Array.from({ length: TARGET.calls }, (_, at) => ['MESSO.SS', 0.975, at, 4]);
  // The calls are made ready here, and leave at the first await.
  const pending = host.formulas.calculate(formulas);
  const started = performance.now();
  const answers = await Promise.all(pending);
  const seconds = (performance.now() - started) / 1000;
  if (!answers.every(([[stock]], at) => Math.abs(stock - 2 * at * Z_975) < 1e-6)) throw new Error('A wrong answer.');
  const { metrics } = await tools.send('Performance.getMetrics');
  const busy = metrics.find(({ name }) => name === 'TaskDuration')!.value;
  return { seconds, 'page CPU s': busy, met: seconds < TARGET.seconds };
}

/** Five layers, in which each stage after the first layer draws on ten of the layer before. */
function network(): Record<string, Value[][]> {
  const random = new Random(1);
  const width = TARGET.stages / 5;
  const label = (stage: number): string => `Part ${100_000 + stage}, plant ${1 + Math.floor(stage / width)}`;
  const Stages: Value[][] = [
    ['Stage', 'Time', 'AddedCost', 'DemandMean', 'DemandSD', 'ServiceLevel', 'MaxServiceTime'],
  ];
  const Links: Value[][] = [['From', 'To', 'Quantity', 'Time']];
  const layer = Array.from({ length: width }, (_, at) => at);
  for (let stage = 0; stage < TARGET.stages; stage++) {
    const demand = stage < 4 * width ? [] : [random.uniform(50, 100), random.uniform(5, 30), 0.95, 0];
    Stages.push([label(stage), random.uniform(1, 20), random.uniform(1, 50), ...demand]);
    const before = stage - (stage % width) - width;
    const inputs = before < 0 ? [] : random.shuffled(layer).slice(0, TARGET.links / (4 * width));
    for (const from of inputs)
      Links.push([label(before + from), label(stage), random.integer(1, 3), random.uniform(0, 3)]);
  }
  return {
    Stages,
    Links,
    Settings: [
      ['Setting', 'Value'],
      ['HoldingRate', 0.2],
    ],
  };
}

/** On a recent Excel, where merged cells are asked for too. The plan's quality does not matter here. */
async function roundTrips(): Promise<Figures> {
  const { openExcel } = await harness<{ openExcel(options: { api: string }): Host }>('node.js');
  const host = openExcel({ api: '1.13' });
  for (const [name, rows] of Object.entries(network())) host.addSheet(name, rows);
  const workbook = new ExcelWorkbook();
  const grids = await workbook.read(isWantedName);
  const reading = host.trips.length;
  const sheets = resultSheets(await solve(grids, { settings: { TimeLimit: 1 } }));
  await workbook.writeResults(sheets);
  const writing = host.trips.length - reading;
  await workbook.writeResults(sheets);
  const rewriting = host.trips.length - reading - writing;
  if (host.values('Result_SafetyStock').length !== TARGET.stages + 1) throw new Error('The plan was not written.');
  const largest = Math.max(...host.trips.flatMap(({ sent, received }) => [sent, received]));
  const met = reading + Math.max(writing, rewriting) <= TARGET.trips && largest < TARGET.bytes;
  return {
    'trips to read': reading,
    'to write': writing,
    'to write again': rewriting,
    'largest MB': largest / 1e6,
    met,
  };
}

const suite: Suite = {
  cases: () => [
    { name: 'first load of the pane', target: `under ${TARGET.kilobytes} kB`, run: () => withPane(firstLoad) },
    { name: `${TARGET.calls} calls of MESSO.SS`, target: `under ${TARGET.seconds} s`, run: () => withPane(manyCalls) },
    {
      name: `${TARGET.stages} stages and ${TARGET.links} links`,
      target: `${TARGET.trips} round trips of under 5 MB`,
      run: roundTrips,
    },
  ],
};
export default suite;
