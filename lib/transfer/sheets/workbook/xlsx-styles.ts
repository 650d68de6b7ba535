import { type NumberFormat, numberFormat } from "./formats";
import type { Package } from "./package";

/** What an XLSX file's styles say about its cells. Each list is by style. */
export interface Styles {
  formats: NumberFormat[];
  /** Bold, or on a colour. */
  isEmphasized: boolean[];
}

const SECTIONS = ["numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "dxfs"];

export async function readStyles(contents: Package, part: string): Promise<Styles> {
  const [codes, byId] = [new Map<string, string | undefined>(), new Map<string, NumberFormat>()];
  const [isBold, isFilled]: [boolean[], boolean[]] = [[], []];
  const styles: Styles = { formats: [], isEmphasized: [] };
  let section = "";
  await contents.read(part, {
    open(name, { numFmtId: id = "0", formatCode, fontId, fillId, val = "1", patternType }) {
      if (SECTIONS.includes(name)) section = name;
      const path = `${section}/${name}`;
      if (path === "numFmts/numFmt") codes.set(id, formatCode);
      if (path === "fonts/font") isBold.push(false);
      if (path === "fonts/b") isBold[isBold.length - 1] = val === "1" || val === "true";
      if (path === "fills/fill") isFilled.push(false);
      if (path === "fills/patternFill") isFilled[isFilled.length - 1] = patternType === "solid";
      if (path !== "cellXfs/xf") return;
      const format = byId.get(id) ?? numberFormat(Number(id), codes.get(id));
      byId.set(id, format);
      styles.formats.push(format);
      styles.isEmphasized.push(isBold[Number(fontId)] === true || isFilled[Number(fillId)] === true);
    },
  });
  return styles;
}
