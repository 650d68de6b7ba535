import type { ModelView } from "@/lib/records/describe/model-view";
import type { FieldTypeName } from "@/lib/fields";
import type { Choice } from "@/lib/problems";
import type { ColumnChoice } from "@/lib/transfer/import/options";
import type { ColumnPreview } from "@/lib/transfer/import/preview";

/** Where a file is imported, and the options that the user has chosen. The server guesses the rest. */

export interface ExistingModel {
  model: ModelView;
  /** The models that its references point to, as far as the viewer may see them. */
  targets: ModelView[];
}

export interface NewModel {
  model?: undefined;
  takenKeys: string[];
  types: FieldTypeName[];
}

export type Destination = ExistingModel | NewModel;

export interface Choices {
  /** Of a new model. */
  name: string;
  sheet?: string;
  header?: string;
  encoding?: string;
  keepRows: string[];
  skipRows: string[];
  unclearRows?: string;
  /** By letter. */
  columns: Record<string, ColumnChoice>;
  match: string[];
  keepNumbers?: boolean;
  skipsAutomations?: boolean;
}

export interface Choosing {
  choices: Choices;
  onChange(choices: Choices): void;
}

/** What was chosen for one table does not apply to another. */
export const NOTHING_CHOSEN = { keepRows: [], skipRows: [], unclearRows: undefined, columns: {}, match: [] };

export function firstChoices({ name }: File): Choices {
  const words = name
    .replace(/\.\w+$/, "")
    .replace(/[\s_-]+/g, " ")
    .trim();
  return { name: words.charAt(0).toUpperCase() + words.slice(1), ...NOTHING_CHOSEN };
}

export function decideRow(choices: Choices, row: string, list: "keepRows" | "skipRows"): Choices {
  const amended = (name: "keepRows" | "skipRows"): string[] => [
    ...choices[name].filter((other) => other !== row),
    ...(name === list ? [row] : []),
  ];
  return { ...choices, keepRows: amended("keepRows"), skipRows: amended("skipRows") };
}

export function withAnswer(choices: Choices, { parameter, value }: Choice): Choices {
  const [name = "", column, setting] = parameter.split(".");
  if (column && setting) return amendColumn(choices, column, { [setting]: value });
  if (name === "keepRows" || name === "skipRows") return decideRow(choices, String(value), name);
  return { ...choices, ...(name === "sheet" && { ...NOTHING_CHOSEN, header: undefined }), [name]: value };
}

export function hasAnswer(choices: Choices, { parameter, value }: Choice): boolean {
  const [name, column, setting] = parameter.split(".");
  const given = column
    ? choices.columns[column]?.[setting as keyof ColumnChoice]
    : choices[name as keyof Choices];
  return [given].flat().some((answer) => answer === value);
}

/** Adds to the options chosen for a column. */
export function amendColumn(choices: Choices, name: string, change: Choices["columns"][string]): Choices {
  return { ...choices, columns: { ...choices.columns, [name]: { ...choices.columns[name], ...change } } };
}

/** Assigns a column to something else. Of its earlier options, only the label is kept. */
export function reassignColumn(choices: Choices, { name, key }: ColumnPreview, use: ColumnChoice): Choices {
  return {
    ...choices,
    columns: { ...choices.columns, [name]: { label: choices.columns[name]?.label, ...use } },
    match: choices.match.filter((matched) => matched !== key),
  };
}

export function may(action: "create" | "update", { family }: ModelView): boolean {
  return family.some(({ actions }) => actions.includes(action));
}

/** Someone who may not add records can import only by matching, which a `_ref` column does unasked. */
export function lacksMatch(
  { model }: Destination,
  { match }: Choices,
  columns: ColumnPreview[] = [],
): boolean {
  if (columns.some(({ key }) => key === "_ref")) return false;
  return !!model && match.length === 0 && !may("create", model);
}
