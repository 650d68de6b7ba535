import { visibleNames } from "../access/names";
import type { Rights } from "../access/rights";
import { checkFormula } from "../formula/check";
import { BOOLEAN } from "../formula/functions/conversions";
import { FormulaError } from "../formula/error";
import { Formulas } from "../formula/formulas";
import { namesIn, saveFormula, writeName } from "../formula/saved";
import type { Locale } from "../i18n/locale";
import { wordProblem } from "../i18n/messages";
import { type Labelled, named, type Text, translate } from "../i18n/text";
import { sameJson } from "../json";
import type { Model, SavedName } from "../models/definitions";
import { listedFields } from "../models/list-columns";
import { fieldsOfChart, type SavedSelection, type Selection } from "../models/views";
import { type Problem, refuseIfAny, type WordedProblem } from "../problems";
import { assign, mergedText } from "../schema/draft";
import { expects, readProperties } from "../schema/merge/properties";
import { mergeSelection, SELECTION, writeSelection } from "../schema/merge/selection";
import { checkChart } from "../schema/merge/view-chart";
import { checkViewLayout } from "../schema/merge/view-layout";
import { settings } from "../settings";
import { layoutProblems, usableParts, visibleAfter } from "./usable";

/**
 * What a user keeps for themselves: a view or a pinned chart. It is no definition, so it holds back no change of a
 * model, and finds out when it is read what it has lost.
 */

export interface Personal extends SavedSelection {
  label?: Text;
  /** The fields that it uses, by id and as its user knew them, to name one that has gone. */
  fields?: Record<number, Labelled>;
  /** The definitions' `lastId` when its columns were set, if they had all of the list's. Later fields show in it too. */
  completeAt?: number;
}

export interface Described extends Selection {
  model: string;
  /** In the reader's language. */
  name: string;
  label?: Text;
  /** Why a part has been left out. */
  problems: WordedProblem[];
}

export const PROPERTIES = { label: expects.text, ...SELECTION };

const PARTS = ["filter", "sort", "columns", "chart"] as const;

type Part = (typeof PARTS)[number];

function namesUsed({ filter = [], sort = [], columns = [], chart }: SavedSelection, part: Part): SavedName[] {
  if (part === "filter") return namesIn(filter);
  const used = { sort: sort.map(({ by }) => by), columns, chart: chart ? fieldsOfChart(chart) : [] };
  return used[part].flatMap((field) => (typeof field === "number" ? { field } : []));
}

function fieldIn(name: SavedName): number | undefined {
  return "field" in name ? name.field : undefined;
}

function mergeFilter(rights: Rights, model: Model, personal: Personal, text: string | null): Problem[] {
  try {
    const scope = { subject: model, allowsUser: true };
    const filter =
      text?.trim() &&
      saveFormula(text, checkFormula(text, visibleNames(rights), scope, BOOLEAN), rights.catalog);
    assign(personal, "filter", filter || null);
    return [];
  } catch (error) {
    if (error instanceof FormulaError) return [error.at("filter")];
    throw error;
  }
}

function listedFor(rights: Rights, model: Model): number[] {
  return listedFields(rights.catalog, model, rights.visibleFields(model)).map(({ id }) => id);
}

/** A shared view gains new fields when they are added. A personal one is no definition, so it does when it is read. */
function withNewFields(rights: Rights, model: Model, personal: Personal): Personal {
  const { columns, completeAt } = personal;
  if (!columns || completeAt === undefined) return personal;
  return { ...personal, columns: [...columns, ...listedFor(rights, model).filter((id) => id > completeAt)] };
}

/** Changes what `input` mentions, and refuses with every problem in it. */
export function changed(
  rights: Rights,
  model: Model,
  before: Personal,
  input: Record<string, unknown>,
  properties: Partial<typeof PROPERTIES> = PROPERTIES,
): Personal {
  const [personal, problems]: [Personal, Problem[]] = [{ ...before }, []];
  const given = readProperties(input, properties as typeof PROPERTIES, "", problems);
  if (given.label !== undefined) {
    assign(personal, "label", mergedText(before.label, given.label, settings().language));
  }
  if (!personal.label && !problems.some(({ path }) => path === "label")) {
    problems.push({ path: "label", code: "name_missing" });
  }
  if (given.filter !== undefined) problems.push(...mergeFilter(rights, model, personal, given.filter));
  problems.push(...mergeSelection(personal, given, rights.visibleFields(model), visibleAfter(rights)));
  if (personal.chart && personal.chart !== before.chart) {
    problems.push(...checkChart(Formulas.of(rights.catalog), personal.chart));
  }
  if (personal.layout && personal.layout !== before.layout) {
    problems.push(...checkViewLayout(Formulas.of(rights.catalog), model, personal.layout));
  }
  refuseIfAny(422, problems);
  if (given.columns !== undefined) {
    const isComplete = listedFor(rights, model).every((id) => personal.columns?.includes(id));
    personal.completeAt = isComplete ? rights.catalog.definitions.lastId : undefined;
  }

  const known = PARTS.flatMap((part) =>
    namesUsed(personal, part).flatMap((name) => {
      const id = fieldIn(name) ?? 0;
      const field = given[part] === undefined ? before.fields?.[id] : rights.catalog.findField(id)?.field;
      return field ? [[id, { key: field.key, label: field.label }]] : [];
    }),
  );
  return { ...personal, fields: Object.fromEntries(known) };
}

/** A field that has become hidden reads just as one that has been removed. */
function lossIn(rights: Rights, personal: Personal, part: Part): Problem {
  const { catalog } = rights;
  const isGone = (name: SavedName): boolean => {
    const found = catalog.findField(fieldIn(name));
    return "field" in name && (!found || rights.showing(found.model, found.field) === false);
  };
  const names = namesUsed(personal, part);
  const gone = names.find(isGone);
  const blamed = gone ?? names.find((name) => writeName(name, catalog) === undefined);
  const field = blamed && personal.fields?.[fieldIn(blamed) ?? 0];
  if (!field) return { path: part, code: "view_outdated", params: { part } };
  return {
    path: part,
    code: gone ? "view_field_gone" : "view_option_gone",
    params: { part, field: named(field) },
  };
}

export function describePersonal(rights: Rights, model: Model, content: string, locale: Locale): Described {
  const personal = withNewFields(rights, model, JSON.parse(content));
  const usable = usableParts(rights, model, personal);
  return {
    model: model.key,
    name: translate(personal.label, locale) ?? "",
    label: personal.label,
    ...writeSelection(usable, rights.catalog),
    problems: [
      ...PARTS.filter((part) => !sameJson(personal[part], usable[part])).map((part) =>
        lossIn(rights, personal, part),
      ),
      ...layoutProblems(personal, usable),
    ].map((problem) => wordProblem(problem, locale)),
  };
}
