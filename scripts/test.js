// Runs the tests that drive Chromium beside those that do not, which halves the wait. Arguments go to a single mocha.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';

const IN_BROWSER = ['test/functions', 'test/site', 'test/taskpane'];
const mocha = path.join(path.dirname(createRequire(import.meta.url).resolve('mocha/package.json')), 'bin', 'mocha.js');

const run = (options) =>
  new Promise((resolve) =>
    spawn(process.execPath, [mocha, '--recursive', ...options], { stdio: 'inherit' }).on('close', resolve),
  );

const given = process.argv.slice(2);
const others = ['test', ...IN_BROWSER.flatMap((folder) => ['--ignore', `${folder}/**`])];
const codes = await Promise.all((given.length > 0 ? [['test', ...given]] : [IN_BROWSER, others]).map(run));
process.exitCode = Number(codes.some((code) => code !== 0));
