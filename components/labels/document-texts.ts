import { type Text, translationsOf } from "@/lib/i18n/text";
import type { BlockBlueprint, DocumentBlueprint } from "@/lib/models/documents";
import { listsIn } from "@/lib/models/documents/map-blocks";
import type { Patch } from "../designer/editing/patches";

type Visit = (kind: "document" | "documentText", path: string, text: Text | undefined) => Patch | undefined;

/** A text that is only fields and signs, such as a page number, is the same in every language. */
export function hasWords(text: Text | undefined): text is Text {
  return Object.values(translationsOf(text, "")).some((words) =>
    /\p{L}/u.test(words.replace(/\{\{.*?\}\}/g, "")),
  );
}

/** Visits a document's texts. Its blocks have no keys, so they are written back whole if any of them changes. */
export function walkDocument(document: DocumentBlueprint, siteLanguage: string, visit: Visit): Patch {
  const blocks = structuredClone(document.blocks);
  let isChanged = false;
  function walkText<Name extends string>(
    holder: Partial<Record<Name, Text>>,
    name: Name,
    path: string,
  ): void {
    const text = holder[name];
    const change = hasWords(text) && visit("documentText", `${path}.${name}`, text);
    if (change) Reflect.set(holder, name, { ...translationsOf(text, siteLanguage), ...change });
    isChanged ||= Boolean(change);
  }
  function walkBlock(block: BlockBlueprint, path: string): void {
    if ("text" in block) walkText(block, "text", path);
    if ("label" in block) walkText(block, "label", path);
    const [list, rows] =
      "table" in block ? ["columns", block.columns] : ["values", "values" in block ? block.values : []];
    rows.forEach((row, index) => walkText(row, "label", `${path}.${list}.${index}`));
    listsIn(block).forEach((inner, side) => {
      const step = "sideBySide" in block ? `sideBySide.${side}` : "header" in block ? "header" : "footer";
      inner.forEach((one, index) => walkBlock(one, `${path}.${step}.${index}`));
    });
  }
  const label = visit("document", "label", document.label);
  const name = hasWords(document.name) && visit("documentText", "name", document.name);
  blocks.forEach((block, index) => walkBlock(block, `blocks.${index}`));
  return { key: document.key, label, name, blocks: isChanged && blocks };
}
