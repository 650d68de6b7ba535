import { stringifyJson } from "../../json";
import type { ExportTable } from "./table";

export async function* writeJsonLines({ columns, pages }: ExportTable): AsyncGenerator<string> {
  const line = (values: unknown[]): string =>
    stringifyJson(Object.fromEntries(columns.map(({ key }, index) => [key, values[index] ?? null])));
  for await (const page of pages) yield page.map(({ values }) => `${line(values)}\n`).join("");
}
