// npm run site -- https://host/path
// The build empties its folder, so only the tests, through MESSO_SITE_FOLDER, choose another.
import path from 'node:path';
import { promisify } from 'node:util';
import { siteAddress } from './site/address.js';
import { createCompiler } from './site/compiler.js';

try {
  const address = siteAddress(process.argv[2]);
  const folder = process.env.MESSO_SITE_FOLDER ?? 'site';
  const compiler = await createCompiler({ address, folder: path.resolve(folder) }, 'production');
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats?.hasErrors()) throw new Error(stats.toString('errors-only'));
  console.log(
    `Copy what is in ${folder}${path.sep} to ${address}/, then install ${path.join(folder, 'manifest.xml')}.`,
  );
  console.log('The steps are in docs/install.md.');
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
