import { ask, type InputKind } from '../worker/client.js';
import { readInputs } from './inputs.js';
import type { Pane } from './pane.js';

// The plain browser's way in and out. Files are unpacked in the worker, and go nowhere else.

async function load(pane: Pane, name: string, bytes: Uint8Array): Promise<void> {
  const grids = await ask((jobs) => jobs.readFile(bytes));
  pane.state.solving?.stop();
  pane.set({ file: { name, bytes, grids, overrides: {} }, chosen: [], solved: undefined });
  await readInputs(pane);
  pane.show('inputs');
}

export function openFile(pane: Pane, file: File): Promise<void> {
  return pane.act('Reading the workbook…', async () => load(pane, file.name, new Uint8Array(await file.arrayBuffer())));
}

export function openExample(pane: Pane, model: string, example = model): Promise<void> {
  return pane.act('Opening the example…', async () =>
    load(pane, `${example} example.xlsx`, await ask((jobs) => jobs.inputFile(model, 'example', example))),
  );
}

export function downloadInputs(pane: Pane, model: string, kind: InputKind): Promise<void> {
  return pane.act(`Making the ${kind}…`, async () =>
    download(`${model} ${kind}.xlsx`, await ask((jobs) => jobs.inputFile(model, kind))),
  );
}

export function downloadSolved(pane: Pane): Promise<void> {
  return pane.act('Making the workbook…', async () => {
    const { file, solved, chosen = [] } = pane.state;
    const matched = chosen.flatMap((choice) =>
      file!.grids.filter(({ name }) => name === choice.name).map(({ sheet }) => ({ ...choice, sheet })),
    );
    const bytes = await ask((jobs) => jobs.solvedFile(file!.bytes, solved!.result, matched));
    download(file!.name.replace(/( solved)?(\.\w+)?$/, ' solved$2'), bytes);
  });
}

function download(name: string, bytes: Uint8Array): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'application/octet-stream' }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
