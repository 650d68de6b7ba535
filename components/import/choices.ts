import type { ModelView } from "@/lib/records/describe/model-view";
import type { FieldTypeName } from "@/lib/fields";
import type { Ambiguity } from "@/lib/problems";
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
  /** By letter. An ambiguity is kept beside its answer, which can then be changed. */
  columns: Record<string, ColumnChoice & { ambiguity?: Ambiguity }>;
  match: string[];
}

export interface Choosing {
  choices: Choices;
  onChange(choices: Choices): void;
}

export function firstChoices({ name }: File): Choices {
  const words = name
    .replace(/\.\w+$/, "")
    .replace(/[\s_-]+/g, " ")
    .trim();
  return { name: words.charAt(0).toUpperCase() + words.slice(1), columns: {}, match: [] };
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

/** Someone who may not add records can import only by matching. */
export function lacksMatch({ model }: Destination, { match }: Choices): boolean {
  return !!model && match.length === 0 && !may("create", model);
}
