import { OWN_CHART, type SheetPlan } from '../../tables/sheet-plan.js';
import { anchorXml, chartXml, SHEET_DRAWING } from './chart-xml.js';
import type { Package } from './package.js';
import { after } from './sheet-xml.js';
import { appendTo, attribute, elements, findElement, insertBefore, RELATIONSHIPS, replaceRange } from './xml.js';

export function writeCharts(parts: Package, sheetPath: string, sheetName: string, { charts, blocks }: SheetPlan): void {
  let [drawing] = parts.related(sheetPath, 'drawing');
  if (!drawing && charts.length === 0) return;
  if (!drawing) {
    drawing = parts.add(
      sheetPath,
      'drawing',
      'xl/drawings/drawing#.xml',
      `<xdr:wsDr xmlns:xdr="${SHEET_DRAWING}"></xdr:wsDr>`,
    );
    parts.edit(sheetPath, (xml) =>
      insertBefore(xml, `<drawing xmlns:r="${RELATIONSHIPS}" r:id="${drawing.id}"/>`, after('drawing')),
    );
  }
  let xml = withoutOwnCharts(parts, drawing.path);
  const shapeIds = Array.from(elements(xml, 'cNvPr'), (shape) => Number(attribute(shape, 'id')) || 0);
  const firstId = Math.max(1, ...shapeIds) + 1;
  charts.forEach((chart, at) => {
    const { id } = parts.add(drawing.path, 'chart', 'xl/charts/chart#.xml', chartXml(chart, sheetName, blocks[0]));
    xml = appendTo(xml, 'wsDr', anchorXml(chart, `${OWN_CHART} ${at + 1}`, firstId + at, id));
  });
  parts.edit(drawing.path, () => xml);
}

function withoutOwnCharts(parts: Package, drawingPath: string): string {
  let xml = parts.text(drawingPath);
  for (const anchor of [...elements(xml, 'twoCellAnchor')].reverse()) {
    const [shape, chart] = [findElement(anchor.content, 'cNvPr'), findElement(anchor.content, 'chart')];
    if (!shape || !chart || !attribute(shape, 'name')?.startsWith(OWN_CHART)) continue;
    const part = parts.related(drawingPath).find(({ id }) => id === attribute(chart, '*:id'));
    if (part) parts.remove(drawingPath, part);
    xml = replaceRange(xml, anchor, '');
  }
  return xml;
}
