// Builds the site as it is shipped, once a run, and serves it on loopback with no headers of its own.
// While only tests change, MESSO_BUILT_SITE=site skips the build and serves that folder.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

const PROJECT = path.join(import.meta.dirname, '..', '..');
const PATH = '/tools/messo';
/** What the manifest is made for. Nothing is ever fetched from there. */
export const PUBLIC_ADDRESS = `https://example.com${PATH}`;
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.wasm': 'application/wasm',
  '.png': 'image/png',
};

let serving;

async function build() {
  const folder = mkdtempSync(path.join(tmpdir(), 'messo-site-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const command = ['--import=tsx', 'scripts/site.ts', PUBLIC_ADDRESS];
  const env = { ...process.env, MESSO_SITE_FOLDER: folder };
  await promisify(execFile)(process.execPath, command, { cwd: PROJECT, env }).catch(({ stdout, stderr }) => {
    throw new Error(`The site did not build.\n${stdout}${stderr}`);
  });
  return folder;
}

async function start() {
  const folder = process.env.MESSO_BUILT_SITE ?? (await build());
  const files = new Map(
    readdirSync(folder, { recursive: true }).map((file) => [`${PATH}/${file.replaceAll('\\', '/')}`, file]),
  );
  const server = createServer((request, response) => {
    const file = files.get(request.url.split('?')[0]);
    if (!file || !path.extname(file)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[path.extname(file)] ?? 'text/plain' });
    response.end(readFileSync(path.join(folder, file)));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const functions = JSON.parse(readFileSync(path.join(folder, 'functions.json'), 'utf8'));
  return { folder, server, functions, address: `http://127.0.0.1:${server.address().port}${PATH}` };
}

/** `{ address, folder, functions }`, where `functions` is the parsed `functions.json`. */
export function serveSite() {
  return (serving ??= start());
}

export async function stopSite() {
  const site = await serving?.catch(() => undefined);
  serving = undefined;
  site?.server.close();
  site?.server.closeAllConnections();
}
