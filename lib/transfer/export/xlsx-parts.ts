/** The XML that every exported workbook has around its cells. */

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;

export const SHEET_PART = "xl/worksheets/sheet1.xml";
export const STYLES_PART = "xl/styles.xml";
export const MAX_PLACES = 15;
export const HEADING_STYLE = 1;

const decimals = Array.from({ length: MAX_PLACES + 1 }, (_, places) =>
  places ? `0.${"0".repeat(places)}` : "0",
);

/** A number is the id of a built-in format, which the spreadsheet shows in its user's locale. */
const FORMATS = new Map<string, string | number>([
  ["date", 14],
  ["datetime", 22],
  ["time", 21],
  ["duration", 46],
  ...decimals.flatMap((code) => [code, `${code}%`]).map((code): [string, string] => [code, code]),
]);
const FIRST_OWN_FORMAT = 164;
/** Excel takes between 200 and 250, depending on its language. */
const MAX_FORMATS = 200;

/** One workbook's cell styles. Those for currencies are added as its rows need them. */
export class Styles {
  readonly formats = new Map(FORMATS);
  private readonly numbers = new Map(
    [...FORMATS.keys()].map((name, index) => [name, HEADING_STYLE + 1 + index]),
  );

  of(format: string, currency?: string): number {
    const name = `${format} [$${currency}]`;
    if (currency && !this.numbers.has(name) && this.formats.size < MAX_FORMATS) {
      this.numbers.set(name, HEADING_STYLE + 1 + this.formats.size);
      this.formats.set(name, name);
    }
    return this.numbers.get(name) ?? this.numbers.get(format) ?? 0;
  }
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Characters that XML forbids are escaped like `_x000D_`. Text that looks like such an escape is escaped too. */
export function escaped(text: string): string {
  return text.replace(
    /[&<>"\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\da-f]{4})/gi,
    (character) =>
      ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
}

export function stylesXml(styles: Styles): string {
  const formats = [...styles.formats.values()].map((code, index) => ({
    code,
    id: typeof code === "number" ? code : FIRST_OWN_FORMAT + index,
  }));
  const own = formats.filter(({ code }) => typeof code === "string");
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  const style = (format: number, fontId = 0): string =>
    `<xf numFmtId="${format}" fontId="${fontId}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
  return `${DECLARATION}<styleSheet xmlns="${MAIN}">
<numFmts count="${own.length}">${own.map(({ code, id }) => `<numFmt numFmtId="${id}" formatCode="${code}"/>`).join("")}</numFmts>
<fonts count="2">${font("")}${font("<b/>")}</fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="${formats.length + 2}">${style(0)}${style(0, 1)}${formats.map(({ id }) => style(id)).join("")}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`;
}

function linksXml(links: Record<string, string>): string {
  const items = Object.entries(links).map(
    ([type, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${LINKS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join("")}</Relationships>`;
}

/** Every part of the package except the sheet and its styles, by file name. */
export function packageParts(title: string): Record<string, string> {
  const sheetName =
    title
      .replace(/[\\/?*:[\]']/g, " ")
      .slice(0, 31)
      .trim()
      .toWellFormed() || "Sheet1";
  const override = (part: string, type: string): string =>
    `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${override("xl/workbook.xml", "sheet.main")}${override(SHEET_PART, "worksheet")}${override("xl/styles.xml", "styles")}
</Types>`,
    "_rels/.rels": linksXml({ officeDocument: "xl/workbook.xml" }),
    "xl/_rels/workbook.xml.rels": linksXml({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${LINKS}"><workbookPr/><sheets><sheet name="${escaped(sheetName)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  };
  return Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, DECLARATION + xml]));
}

/** The headings stay in view, and each column is wide enough for a date with its time. */
export function sheetStart(headings: string[]): string {
  const widths = headings.map(
    ({ length }, index) =>
      `<col min="${index + 1}" max="${index + 1}" width="${Math.min(Math.max(length + 3, 18), 50)}" customWidth="1"/>`,
  );
  return `${DECLARATION}<worksheet xmlns="${MAIN}">
<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
<cols>${widths.join("")}</cols><sheetData>`;
}

export const sheetEnd = "</sheetData></worksheet>";
