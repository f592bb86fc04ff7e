import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { LIMITS, refuseAbove } from '../tables/limits.js';

export async function readBounded(path: string): Promise<Uint8Array> {
  const { size } = await stat(path);
  refuseAbove(LIMITS.fileBytes, size, `${basename(path)} has too many bytes`, 'Copy the input tables into a file of their own.');
  return readFile(path);
}

/** Writes beside the target and renames, so that a failure leaves the old file whole. */
export async function writeAtomically(path: string, content: Uint8Array | string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID().slice(0, 8)}.tmp`);
  try {
    const file = await open(temporary, 'wx', existing?.mode);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
