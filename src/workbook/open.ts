import { stat } from 'node:fs/promises';
import { InputError } from '../tables/diagnostics.js';
import { CsvFolder } from './csv/folder.js';
import type { Workbook } from './workbook.js';

export async function openWorkbook(path: string): Promise<Workbook> {
  const entry = await stat(path).catch(() => undefined);
  if (!entry) throw new InputError(`There is no file or folder ${path}. Check the path.`);
  return new CsvFolder(path);
}
