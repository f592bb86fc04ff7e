import { fromXml, joined, namespaceOf, PIECE_VERSION, split, toXml, type Piece } from '../state-format.js';
import { ExcelError } from './errors.js';

/** Office on the web refuses a request above 5 MB. */
const PARTS_PER_TRIP = 4;

async function readParts(context: Excel.RequestContext, key: string): Promise<[Excel.CustomXmlPart[], Piece[]]> {
  const parts = context.workbook.customXmlParts.getByNamespace(namespaceOf(key)).load('items/id');
  await context.sync();
  const pieces: Piece[] = [];
  for (let first = 0; first < parts.items.length; first += PARTS_PER_TRIP) {
    const answers = parts.items.slice(first, first + PARTS_PER_TRIP).map((part) => part.getXml());
    await context.sync();
    pieces.push(...answers.map(({ value }) => fromXml(value)));
  }
  if (pieces.some(({ version }) => version > PIECE_VERSION)) {
    throw new ExcelError('refused', `A newer MESSO saved "${key}" in this workbook. Update the add-in to use it.`);
  }
  return [parts.items, pieces];
}

export async function loadState(context: Excel.RequestContext, key: string): Promise<unknown> {
  const [, pieces] = await readParts(context, key);
  return joined(pieces);
}

export async function saveState(context: Excel.RequestContext, key: string, json: unknown): Promise<void> {
  const [oldParts, oldPieces] = await readParts(context, key);
  // Stamped with the time, so that two people who save at once do not number their pieces alike.
  const save = oldPieces.reduce((latest, piece) => Math.max(latest, piece.save + 1 || 0), Date.now());
  for (const piece of split(json, save)) {
    if (piece.index > 0 && piece.index % PARTS_PER_TRIP === 0) await context.sync();
    context.workbook.customXmlParts.add(toXml(key, piece));
  }
  for (const part of oldParts) part.delete();
  await context.sync();
}
