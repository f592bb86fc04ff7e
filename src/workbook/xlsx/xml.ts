/**
 * Just enough XML for SpreadsheetML. Parts are edited as text, so that whatever is not touched stays exactly as it
 * was; a tree parser would rewrite it, and is ten times slower on a large sheet.
 */
export interface Element {
  /** The text of the opening tag. */
  readonly tag: string;
  readonly content: string;
  readonly start: number;
  readonly end: number;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const patterns = new Map<string, RegExp>();

function pattern(source: string): RegExp {
  let compiled = patterns.get(source);
  if (!compiled) patterns.set(source, (compiled = new RegExp(source, 'g')));
  compiled.lastIndex = 0;
  return compiled;
}

export class DamagedXml extends Error {}

/** The first element of a name at or after `from`, whatever its prefix. Such elements must not nest. */
export function findElement(xml: string, name: string, from = 0): Element | undefined {
  const opening = pattern(`<((?:[\\w.-]{1,40}:)?${name})(?=[\\s/>])(?:"[^"<]*"|'[^'<]*'|[^<>"'])*>`);
  opening.lastIndex = from;
  const found = opening.exec(xml);
  if (!found) return undefined;
  const [tag, qualified] = found;
  const inner = found.index + tag.length;
  if (tag.endsWith('/>')) return { tag, content: '', start: found.index, end: inner };
  let closing = inner - 1;
  let after: number;
  do {
    closing = xml.indexOf(`</${qualified}`, closing + 1);
    if (closing < 0) throw new DamagedXml(`<${name}> is not closed`);
    after = xml.charCodeAt(closing + qualified.length + 2);
  } while (after !== 62 && after > 32);
  return { tag, content: xml.slice(inner, closing), start: found.index, end: xml.indexOf('>', closing) + 1 };
}

export function* elements(xml: string, name: string): Generator<Element> {
  for (let element = findElement(xml, name); element; element = findElement(xml, name, element.end)) yield element;
}

const attributePattern = (name: string): RegExp =>
  pattern(`\\s${name.replace('*:', '[\\w.-]+:')}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);

/** `*:id` matches any prefix. */
export function attribute({ tag }: Pick<Element, 'tag'>, name: string): string | undefined {
  const found = attributePattern(name).exec(tag);
  return found ? unescapeXml(found[1] ?? found[2]) : undefined;
}

export function withAttribute(tag: string, name: string, value: string | number): string {
  return tag
    .replace(attributePattern(name), '')
    .replace(/\s*\/?>$/, (end) => ` ${name}="${escapeXml(String(value))}"${end}`);
}

export function unescapeXml(text: string): string {
  if (!text.includes('&') && !text.includes('<![')) return text;
  return text.replace(
    /&(?:#x([\da-f]{1,6})|#(\d{1,7})|(\w{2,4}));|<!\[CDATA\[(.*?)(?:\]\]>|$)/gis,
    (whole, hex?: string, decimal?: string, name?: string, raw?: string) => {
      if (raw !== undefined) return raw;
      if (name) return ENTITIES[name] ?? whole;
      return String.fromCodePoint(Math.min(0x10ffff, hex ? parseInt(hex, 16) : Number(decimal)));
    },
  );
}

export function escapeXml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}

/** Cell text spells the characters that XML forbids as `_x0001_`. */
export function decodeText(text: string): string {
  const plain = unescapeXml(text);
  return plain.includes('_x')
    ? plain.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    : plain;
}

export function encodeText(text: string): string {
  const spell = (char: string): string => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
  return escapeXml(text.replace(/_(?=x[\da-fA-F]{4}_)|(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, spell));
}

export function replaceRange(xml: string, { start, end }: Pick<Element, 'start' | 'end'>, text: string): string {
  return xml.slice(0, start) + text + xml.slice(end);
}

/** Gives the elements of a snippet the namespace prefix that the document's root uses. */
export function inStyleOf(xml: string, snippet: string): string {
  const prefix = /<([\w.-]+:)?[\w.-]+[\s/>]/.exec(xml)?.[1];
  return prefix ? snippet.replace(/<(\/?)(?=\w+[\s/>])/g, `<$1${prefix}`) : snippet;
}

/**
 * Appends children to an element. If the element is absent it is made, ahead of the first of `successors` or else
 * at the end of the root, since the schema fixes the order.
 */
export function appendTo(xml: string, name: string, children: string, successors: readonly string[] = []): string {
  const parent = findElement(xml, name);
  if (!parent) return insertBefore(xml, `<${name}>${children}</${name}>`, successors);
  const opened = parent.tag.replace(/\s*\/>$/, '>');
  return replaceRange(xml, parent, opened + parent.content + inStyleOf(xml, `${children}</${name}>`));
}

export function insertBefore(xml: string, snippet: string, successors: readonly string[]): string {
  const starts = successors.map((name) => findElement(xml, name)?.start ?? Infinity);
  const at = Math.min(xml.lastIndexOf('</'), ...starts);
  return replaceRange(xml, { start: at, end: at }, inStyleOf(xml, snippet));
}

/** Sets the `count` attribute of an element to the number of its children. */
export function recount(xml: string, name: string, child: string): string {
  const parent = findElement(xml, name)!;
  const tag = withAttribute(parent.tag, 'count', [...elements(parent.content, child)].length);
  return replaceRange(xml, { start: parent.start, end: parent.start + parent.tag.length }, tag);
}

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SCHEMAS = 'http://schemas.openxmlformats.org';
export const MAIN_NAMESPACE = `${SCHEMAS}/spreadsheetml/2006/main`;
export const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
