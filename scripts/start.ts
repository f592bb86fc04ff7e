// npm start               serves the add-in, and adds it to Excel where there is one
// npm start -- --remove   takes it out of Excel again
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { generateCertificates, getHttpsServerOptions } from 'office-addin-dev-certs';
import WebpackDevServer from 'webpack-dev-server';
import { findExcel, type DesktopExcel } from './sideload.js';
import { LOCAL_ADDRESS } from './site/address.js';
import { createCompiler } from './site/compiler.js';

const PROJECT = path.join(import.meta.dirname, '..');
const MANIFEST = path.join(PROJECT, 'manifest.xml');
const [AUTHORITY, CERTIFICATE, KEY] = ['ca.crt', 'localhost.crt', 'localhost.key'].map((name) =>
  path.join(PROJECT, '.cache', 'certificates', name),
);
const CERTIFICATE_DAYS = 30;

const IN_EXCEL = `In Excel, open a workbook and choose Home > Add-ins > MESSO, then Safety stock on the Home tab.
If Excel was already running, restart it first. To take MESSO out again: npm start -- --remove`;

const WITHOUT_EXCEL = `Excel was not found on this computer. To use MESSO in Excel on the web:
  1. Open ${LOCAL_ADDRESS}/taskpane.html and accept its certificate, or trust ${AUTHORITY}.
  2. In a workbook, choose Home > Add-ins > More Add-ins > My Add-ins > Upload My Add-in.
  3. Upload ${MANIFEST}, then choose Safety stock on the Home tab.
The page of step 1 also solves an .xlsx file or an example by itself.`;

/** Without Excel the computer's trust settings are left alone: a browser can be told to accept the certificate. */
async function untrustedCertificate(): Promise<{ cert: Buffer; key: Buffer }> {
  const ageInDays = existsSync(KEY) ? (Date.now() - statSync(KEY).mtimeMs) / 86_400_000 : Infinity;
  if (ageInDays > CERTIFICATE_DAYS - 1) await generateCertificates(AUTHORITY, CERTIFICATE, KEY, CERTIFICATE_DAYS);
  return { cert: readFileSync(CERTIFICATE), key: readFileSync(KEY) };
}

async function serve(excel: DesktopExcel | undefined): Promise<void> {
  const { hostname: host, port } = new URL(LOCAL_ADDRESS);
  const options = excel ? await getHttpsServerOptions() : await untrustedCertificate();
  const compiler = await createCompiler({}, 'development');
  const built = new Promise((resolve) => compiler.hooks.done.tap('start', resolve));
  const settings: WebpackDevServer.Configuration = {
    host,
    port,
    server: { type: 'https', options },
    // Excel on the web fetches functions.json from its own page.
    headers: { 'Access-Control-Allow-Origin': '*' },
    allowedHosts: [host],
    static: false,
    hot: false,
    // A page that reloaded itself would lose a solve in progress.
    webSocketServer: false,
    devMiddleware: { index: 'taskpane.html', stats: 'errors-warnings' },
  };
  await new WebpackDevServer(settings, compiler).start();
  await built;
}

function sideload(excel: DesktopExcel): string {
  try {
    excel.register();
    excel.open();
    return IN_EXCEL;
  } catch (error) {
    return `MESSO could not be opened in Excel (${(error as Error).message}). Add it by hand, as docs/install.md shows.`;
  }
}

const { values: flags } = parseArgs({ options: { remove: { type: 'boolean' } } });
const excel = findExcel(MANIFEST);
if (flags.remove) {
  excel?.unregister();
  console.log(excel ? 'MESSO is gone from Excel once Excel is restarted.' : 'Excel was not found on this computer.');
} else {
  process.on('uncaughtException', (error: NodeJS.ErrnoException) => {
    console.error(
      error.code === 'EADDRINUSE' ? `${LOCAL_ADDRESS} is in use. Stop what is serving there, then try again.` : error,
    );
    process.exit(1);
  });
  await serve(excel);
  console.log(
    `\nMESSO is served at ${LOCAL_ADDRESS} until you press Ctrl+C.\n${excel ? sideload(excel) : WITHOUT_EXCEL}`,
  );
}
