import { namesIn } from "../../formula/saved";
import type { Locale } from "../../i18n/locale";
import { labelOf, translate } from "../../i18n/text";
import type { Catalog } from "../../models/catalog";
import { fieldsByIds } from "../../models/definitions";
import { shownWithin } from "../../models/navigation";
import { type AdoptedModel, fullName, isAdopted, isSameTable, type Table } from "../../models/tables";
import { type Entry, holdsSecret } from "./entries";

/** What adopting tells its caller about the guesses, and about the columns that it left out. */

export interface AdoptedTable {
  key: string;
  table: string;
  label: string;
  group?: string;
  /** The labels of the fields that its title is made of. */
  titleFields: string[];
  navigation: boolean;
}

export interface Outcome {
  models: { key: string; table: string }[];
  /** For each of those models. */
  guesses: AdoptedTable[];
  /** The columns that have no field because they hold secrets. */
  secrets: { table: string; column: string }[];
}

function secretsOf(entry: Entry, { table, fields }: AdoptedModel): Outcome["secrets"] {
  return table.columns
    .filter(({ name }) => holdsSecret(entry, [name]) && !fields.some(({ columns }) => `${columns}` === name))
    .map(({ name }) => ({ table: fullName(table), column: name }));
}

function describe(catalog: Catalog, model: AdoptedModel, locale: Locale): AdoptedTable {
  const { key, table, group, formulas } = model;
  const titleFields = namesIn(formulas.title ?? []).flatMap((name) => ("field" in name ? name.field : []));
  return {
    key,
    table: fullName(table),
    label: labelOf(model, locale),
    group: translate(group, locale),
    titleFields: fieldsByIds(model, titleFields).map((field) => labelOf(field, locale)),
    navigation: model.navigation ?? shownWithin(catalog, model).length === 0,
  };
}

export function outcomeOf(after: Catalog, entries: Entry[], fresh: Table[], locale: Locale): Outcome {
  const models = after.models
    .filter(isAdopted)
    .filter(({ table }) => fresh.some((other) => isSameTable(other, table)));
  return {
    models: models.map(({ key, table }) => ({ key, table: fullName(table) })),
    guesses: models.map((model) => describe(after, model, locale)),
    secrets: models.flatMap((model) =>
      entries.flatMap((entry) => (entry.key === model.key ? secretsOf(entry, model) : [])),
    ),
  };
}
