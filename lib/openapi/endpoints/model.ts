import { visibleRelations } from "../../access/names";
import { pluralOf } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { mayUndo } from "../../records/operations/revert";
import type { Caller, Endpoint } from "../endpoint";
import { LIST } from "../parameters";
import {
  among,
  boolean,
  anyOf,
  atLeast,
  exactly,
  integer,
  listOf,
  moment,
  named,
  nullable,
  object,
  string,
  strings,
} from "../schema";
import { anyValues, job, link, linkProperties } from "../shapes";

const consequences = listOf(
  named("Consequence", () =>
    object({
      effect: among(["delete", "clear", "unlink"]),
      model: string,
      plural: string,
      count: integer,
      records: listOf(link),
    }),
  ),
);

const bulkResult = named("BulkResult", () =>
  object({
    count: integer,
    undo: nullable(string),
    "consequences?": consequences,
    "automations?": integer,
    "messages?": integer,
    "samples?": listOf(object({ ...linkProperties, before: atLeast({}), after: atLeast({}) })),
  }),
);

const mergePreview = named("MergePreview", () =>
  object({ moves: listOf(object({ model: string, label: string, count: integer })), comments: integer }),
);

/** What someone who may create a record, and not read it, gets back. */
const receipt = named("Receipt", () =>
  object({ ...linkProperties, version: integer, values: exactly({}), actions: strings }),
);

/** The endpoints whose requests or answers have a model's own fields in them. */
export function modelEndpoints({ rights, locale, shapes }: Caller, model: Model): Endpoint[] {
  const [records, one] = [`/models/${model.key}/records`, `/models/${model.key}/records/{id}`] as const;
  const record = shapes.record(model);
  const editable = shapes.editable(model);
  const mayRead = rights.may("read", model);
  const mayCreate = shapes.creatable(model).length > 0;
  const mayUpdate = mayRead && editable.length > 0;
  const mayDelete = mayRead && rights.catalog.family(model).some((member) => rights.may("delete", member));
  const runnable = mayRead ? rights.runnable(model) : [];
  const actionKeys = runnable.map(({ key }) => key);
  const pickedInputs = runnable.flatMap(({ ask = [] }) => ask.filter(({ type }) => type === "reference"));
  const mayRun = runnable.length > 0;
  const relations = visibleRelations(rights, model).filter(({ target }) => rights.may("read", target));
  return [
    {
      id: "list",
      route: `GET ${records}`,
      when: mayRead,
      parameters: LIST,
      answers: { 200: shapes.page(model) },
    },
    {
      id: "create",
      route: `POST ${records}`,
      // A grant on a subtype alone says nothing of the model above it.
      when: mayCreate && (mayRead || rights.may("create", model)),
      parameters: mayRead ? ["match", "mostLinks"] : [],
      body: shapes.create(model),
      answers: mayRead ? { 200: record, 201: record } : { 201: receipt },
    },
    {
      id: "get",
      route: `GET ${one}`,
      when: mayRead,
      parameters: ["asOf", "mostLinks"],
      answers: { 200: record },
    },
    {
      id: "update",
      route: `PATCH ${one}`,
      when: mayUpdate,
      parameters: ["mostLinks"],
      body: shapes.update(model),
      answers: { 200: shapes.edited(model) },
    },
    {
      id: "delete",
      route: `DELETE ${one}`,
      when: mayDelete,
      parameters: ["dryRun"],
      answers: { 200: object({ consequences }), 204: null },
    },
    ...relations.map(({ key, target }): Endpoint => ({
      id: "related",
      route: `GET ${one}/related/${key}`,
      when: mayRead,
      relation: { key, label: pluralOf(target, locale) },
      parameters: LIST,
      answers: { 200: shapes.page(target) },
    })),
    {
      id: "duplicate",
      route: `POST ${one}/duplicate`,
      when: mayRead && mayCreate && !model.singleton,
      parameters: ["mostLinks"],
      body: exactly({
        "values?": shapes.replacements(model),
        "children?": shapes.children(model),
        "refreshDefaults?": boolean,
      }),
      isBodyOptional: true,
      answers: { 201: record },
    },
    {
      id: "merge",
      route: `POST ${one}/merge`,
      when: mayUpdate && mayDelete && !model.table && !model.singleton,
      parameters: ["dryRun"],
      body: exactly({
        from: strings,
        "values?": anyOf(editable.map((member) => shapes.changedValues(member))),
      }),
      answers: { 200: anyOf([object({ record, undo: string }), mergePreview]) },
    },
    {
      id: "revert",
      route: `POST ${one}/revert`,
      when: mayUpdate,
      body: exactly({ version: integer, "at?": moment, "baseVersion?": integer }),
      answers: { 200: shapes.edited(model) },
    },
    {
      id: "undo",
      route: `POST ${one}/undo`,
      when: mayRead && mayUndo(rights, model),
      body: exactly({ version: integer }),
      answers: { 200: shapes.edited(model) },
    },
    {
      id: "restore",
      route: `POST ${one}/restore`,
      when: mayRead && rights.may("delete", model) && !model.table,
      body: exactly({ "values?": shapes.replacements(model) }),
      isBodyOptional: true,
      answers: { 200: record },
    },
    {
      id: "run",
      route: `POST ${one}/actions/{action}`,
      choices: { action: actionKeys },
      body: exactly({ "input?": anyValues, "version?": integer }),
      isBodyOptional: true,
      answers: { 200: object({ record: nullable(record), created: listOf(link), undo: nullable(string) }) },
    },
    {
      id: "inputChoices",
      route: `GET /models/${model.key}/actions/{action}/choices/{input}`,
      choices: { action: actionKeys, input: [...new Set(pickedInputs.map(({ key }) => key))] },
      parameters: ["runsOn", "search", "cursor"],
      answers: { 200: object({ items: listOf(link), next: nullable(string) }) },
    },
    {
      id: "bulk",
      route: `POST /models/${model.key}/bulk`,
      when: mayUpdate || mayDelete || mayRun,
      parameters: ["dryRun", "automations", "prefer"],
      body: exactly({
        action: among([mayUpdate ? "update" : [], mayDelete ? "delete" : [], mayRun ? "run" : []].flat()),
        "ids?": strings,
        "filter?": string,
        "search?": string,
        "except?": strings,
        "maxCount?": integer,
        "values?": mayUpdate ? anyOf(editable.map((member) => shapes.changedValues(member))) : undefined,
        "key?": mayRun ? among(actionKeys) : undefined,
        "input?": mayRun ? anyValues : undefined,
        "skipUnavailable?": mayRun ? boolean : undefined,
        "formulas?": mayUpdate ? { type: "object", additionalProperties: string } : undefined,
      }),
      answers: { 200: bulkResult, 202: job },
    },
  ];
}
