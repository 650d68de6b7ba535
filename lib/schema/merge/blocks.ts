import { z } from "zod";
import { isStorable } from "../../fields/text";
import type { Text } from "../../i18n/text";
import { isPlainObject } from "../../json";
import { limits } from "../../limits";
import { alignments, type BlockBlueprint } from "../../models/documents";
import { allBlocks } from "../../models/documents/map-blocks";
import { type Draft, type GivenText, mergedText } from "../draft";
import { expects, languageTag, oneOf, type Property, readProperties, settingProperty } from "./properties";

/** Reads a document's blocks from a blueprint, and reports each fault at its place. */

const words = z.string().max(limits.templateLength).refine(isStorable);

export const templateProperty: Property<GivenText> = {
  schema: z.union([words, z.record(languageTag, words.nullable())]),
  code: "expected_text",
  params: { max: limits.templateLength },
};

const formula: Property<string> = { schema: z.string().regex(/\S/), code: "formula_missing" };
const align = oneOf(alignments);
const label = expects.text;

export const BLOCKS = {
  text: { text: templateProperty, align },
  table: {
    table: formula,
    label,
    columns: expects.list,
    sort: formula,
    descending: expects.flag,
    groupBy: formula,
  },
  values: { values: expects.list, label, align },
  picture: { picture: formula, label, width: settingProperty({ kind: "integer", min: 5, max: 270 }), align },
  sideBySide: { sideBySide: expects.list },
  header: { header: expects.list },
  footer: { footer: expects.list },
};

export type BlockType = keyof typeof BLOCKS;

export const COLUMN = { label, value: formula, total: expects.flag };
export const VALUE = { label, value: formula, bold: expects.flag };

/** The types of block that may stand in the document itself, in a header or a footer, and side by side. */
export const blockTypesIn: Record<"document" | "margin" | "side", BlockType[]> = {
  document: ["text", "table", "values", "picture", "sideBySide", "header", "footer"],
  margin: ["text", "values", "picture", "sideBySide"],
  side: ["text", "table", "values", "picture"],
};

type Properties = Record<string, unknown>;

class BlockReader {
  constructor(private readonly draft: Draft) {}

  blocks(inputs: unknown[], path: string, types: BlockType[]): Properties[] {
    return this.limited(inputs, path, limits.documentBlocks).flatMap<Properties>(
      (input, index) => this.block(input, `${path}.${index}`, types) ?? [],
    );
  }

  private block(input: unknown, path: string, types: BlockType[]): Properties | undefined {
    const type = isPlainObject(input) && types.find((name) => (input[name] ?? null) !== null);
    if (!type) {
      this.draft.report(path, "expected_block", { values: types.join(", ") });
      return undefined;
    }
    const block = this.properties(input, { ...BLOCKS[type], if: formula }, path);
    const own = block[type];
    const at = `${path}.${type}`;
    if (type === "text") return { ...block, text: own ?? "" };
    if (type === "table") {
      return {
        ...block,
        columns: this.rows(block.columns, `${path}.columns`, COLUMN, limits.documentColumns),
      };
    }
    if (!Array.isArray(own)) return block;
    if (type === "values") return { ...block, values: this.rows(own, at, VALUE, limits.documentBlocks) };
    if (type !== "sideBySide") return { ...block, [type]: this.blocks(own, at, blockTypesIn.margin) };
    const inner = blockTypesIn.side.filter((name) => types.includes(name));
    const sides = this.limited(own, at, limits.documentSides).map((side, index) =>
      this.blocks([side].flat(), `${at}.${index}`, inner),
    );
    return { ...block, sideBySide: sides };
  }

  /** A formula alone is short for `{ value }`. */
  private rows(inputs: unknown, path: string, expected: Record<string, Property>, max: number): Properties[] {
    const list = Array.isArray(inputs) ? this.limited(inputs, path, max) : [];
    if (!Array.isArray(inputs) || inputs.length === 0) this.draft.report(path, "block_without_values");
    return list.map((input, index) => {
      const given = isPlainObject(input) ? input : { value: input };
      return this.properties({ ...given, value: given.value ?? "" }, expected, `${path}.${index}`);
    });
  }

  /** Leaves out what is empty or off. */
  private properties(input: Properties, expected: Record<string, Property>, path: string): Properties {
    const given = Object.entries(readProperties(input, expected, path, this.draft.problems));
    const text = (value: unknown): Text | null =>
      mergedText(undefined, value as GivenText, this.draft.siteLanguage);
    return Object.fromEntries(
      given
        .map(([name, value]) => [name, name === "label" || name === "text" ? text(value) : value])
        .filter(([, value]) => value !== null && value !== false),
    );
  }

  private limited(inputs: unknown[], path: string, max: number): unknown[] {
    if (inputs.length <= max) return inputs;
    this.draft.report(path, "too_many_parts", { max });
    return [];
  }
}

/** Undefined if they have a fault. */
export function readBlocks(draft: Draft, inputs: unknown[], path: string): BlockBlueprint[] | undefined {
  const known = draft.problems.length;
  const blocks = new BlockReader(draft).blocks(inputs, path, blockTypesIn.document) as BlockBlueprint[];
  if (draft.problems.length === known && allBlocks(blocks).length > limits.documentBlocks) {
    draft.report(path, "too_many_parts", { max: limits.documentBlocks });
  }
  return draft.problems.length === known ? blocks : undefined;
}
