import { expose } from 'comlink';
import { MODELS } from '../../src/models/index.js';
import type { Model } from '../../src/models/model.js';
import { isWantedName, modelCalled, schemaOf } from '../../src/solve/catalogue.js';
import { inputSheets } from '../../src/solve/input-sheets.js';
import { resultSheets } from '../../src/solve/result-sheets.js';
import type { Overrides, Progress, Result } from '../../src/solve/result.js';
import { check, solve } from '../../src/solve/solve.js';
import type { Grid } from '../../src/tables/grid.js';
import type { SheetPlan } from '../../src/tables/sheet-plan.js';
import type { XlsxWorkbook } from '../../src/workbook/xlsx/workbook.js';

/** What the page knows of a model: its words and declarations, without its code. */
export type ModelCard = Pick<Model, 'name' | 'question' | 'summary' | 'schema'>;

/** Posted during a solve, which never yields and so can be told nothing in return. */
export type SolveNews = { readonly progress: Progress } | { readonly best: Result };

export type InputKind = 'example' | 'template';

const tell = (news: SolveNews): void => postMessage({ news });

const xlsx = async (): Promise<typeof XlsxWorkbook> =>
  (await import(/* webpackChunkName: "xlsx" */ '../../src/workbook/xlsx/workbook.js')).XlsxWorkbook;

function sheetsFor(name: string, kind: InputKind): SheetPlan[] {
  const model = modelCalled(name);
  if (!model) throw new Error(`There is no model called ${name}.`);
  return inputSheets(model, kind);
}

const jobs = {
  check,
  resultSheets,

  areWanted: (names: string[]): boolean[] => names.map((name) => isWantedName(name)),

  catalogue: (): ModelCard[] =>
    MODELS.map((model) => ({
      name: model.name,
      question: model.question,
      summary: model.summary,
      schema: schemaOf(model),
    })),

  inputSheets: sheetsFor,

  async readFile(bytes: Uint8Array): Promise<Grid[]> {
    const workbook = await (await xlsx()).open(bytes);
    return workbook.read(isWantedName);
  },

  async inputFile(model: string, kind: InputKind): Promise<Uint8Array> {
    const workbook = (await xlsx()).blank();
    await workbook.addInputs(sheetsFor(model, kind));
    return workbook.save();
  },

  async solvedFile(bytes: Uint8Array, result: Result): Promise<Uint8Array> {
    const workbook = await (await xlsx()).open(bytes);
    await workbook.writeResults(resultSheets(result));
    return workbook.save();
  },

  solve: (grids: Grid[], settings?: Overrides): Promise<Result> =>
    solve(grids, { settings, onProgress: (progress) => tell({ progress }), onBest: (best) => tell({ best }) }),
};

export type Jobs = typeof jobs;

expose(jobs);
