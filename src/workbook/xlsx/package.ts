import { refuseAbove, LIMITS } from '../../tables/limits.js';
import { appendTo, attribute, DECLARATION, elements, escapeXml, RELATIONSHIPS, replaceRange, SCHEMAS } from './xml.js';
import { damaged, type Zip } from './zip.js';

export const CONTENT_TYPES = '[Content_Types].xml';
const OFFICE = 'application/vnd.openxmlformats-officedocument';
const PART_TYPES = {
  officeDocument: `${OFFICE}.spreadsheetml.sheet.main+xml`,
  worksheet: `${OFFICE}.spreadsheetml.worksheet+xml`,
  styles: `${OFFICE}.spreadsheetml.styles+xml`,
  table: `${OFFICE}.spreadsheetml.table+xml`,
  drawing: `${OFFICE}.drawing+xml`,
  chart: `${OFFICE}.drawingml.chart+xml`,
} as const;

export interface Relationship {
  readonly id: string;
  /** The last word of its type, such as `worksheet`. */
  readonly kind: string;
  readonly path: string;
}

/** The parts of an Office file and the relationships between them. The root is the part `''`. */
export class Package {
  constructor(readonly zip: Zip) {}

  has(path: string): boolean {
    return this.spelling(path) !== undefined;
  }

  text(path: string): string {
    const bytes = this.zip.get(this.spelling(path) ?? path);
    if (!bytes) throw damaged(`${path} is missing`);
    refuseAbove(
      LIMITS.fileBytes,
      bytes.length,
      `A part of the workbook (${path}) has too many bytes`,
      'Remove the rows that are not needed.',
    );
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    const text = new TextDecoder(encoding).decode(bytes);
    return encoding === 'utf-8' ? text : text.replace(/encoding=.utf-16./i, 'encoding="UTF-8"');
  }

  write(path: string, text: string): void {
    this.zip.set(this.spelling(path) ?? path, new TextEncoder().encode(text));
  }

  edit(path: string, change: (text: string) => string): void {
    const before = this.text(path);
    const after = change(before);
    if (after !== before) this.write(path, after);
  }

  related(owner: string, kind?: string): Relationship[] {
    const path = relationshipsOf(owner);
    if (!this.has(path)) return [];
    return [...elements(this.text(path), 'Relationship')]
      .map((element) => ({
        id: attribute(element, 'Id') ?? '',
        kind: attribute(element, 'Type')?.split('/').at(-1) ?? '',
        path: resolve(owner, attribute(element, 'Target') ?? ''),
      }))
      .filter((relationship) => kind === undefined || relationship.kind === kind);
  }

  /** Adds a part at the first free path that `pattern` gives, with `#` standing for a number. */
  add(owner: string, kind: keyof typeof PART_TYPES, pattern: string, text: string): Relationship {
    let number = 1;
    while (pattern.includes('#') && this.has(pattern.replace('#', String(number)))) number++;
    const path = pattern.replace('#', String(number));
    this.write(path, DECLARATION + text);
    this.edit(CONTENT_TYPES, (xml) =>
      appendTo(
        without(xml, 'Override', 'PartName', `/${path}`),
        'Types',
        `<Override PartName="/${path}" ContentType="${PART_TYPES[kind]}"/>`,
      ),
    );

    const list = relationshipsOf(owner);
    if (!this.has(list))
      this.write(list, `${DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships"/>`);
    const taken = new Set(this.related(owner).map(({ id }) => id));
    for (number = 1; taken.has(`rId${number}`);) number++;
    const id = `rId${number}`;
    const entry = `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${kind}" Target="${escapeXml(relative(owner, path))}"/>`;
    this.edit(list, (xml) => appendTo(xml, 'Relationships', entry));
    return { id, kind, path };
  }

  /** Removes a part with the parts that hang from it. */
  remove(owner: string, { id, path }: Relationship): void {
    for (const child of this.related(path)) if (/^chart(Color)?Style$/.test(child.kind)) this.remove(path, child);
    for (const part of [path, relationshipsOf(path)]) this.zip.delete(this.spelling(part) ?? part);
    this.edit(CONTENT_TYPES, (xml) => without(xml, 'Override', 'PartName', `/${path}`));
    this.edit(relationshipsOf(owner), (xml) => without(xml, 'Relationship', 'Id', id));
  }

  /** Part names match whatever their case, and some writers use backslashes. */
  private spelling(path: string): string | undefined {
    const wanted = path.toLowerCase();
    return this.zip.names.find(
      (name) => name.length === path.length && name.toLowerCase().replaceAll('\\', '/') === wanted,
    );
  }
}

function without(xml: string, name: string, key: string, value: string): string {
  const element = [...elements(xml, name)].find((candidate) => attribute(candidate, key) === value);
  return element ? replaceRange(xml, element, '') : xml;
}

function relationshipsOf(path: string): string {
  return path.replace(/[^/]*$/, (file) => `_rels/${file}.rels`);
}

function resolve(owner: string, target: string): string {
  const steps = target.startsWith('/') ? [] : owner.split('/').slice(0, -1);
  for (const step of target.split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '.' && step !== '') steps.push(step);
  }
  return steps.join('/');
}

function relative(owner: string, path: string): string {
  const [from, to] = [owner.split('/').slice(0, -1), path.split('/')];
  while (from.length > 0 && from[0] === to[0]) [from, to].forEach((steps) => steps.shift());
  return [...from.map(() => '..'), ...to].join('/');
}
