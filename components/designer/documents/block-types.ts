import {
  Columns2,
  Image,
  LayoutList,
  type LucideIcon,
  PanelBottom,
  PanelTop,
  Table2,
  Type,
} from "lucide-react";
import { kindOf } from "@/lib/fields/traits";
import type { BlockBlueprint } from "@/lib/models/documents";
import type { Vocabulary } from "@/lib/records/describe/vocabulary";
import { type BlockType, blockTypesIn } from "@/lib/schema/merge/blocks";
import { PAGE_NUMBER } from "./starter";

export const blockIcons: Record<BlockType, LucideIcon> = {
  text: Type,
  table: Table2,
  values: LayoutList,
  picture: Image,
  sideBySide: Columns2,
  header: PanelTop,
  footer: PanelBottom,
};

export function typeOf(block: BlockBlueprint): BlockType {
  return blockTypesIn.document.find((type) => type in block) ?? "text";
}

/** It starts with something to show wherever the model has any, so that the preview goes on working. */
export function newBlock(type: BlockType, vocabulary: Vocabulary, model: string): BlockBlueprint {
  const { fields = [], related = [] } = vocabulary(model) ?? {};
  const firstField = (key: string | undefined): string =>
    vocabulary(key ?? "")?.fields.find(({ targets }) => targets[0]?.key !== model)?.key ?? "_title";
  switch (type) {
    case "text":
      return { text: "" };
    case "values":
      return { values: [{ value: firstField(model) }] };
    case "picture":
      return { picture: fields.find(({ valueType }) => kindOf(valueType) === "file")?.key ?? "" };
    case "table": {
      const set = [...related, ...fields].find(({ valueType }) => valueType === "references");
      return { table: set?.key ?? "", columns: [{ value: firstField(set?.targets[0]?.key) }] };
    }
    case "sideBySide":
      return { sideBySide: [[], []] };
    case "header":
      return { header: [{ text: "{{_title}}" }] };
    case "footer":
      return { footer: [{ text: PAGE_NUMBER, align: "end" }] };
  }
}
