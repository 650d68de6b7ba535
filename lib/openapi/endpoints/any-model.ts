import { fieldTypeNames } from "../../fields";
import type { Model } from "../../models/definitions";
import { type Action, actions } from "../../models/roles";
import { modelsInOrder } from "../model-shapes";
import type { Caller, Endpoint } from "../endpoint";
import { PAGE } from "../parameters";
import {
  among,
  anyOf,
  anything,
  atLeast,
  boolean,
  exactly,
  integer,
  itemsOf,
  listOf,
  mapOf,
  moment,
  named,
  nullable,
  object,
  pageOf,
  type Schema,
  string,
  strings,
} from "../schema";
import { anyValues, author, count, link, linkProperties } from "../shapes";

const summaryProperties = {
  key: string,
  label: string,
  plural: string,
  icon: string,
  color: string,
  actions: listOf(among(actions)),
};

const fieldView = named("Field", () =>
  atLeast({
    id: integer,
    key: string,
    type: among(fieldTypeNames()),
    "customType?": string,
    valueType: among(fieldTypeNames()),
    label: string,
    "help?": string,
    required: boolean,
    readOnly: boolean,
  }),
);

const modelNames = object({
  key: string,
  lineage: listOf(string),
  self: fieldView,
  fields: listOf(fieldView),
  related: listOf(fieldView),
  system: listOf(fieldView),
});

const historyChanges: Schema = named("HistoryChanges", () => {
  const rows = listOf(object({ ...linkProperties, changes: historyChanges }));
  return mapOf(
    anyOf([
      object({ old: anything, new: anything, "currencies?": object({ "old?": string, "new?": string }) }),
      object({ added: rows, changed: rows, removed: rows, "more?": integer }),
      object({ added: listOf(link), removed: listOf(link) }),
    ]),
  );
});

const via = named("Via", () => object({ "action?": string, "automation?": string, label: string }));

const historyEntry = named("HistoryEntry", () =>
  object({
    version: integer,
    at: moment,
    by: author,
    action: among(["create", "update", "revert", "delete", "restore", "found", "external"]),
    "via?": via,
    "apiKey?": string,
    "merge?": object({ role: among(["kept", "merged"]), records: listOf(link) }),
    changes: historyChanges,
    revertible: boolean,
  }),
);

const formState = {
  "id?": nullable(string),
  "model?": string,
  "values?": anyValues,
  "children?": anyValues,
  "refreshDefaults?": boolean,
};

const preview: Schema = named("Preview", () =>
  object({
    values: anyValues,
    fields: mapOf(
      object({
        visible: boolean,
        required: boolean,
        "readOnly?": boolean,
        fits: boolean,
        "steps?": listOf(anything),
      }),
    ),
    "currencies?": mapOf(nullable(string)),
    "formatted?": mapOf(string),
    "children?": mapOf(object({ create: listOf(preview), update: listOf(preview) })),
  }),
);

/** As the `choices` of an endpoint: the models on which the caller has any of these actions. */
export function modelsOpenTo({ rights }: Caller, ...wanted: Action[]): { model: string[] } {
  const isOpen = (model: Model): boolean => wanted.some((action) => rights.may(action, model));
  return {
    model: modelsInOrder(rights)
      .filter(isOpen)
      .map(({ key }) => key),
  };
}

