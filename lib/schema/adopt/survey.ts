import { type Actor, requireAdministrator } from "../../access/actor";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { sameJson } from "../../json";
import {
  type AdoptedModel,
  fullName,
  hasUncertainKey,
  isAdopted,
  isSameTable,
  type ReadOnlyCause,
  readOnlyCause,
  type Table,
} from "../../models/tables";
import { reading } from "../../records/context";
import { linkUrls } from "../../settings";
import { type Found, readCatalogue } from "../../store/tables/catalogue";
import { type IndexAdvice, missingIndexes } from "../../store/tables/keys";
import { obstacleOf } from "./choose";
import { whyLeftOut } from "./left-out";
import { followRenames } from "./renames";

export interface SurveyedTable extends Pick<Table, "schema" | "name" | "kind"> {
  /** As `adopt` takes it. */
  table: string;
  /** `changed` and `gone` are adopted too, and adopting them again would bring their models up to date. */
  state: "new" | "adopted" | "changed" | "gone" | "skipped";
  model?: string;
  readOnly?: ReadOnlyCause;
  /** Why it is skipped. */
  reason?: string;
  /** It is skipped unless it is asked for by name. */
  optional?: boolean;
  indexes: IndexAdvice[];
}

export interface Survey {
  /** The names of all the other servers. */
  links: string[];
  items: SurveyedTable[];
}

export function linkNames(actor: Actor): string[] {
  requireAdministrator(actor);
  return [...linkUrls().keys()].sort();
}

function about({ schema, name, kind }: Table, model?: AdoptedModel): Omit<SurveyedTable, "state"> {
  return { table: fullName({ schema, name }), schema, name, kind, model: model?.key, indexes: [] };
}

function surveyed(found: Found, model: AdoptedModel | undefined, locale: Locale): SurveyedTable {
  const { table } = found;
  const obstacle = obstacleOf(found);
  if (obstacle) {
    return { ...about(table, model), state: "skipped", reason: wordProblem(obstacle, locale).message };
  }
  const leftOut = !model && whyLeftOut(table);
  if (leftOut) {
    return {
      ...about(table),
      state: "skipped",
      reason: wordProblem(leftOut, locale).message,
      optional: true,
    };
  }
  if (!model) return { ...about(table), state: "new", readOnly: readOnlyCause(found) };
  const { oid, declaredKey, timeZone, guessedForeignKeys, prisma, key } = model.table;
  const now = {
    ...table,
    oid,
    declaredKey,
    timeZone,
    guessedForeignKeys,
    prisma,
    key: key.length === 0 && hasUncertainKey(table) ? key : table.key,
  };
  const state = sameJson(model.table, now) ? "adopted" : "changed";
  return {
    ...about(table, model),
    state,
    readOnly: readOnlyCause(model),
    indexes: missingIndexes(model, found),
  };
}

/** The tables of this database, or of a link, and how each stands to its model. */
export async function surveyTables(actor: Actor, link: string | undefined, locale: Locale): Promise<Survey> {
  const links = linkNames(actor);
  const { db, catalog } = await reading(actor);
  const { found } = await readCatalogue(db, { link });
  const models = followRenames(catalog, link, found)
    .models.filter(isAdopted)
    .filter(({ table }) => table.link === link);
  // A renamed table is compared with its model as that is stored, and so counts as changed.
  const modelOf = ({ table }: Found): AdoptedModel | undefined => {
    const id = models.find((model) => isSameTable(model.table, table))?.id;
    return catalog.models.filter(isAdopted).find((model) => model.id === id);
  };
  const present = found.map((candidate) => surveyed(candidate, modelOf(candidate), locale));
  const gone = models
    .filter((model) => !found.some(({ table }) => isSameTable(table, model.table)))
    .map((model): SurveyedTable => ({ ...about(model.table, model), state: "gone" }));
  return { links, items: [...present, ...gone] };
}
