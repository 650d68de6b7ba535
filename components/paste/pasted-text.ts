/** The table in the clipboard's HTML, with each cell as its lines. The parsed document is inert. */
function linesOfCells(html: string): string[][][] {
  const rows = new DOMParser().parseFromString(html, "text/html").querySelector("table")?.rows ?? [];
  return [...rows].map(({ cells }) =>
    [...cells].map((cell) => {
      for (const lineBreak of cell.querySelectorAll("br")) lineBreak.replaceWith("\n");
      return (cell.textContent ?? "").split("\n");
    }),
  );
}

/** What was pasted, as tabbed text. LibreOffice has spaces there for a cell's line breaks, and keeps them in its HTML. */
export function pastedText(clipboard: DataTransfer | null): string {
  const [text = "", html = ""] = ["text/plain", "text/html"].map((type) => clipboard?.getData(type));
  if (!/<meta name="generator" content="(Libre|Collabora)/i.test(html)) return text;
  const table = linesOfCells(html);
  const restored = (cell: string, lines: string[] = []): string =>
    lines.length > 1 && cell.trim() && lines.join(" ") === cell
      ? `"${lines.join("\n").replaceAll('"', '""')}"`
      : cell;
  return text
    .split(/\r?\n/)
    .map((line, row) =>
      line
        .split("\t")
        .map((cell, column) => restored(cell, table[row]?.[column]))
        .join("\t"),
    )
    .join("\n");
}
