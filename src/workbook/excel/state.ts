import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { ExcelError } from './errors.js';

const VERSION = 1;
/** Office on the web refuses a custom XML part above 1 MB, and a request above 5 MB. */
const PART_CHARACTERS = 800_000;
const PARTS_PER_TRIP = 4;

/** One piece of one save. A save counts only when all its pieces are there, so a failed one leaves the last intact. */
interface Piece {
  readonly version: number;
  readonly save: number;
  readonly index: number;
  readonly count: number;
  readonly text: string;
}

function namespaceOf(key: string): string {
  return `urn:messo:state:${encodeURIComponent(key)}`;
}

function toXml(key: string, { text, ...numbers }: Piece): string {
  const attributes = Object.entries(numbers).map(([name, value]) => `${name}="${value}"`);
  return `<state xmlns="${namespaceOf(key)}" ${attributes.join(' ')}>${text}</state>`;
}

function fromXml(xml: string): Piece {
  const [, attributes = '', text = ''] = /<state\b([^>]*)>([^<]*)</.exec(xml) ?? [];
  const number = (name: string): number => Number(new RegExp(`\\b${name}=["'](\\d+)`).exec(attributes)?.[1]);
  return { version: number('version'), save: number('save'), index: number('index'), count: number('count'), text };
}

async function readParts(context: Excel.RequestContext, key: string): Promise<[Excel.CustomXmlPart[], Piece[]]> {
  const parts = context.workbook.customXmlParts.getByNamespace(namespaceOf(key)).load('items/id');
  await context.sync();
  const pieces: Piece[] = [];
  for (let first = 0; first < parts.items.length; first += PARTS_PER_TRIP) {
    const answers = parts.items.slice(first, first + PARTS_PER_TRIP).map((part) => part.getXml());
    await context.sync();
    pieces.push(...answers.map(({ value }) => fromXml(value)));
  }
  if (pieces.some(({ version }) => version > VERSION)) {
    throw new ExcelError('refused', `A newer MESSO saved "${key}" in this workbook. Update the add-in to use it.`);
  }
  return [parts.items, pieces];
}

export async function loadState(context: Excel.RequestContext, key: string): Promise<unknown> {
  const [, pieces] = await readParts(context, key);
  pieces.sort((one, other) => other.save - one.save || one.index - other.index);
  const piecesOf = (chosen: Piece): Piece[] => pieces.filter(({ save }) => save === chosen.save);
  const newest = pieces.find((piece) => piecesOf(piece).length === piece.count);
  if (!newest) return undefined;
  const packed = atob(piecesOf(newest).reduce((whole, { text }) => whole + text, ''));
  return JSON.parse(strFromU8(inflateSync(strToU8(packed, true))));
}

export async function saveState(context: Excel.RequestContext, key: string, json: unknown): Promise<void> {
  const [oldParts, oldPieces] = await readParts(context, key);
  // Stamped with the time, so that two people who save at once do not number their pieces alike.
  const save = oldPieces.reduce((latest, piece) => Math.max(latest, piece.save + 1 || 0), Date.now());
  const packed = btoa(strFromU8(deflateSync(strToU8(JSON.stringify(json ?? null))), true));
  const count = Math.ceil(packed.length / PART_CHARACTERS);
  for (let index = 0; index < count; index++) {
    if (index > 0 && index % PARTS_PER_TRIP === 0) await context.sync();
    const text = packed.slice(index * PART_CHARACTERS, (index + 1) * PART_CHARACTERS);
    context.workbook.customXmlParts.add(toXml(key, { version: VERSION, save, index, count, text }));
  }
  for (const part of oldParts) part.delete();
  await context.sync();
}
