import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../tables/diagnostics.js';
import { LIMITS, refuseAbove } from '../tables/limits.js';

/** Turns the system's refusal into a message for the planner. */
function refusal(what: string, fix: string): (error: unknown) => never {
  return (error) => {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`${what} (${code}). ${fix}`, { cause: error }) : error;
  };
}

export async function readBounded(path: string, limit: number = LIMITS.fileBytes): Promise<Uint8Array> {
  const refuse = refusal(`${path} cannot be read`, 'Check that it is a file that you may open.');
  const { size } = await stat(path).catch(refuse);
  refuseAbove(limit, size, `${basename(path)} has too many bytes`, 'Copy the input tables into a file of their own.');
  return readFile(path).catch(refuse);
}

/** Empty if the folder does not exist yet. */
export async function filesIn(folder: string): Promise<string[]> {
  const refuse = refusal(`${folder} cannot be read`, 'Check that it is a folder that you may open.');
  return readdir(folder).catch((error: NodeJS.ErrnoException) => (error.code === 'ENOENT' ? [] : refuse(error)));
}

/** Writes beside the target and renames, so that a failure leaves the old file whole. */
export async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID().slice(0, 8)}.tmp`);
  try {
    await mkdir(dirname(target), { recursive: true });
    const file = await open(temporary, 'wx', existing?.mode);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    refusal(
      `${path} could not be written, and is unchanged`,
      'Close it if it is open in Excel, or choose another place.',
    )(error);
  }
}