/** These have the same shape for every model, so each is described once. */
export function anyModelEndpoints(caller: Caller): Endpoint[] {
  const { rights } = caller;
  const readable = modelsOpenTo(caller, "read");
  const withForms = modelsOpenTo(caller, "read", "create");
  const editable = modelsOpenTo(caller, "update", "delete").model;
  const withActions = readable.model.filter((key) => rights.runnable(rights.catalog.model(key)).length > 0);
  const changeable = readable.model.filter((key) => editable.includes(key) || withActions.includes(key));
  return [
    {
      id: "listModels",
      route: "GET /models",
      answers: { 200: itemsOf(named("ModelSummary", () => atLeast(summaryProperties))) },
    },
    {
      id: "getModel",
      route: "GET /models/{model}",
      choices: readable,
      answers: { 200: named("Model", () => atLeast({ ...summaryProperties, fields: listOf(fieldView) })) },
    },
    {
      id: "getVocabulary",
      route: "GET /models/{model}/vocabulary",
      choices: readable,
      answers: { 200: itemsOf(modelNames) },
    },
    {
      id: "search",
      route: "GET /search",
      parameters: ["words"],
      answers: { 200: object({ items: listOf(link), skipped: listOf(string) }) },
    },
    {
      id: "findDuplicates",
      route: "GET /models/{model}/duplicates",
      choices: readable,
      parameters: ["alikeBy", "similar", "filter", "search", ...PAGE],
      answers: {
        200: object({
          items: listOf(object({ count: integer, records: listOf(link) })),
          total: integer,
          next: nullable(string),
        }),
      },
    },
    {
      id: "getHistory",
      route: "GET /models/{model}/records/{id}/history",
      choices: readable,
      parameters: PAGE,
      answers: { 200: pageOf(historyEntry) },
    },
    {
      id: "listActivity",
      route: "GET /activity",
      answers: {
        200: itemsOf(
          object({
            ...linkProperties,
            action: among(["create", "update", "delete"]),
            at: moment,
            by: author,
            "via?": via,
            count,
          }),
        ),
      },
    },
    {
      id: "countAvailable",
      route: "POST /models/{model}/actions/{action}/availability",
      choices: { model: withActions },
      storesNothing: true,
      body: exactly({ "ids?": strings, "filter?": string, "search?": string, "except?": strings }),
      answers: { 200: object({ count: integer, available: integer, unavailable: listOf(link) }) },
    },
    {
      id: "undoBulk",
      route: "POST /models/{model}/bulk/{undo}/undo",
      choices: { model: changeable },
      answers: { 200: object({ count: integer }) },
    },
    {
      id: "preview",
      route: "POST /models/{model}/preview",
      choices: withForms,
      storesNothing: true,
      parameters: ["mostLinks"],
      body: exactly(formState),
      answers: { 200: preview },
    },
    {
      id: "listChoices",
      route: "POST /models/{model}/choices/{field}",
      choices: withForms,
      storesNothing: true,
      body: exactly({
        ...formState,
        "search?": string,
        "cursor?": nullable(string),
        "steps?": listOf(anything),
      }),
      answers: {
        200: anyOf([pageOf(link), object({ options: listOf(object({ value: anything, "record?": link })) })]),
      },
    },
    {
      id: "tryFormula",
      route: "POST /models/{model}/formula",
      when: rights.areFull,
      choices: readable,
      storesNothing: true,
      body: exactly({ formula: string }),
      answers: {
        200: object({ field: fieldView, "record?": link, "value?": anything, "currency?": string }),
      },
    },
    {
      id: "previewNumber",
      route: "POST /models/{model}/next-number",
      when: rights.areFull,
      choices: readable,
      storesNothing: true,
      body: exactly({
        "field?": string,
        "prefix?": string,
        "prefixFormula?": string,
        "start?": integer,
        "pad?": integer,
      }),
      answers: { 200: object({ number: nullable(string) }) },
    },
    {
      id: "listTrash",
      route: "GET /trash",
      when: rights.catalog.models.some((model) => rights.may("delete", model) && !model.table),
      parameters: ["model", ...PAGE],
      answers: { 200: pageOf(object({ ...linkProperties, at: moment, by: author })) },
    },
    { id: "erase", route: "DELETE /trash/{model}/{id}", when: rights.areFull, answers: { 204: null } },
    {
      id: "emptyTrash",
      route: "DELETE /trash",
      when: rights.areFull,
      answers: { 200: object({ count: integer }) },
    },
  ];
}
