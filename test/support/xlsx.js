import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

export const partsOf = (bytes) => unzipSync(bytes);
export const textOfPart = (bytes, path) => strFromU8(partsOf(bytes)[path]);
export const zipOf = (parts) =>
  zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([path, part]) => [path, typeof part === 'string' ? strToU8(part) : part]),
    ),
  );

/** The same file with one part's text changed. */
export const withPart = (bytes, path, change) => zipOf({ ...partsOf(bytes), [path]: change(textOfPart(bytes, path)) });

const relationships = (targets) =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">` +
  targets
    .map(([kind, target], at) => `<Relationship Id="r${at}" Type="${RELATIONS}/${kind}" Target="${target}"/>`)
    .join('') +
  '</Relationships>';

/** A workbook as a minimal writer makes it: one sheet called Data, with the given XML as its rows. */
export function bareWorkbook(rows, { names = '', tail = '', styles, strings, macros, prefix, custom } = {}) {
  const prefixed = (xml) =>
    prefix ? xml.replace(/<(\/?)(?=\w)/g, `<$1${prefix}:`).replace('xmlns=', `xmlns:${prefix}=`) : xml;
  const type = macros
    ? 'application/vnd.ms-excel.sheet.macroEnabled.main+xml'
    : 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml';
  const links = [
    ['worksheet', '/xl/data.xml'],
    styles && ['styles', 'styles.xml'],
    strings && ['sharedStrings', 'strings.xml'],
    custom && ['customXml', '../customXml/item1.xml'],
  ];
  return zipOf({
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Override PartName="/xl/workbook.xml" ContentType="${type}"/></Types>`,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': relationships(links.filter(Boolean)),
    'xl/workbook.xml': prefixed(
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets><sheet name="Data" sheetId="7" r:id="r0"/></sheets>${names && `<definedNames>${names}</definedNames>`}${tail}</workbook>`,
    ),
    'xl/data.xml': prefixed(`<worksheet xmlns="${MAIN}"><sheetData>${rows}</sheetData></worksheet>`),
    ...(styles && { 'xl/styles.xml': prefixed(`<styleSheet xmlns="${MAIN}">${styles}</styleSheet>`) }),
    ...(strings && { 'xl/strings.xml': prefixed(`<sst xmlns="${MAIN}">${strings}</sst>`) }),
    ...(custom && { 'customXml/item1.xml': Buffer.from(`\ufeff${custom}`, 'utf16le') }),
    ...(macros && { 'xl/vbaProject.bin': macros }),
  });
}
