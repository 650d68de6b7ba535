/** Headings are looked for in no later row. */
const LAST_ROW = 200;

/** Finds the rows of an ODS file whose values are all bold or on a colour, as its elements go by. */
export class OdsEmphasis {
  private readonly styles = new Set<string | undefined>();
  /** By sheet, and then by the row's number. */
  private readonly sheets: Map<number, boolean>[] = [];
  private style?: string;
  private row = 0;
  private nextRow = 1;

  open(name: string, given: Map<string, string>): void {
    if (name === "style") this.style = given.get("name");
    const isBold = name === "text-properties" && given.get("font-weight") === "bold";
    const isFilled = name === "table-cell-properties" && given.get("background-color")?.startsWith("#");
    if (isBold || isFilled) this.styles.add(this.style);
    if (name === "table") {
      this.sheets.push(new Map());
      this.nextRow = 1;
    }
    if (name === "table-row") {
      this.row = this.nextRow;
      this.nextRow += Number(given.get("number-rows-repeated") ?? 1);
    }
    const rows = this.sheets.at(-1);
    if (
      name === "table-cell" &&
      given.has("value-type") &&
      this.row <= LAST_ROW &&
      rows?.get(this.row) !== false
    ) {
      rows?.set(this.row, this.styles.has(given.get("style-name") ?? ""));
    }
  }

  has(sheet: number, row: number): boolean {
    return this.sheets[sheet]?.get(row) === true;
  }
}
