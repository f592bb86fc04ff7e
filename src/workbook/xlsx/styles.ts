import type { Package } from './package.js';
import { appendTo, attribute, elements, escapeXml, findElement, inStyleOf, MAIN_NAMESPACE, recount } from './xml.js';

const SECTIONS = [
  'numFmts',
  'fonts',
  'fills',
  'borders',
  'cellStyleXfs',
  'cellXfs',
  'cellStyles',
  'dxfs',
  'tableStyles',
  'colors',
  'extLst',
];
const FIRST_CUSTOM_FORMAT = 164;
const BUILT_IN = new Map([
  ['General', 0],
  ['0.00', 2],
  ['#,##0', 3],
  ['#,##0.00', 4],
  ['0.00%', 10],
  ['@', 49],
]);
const font = (weight: string, size: number, colour: string): string =>
  `<font>${weight}<sz val="${size}"/><color rgb="FF${colour}"/><name val="Calibri"/></font>`;
const FONTS = { title: font('<b/>', 14, '1F3864'), note: font('', 10, '595959'), header: font('<b/>', 11, 'FFFFFF') };
const HEADER_FILL =
  '<fill><patternFill patternType="solid"><fgColor rgb="FF1F3864"/><bgColor indexed="64"/></patternFill></fill>';

const PLAIN_STYLES =
  `<styleSheet xmlns="${MAIN_NAMESPACE}"><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  '<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

export interface Look {
  readonly format?: string;
  readonly role?: keyof typeof FONTS;
  readonly align?: 'left' | 'right';
  readonly indent?: number;
}

/** Adds cell styles after the workbook's own, whose positions therefore never change. A second solve adds none. */
export class Styles {
  private readonly path: string;
  private readonly known = new Map<string, number>();
  private xml: string;

  constructor(
    private readonly parts: Package,
    main: string,
  ) {
    this.path = (parts.related(main, 'styles')[0] ?? parts.add(main, 'styles', 'xl/styles.xml', PLAIN_STYLES)).path;
    this.xml = parts.text(this.path);
  }

  /** The number to put in a cell's `s` attribute. */
  idOf({ format = 'General', role, align, indent = 0 }: Look): number {
    const key = `${format} ${role} ${align} ${indent}`;
    if (!this.known.has(key)) {
      const fontId = role ? this.entry('fonts', 'font', FONTS[role]) : 0;
      const fillId = role === 'header' ? this.entry('fills', 'fill', HEADER_FILL) : 0;
      const ids = `numFmtId="${this.formatId(format)}" fontId="${fontId}" fillId="${fillId}" borderId="0" xfId="0"`;
      const alignment = align ? `<alignment horizontal="${align}"${indent > 0 ? ` indent="${indent}"` : ''}/>` : '';
      const applied = `applyNumberFormat="1" applyFont="1" applyFill="1"${align ? ' applyAlignment="1"' : ''}`;
      this.known.set(key, this.entry('cellXfs', 'xf', `<xf ${ids} ${applied}>${alignment}</xf>`));
    }
    return this.known.get(key)!;
  }

  save(): void {
    this.parts.edit(this.path, () => this.xml);
  }

  private formatId(code: string): number {
    const formats = [...elements(findElement(this.xml, 'numFmts')?.content ?? '', 'numFmt')];
    const ids = formats.map((format) => Number(attribute(format, 'numFmtId')));
    const existing = BUILT_IN.get(code) ?? ids[formats.findIndex((format) => attribute(format, 'formatCode') === code)];
    if (existing !== undefined) return existing;
    // Conditional formats number theirs from the same range.
    const used = Array.from(elements(this.xml, 'numFmt'), (format) => Number(attribute(format, 'numFmtId')) || 0);
    const id = used.reduce((highest, other) => Math.max(highest, other + 1), FIRST_CUSTOM_FORMAT);
    this.entry('numFmts', 'numFmt', `<numFmt numFmtId="${id}" formatCode="${escapeXml(code)}"/>`);
    return id;
  }

  private entry(section: string, name: string, xml: string): number {
    const content = findElement(this.xml, section)?.content ?? '';
    const entries = Array.from(elements(content, name), ({ start, end }) => content.slice(start, end));
    const position = entries.indexOf(inStyleOf(this.xml, xml));
    if (position >= 0) return position;
    this.xml = recount(appendTo(this.xml, section, xml, SECTIONS.slice(SECTIONS.indexOf(section) + 1)), section, name);
    return entries.length;
  }
}
