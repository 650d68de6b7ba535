import { fieldTypeNames } from "../../fields";
import { blueprint } from "../blueprint";
import type { Caller, Endpoint } from "../endpoint";
import { PAGE } from "../parameters";
import {
  among,
  boolean,
  exactly,
  integer,
  listOf,
  moment,
  named,
  nullable,
  object,
  pageOf,
  string,
  strings,
} from "../schema";
import { author, linkProperties } from "../shapes";

const sample = { ...linkProperties, before: string, "after?": nullable(string) };

const step = named("Step", () =>
  object({
    action: string,
    message: string,
    description: string,
    "types?": object({ from: among(fieldTypeNames()), to: among(fieldTypeNames()) }),
    "model?": string,
    "field?": string,
    "role?": string,
    "view?": string,
    "rule?": string,
    "modelAction?": string,
    "automation?": string,
    "document?": string,
    "from?": string,
    "properties?": strings,
    "records?": integer,
    "converted?": integer,
    "lost?": integer,
    "losses?": listOf(object({ ...sample, value: string })),
    "samples?": listOf(object(sample)),
  }),
);

const appliedProperties = { change: nullable(string), steps: listOf(step) };
const applied = named("Applied", () => object(appliedProperties));

const change = named("Change", () =>
  object({
    change: string,
    at: moment,
    by: author,
    steps: listOf(step),
    undoes: nullable(string),
    undoneBy: nullable(string),
  }),
);

const table = named("Table", () =>
  object({
    table: string,
    schema: string,
    name: string,
    kind: string,
    state: among(["new", "adopted", "changed", "gone", "skipped"]),
    "model?": string,
    "readOnly?": string,
    "reason?": string,
    "optional?": boolean,
    indexes: listOf(object({ "field?": string, statement: string })),
  }),
);

const siteSettings = named("SiteSettings", () =>
  object({ timeZone: string, timeZoneSource: among(["variable", "stored", "default"]) }),
);

const jsonSchema: Endpoint = {
  id: "getBlueprintSchema",
  route: "GET /schema/blueprint.schema.json",
  needs: "nothing",
  answers: { 200: { type: "object" } },
};

export function definitionEndpoints({ rights }: Caller): Endpoint[] {
  if (!rights.areFull) return [jsonSchema];
  return [
    { id: "getBlueprint", route: "GET /schema", answers: { 200: blueprint } },
    jsonSchema,
    {
      id: "applyBlueprint",
      route: "POST /schema/apply",
      parameters: ["dryRun", "allowLoss", "locale", "basedOn", "exact"],
      body: blueprint,
      answers: { 200: object({ ...appliedProperties, left: strings }) },
    },
    { id: "listChanges", route: "GET /schema/changes", parameters: PAGE, answers: { 200: pageOf(change) } },
    {
      id: "undoChange",
      route: "POST /schema/changes/{change}/undo",
      parameters: ["dryRun", "allowLoss", "locale"],
      answers: { 200: applied },
    },
    {
      id: "listTables",
      route: "GET /schema/tables",
      parameters: ["link"],
      answers: { 200: object({ items: listOf(table), links: strings }) },
    },
    {
      id: "adoptTables",
      route: "POST /schema/adopt",
      parameters: ["dryRun"],
      body: exactly({
        "schemas?": strings,
        "tables?": strings,
        "link?": string,
        "prisma?": { anyOf: [string, { type: "object", additionalProperties: string }] },
      }),
      answers: {
        200: object({
          ...appliedProperties,
          models: listOf(object({ key: string, table: string })),
          guesses: listOf(
            object({
              key: string,
              table: string,
              label: string,
              "group?": string,
              titleFields: strings,
              navigation: boolean,
            }),
          ),
          skipped: listOf(object({ table: string, reason: string })),
          secrets: listOf(object({ table: string, column: string })),
        }),
      },
    },
    { id: "getSettings", route: "GET /settings", answers: { 200: siteSettings } },
    {
      id: "changeSettings",
      route: "PATCH /settings",
      body: exactly({ timeZone: string }),
      answers: { 200: siteSettings },
    },
    { id: "loadExample", route: "POST /examples/{example}", answers: { 204: null } },
  ];
}
