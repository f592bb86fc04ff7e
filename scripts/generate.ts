// Rewrites the files that are made from the models' declarations: the table reference and the example workbooks.
import { MODELS } from '../src/models/index.js';
import { inputSheets } from '../src/solve/input-sheets.js';
import { writeAtomically } from '../src/workbook/files.js';
import { XlsxWorkbook } from '../src/workbook/xlsx/workbook.js';
import { referencePages } from './reference-pages.js';

for (const [path, text] of referencePages()) await writeAtomically(path, text);
for (const model of MODELS) {
  const workbook = XlsxWorkbook.blank();
  await workbook.addInputs(inputSheets(model, 'example'));
  await writeAtomically(`examples/${model.name === 'messo' ? 'thesis' : model.name}.xlsx`, workbook.save());
}
