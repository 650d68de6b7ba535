import type { Text } from "../../i18n/text";
import type { SavedFormula } from "../saved-names";

/** Printable documents. Their blocks have one shape, whether their formulas are written, stored or checked. */

/** The document that every model has, which follows the form's layout. */
export const DEFAULT_DOCUMENT = "default";

export const alignments = ["start", "center", "end"] as const;

export type Alignment = (typeof alignments)[number];

export interface Column<Formula> {
  label?: Text;
  value: Formula;
  /** Its values are added up beneath the table, and within each group. */
  total?: boolean;
}

export interface TextBlock<Template> {
  text: Template;
  align?: Alignment;
}

export interface TableBlock<Formula> {
  table: Formula;
  label?: Text;
  columns: Column<Formula>[];
  sort?: Formula;
  descending?: boolean;
  /** Rows that share this value become one. */
  groupBy?: Formula;
}

export interface LabelledValue<Formula> {
  label?: Text;
  value: Formula;
  bold?: boolean;
}

export interface ValuesBlock<Formula> {
  values: LabelledValue<Formula>[];
  label?: Text;
  align?: Alignment;
}

export interface PictureBlock<Formula> {
  picture: Formula;
  label?: Text;
  /** In millimetres. */
  width?: number;
  align?: Alignment;
}

export type Block<Formula, Template> = { if?: Formula } & (
  | TextBlock<Template>
  | TableBlock<Formula>
  | ValuesBlock<Formula>
  | PictureBlock<Formula>
  | { sideBySide: Block<Formula, Template>[][] }
  | { header: Block<Formula, Template>[] }
  | { footer: Block<Formula, Template>[] }
);

export const paperSizes = ["A4", "letter"] as const;

export interface Content<Formula, Template> {
  /** The file's name, without its extension. */
  name?: Template;
  paper?: (typeof paperSizes)[number];
  landscape?: boolean;
  blocks: Block<Formula, Template>[];
}

export interface HeldFormula {
  formula: SavedFormula;
}

/** Text, and the formulas between its `{{` and `}}`. */
export type SavedTemplate = (string | HeldFormula)[];

/** One template for everybody, or one for each language. */
export type SavedTemplates = SavedTemplate | Record<string, SavedTemplate>;

export interface Document extends Content<HeldFormula, SavedTemplates> {
  id: number;
  key: string;
  label?: Text;
}

export type BlockBlueprint = Block<string, Text>;

export interface DocumentBlueprint extends Content<string, Text> {
  key: string;
  label?: Text;
}

/** The documents of a model and its ancestors, nearest first in `lineage`. A subtype's replaces one with the same key. */
export function documentsOf<Owner extends { documents?: Document[] }>(
  lineage: Owner[],
): { document: Document; owner: Owner }[] {
  const all = lineage
    .toReversed()
    .flatMap((owner) => (owner.documents ?? []).map((document) => ({ document, owner })));
  return [...new Map(all.map((one) => [one.document.key, one])).values()];
}
