import { isAdministrator } from "../../access/actor";
import { THUMBNAIL_TYPE } from "../../files/thumbnail";
import { indexStates } from "../../indexes/list";
import type { Caller, Endpoint } from "../endpoint";
import { type ParameterName, SELECTION } from "../parameters";
import {
  among,
  anyOf,
  atLeast,
  bytes,
  exactly,
  integer,
  itemsOf,
  listOf,
  moment,
  named,
  nullable,
  object,
  string,
  strings,
} from "../schema";
import { anyValues, count, file, job, problem } from "../shapes";
import { modelsOpenTo } from "./any-model";

const recordChange = named("RecordChange", () =>
  object({
    row: integer,
    id: string,
    model: string,
    title: string,
    fields: listOf(
      object({ key: string, label: string, "from?": {}, "to?": {}, fromText: string, toText: string }),
    ),
  }),
);

const imported = named("Imported", () =>
  object({
    model: string,
    created: integer,
    updated: integer,
    unchanged: integer,
    skipped: listOf(object({ column: string, heading: string, reason: string })),
    ignoredRows: listOf(integer),
    "sheet?": string,
    "unreadSheets?": listOf(string),
    "automations?": integer,
    "messages?": integer,
    "foreignRefs?": integer,
    "changes?": listOf(recordChange),
  }),
);

const importPreview = named("ImportPreview", () =>
  atLeast({
    size: integer,
    columns: listOf(anyValues),
    rows: listOf(anyValues),
    leftOut: listOf(anyValues),
    questions: listOf(anyValues),
    problems: listOf(problem),
  }),
);

const index = named("Index", () =>
  object({
    name: string,
    model: string,
    plural: string,
    purpose: among(["search", "pick", "lookup", "sort", "filter", "span", "reference"]),
    fields: listOf(atLeast({ key: string })),
    state: among(indexStates),
    bytes: integer,
    lastUsedAt: nullable(moment),
  }),
);

const IMPORT: ParameterName[] = [
  "match",
  "keepNumbers",
  "automations",
  "dryRun",
  "preview",
  "locale",
  "timeZone",
  "sheet",
  "encoding",
  "header",
  "keepRows",
  "skipRows",
  "unclearRows",
  "columns",
  "fileName",
  "prefer",
];

const EXPORT: ParameterName[] = [
  "format",
  ...SELECTION,
  "sort",
  "fields",
  "language",
  "locale",
  "timeZone",
  "dryRun",
  "count",
];

const importing = {
  body: { media: { "application/octet-stream": bytes } },
  answers: { 200: anyOf([imported, importPreview]), 202: job },
};

const exported = {
  "text/csv": string,
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": bytes,
  "application/jsonl": string,
  "application/json": object({ count }),
};

export function fileEndpoints(caller: Caller): Endpoint[] {
  const exporting = {
    choices: modelsOpenTo(caller, "export"),
    parameters: EXPORT,
    answers: { 200: { media: exported }, 204: null },
  };
  return [
    {
      id: "uploadFile",
      route: "POST /files",
      body: { media: { "multipart/form-data": object({ file: bytes }) } },
      answers: { 201: file },
    },
    {
      id: "downloadFile",
      route: "GET /files/{id}",
      answers: { 200: { media: { "*/*": bytes } }, 304: null },
    },
    { id: "getFile", route: "GET /files/{id}/details", answers: { 200: file } },
    {
      id: "getThumbnail",
      route: "GET /files/{id}/thumbnail",
      parameters: ["pictureSize"],
      answers: { 200: { media: { [THUMBNAIL_TYPE]: bytes } }, 304: null },
    },
    { id: "exportRecords", route: "GET /models/{model}/export", ...exporting },
    {
      id: "exportSelection",
      route: "POST /models/{model}/export",
      storesNothing: true,
      body: exactly({ "ids?": strings, "except?": strings }),
      ...exporting,
    },
    {
      id: "importRecords",
      route: "POST /models/{model}/import",
      choices: modelsOpenTo(caller, "import"),
      parameters: IMPORT,
      ...importing,
    },
    {
      id: "importModel",
      route: "POST /import",
      when: caller.rights.areFull,
      parameters: ["newModel", "label", ...IMPORT],
      ...importing,
    },
    { id: "listJobs", route: "GET /jobs", answers: { 200: itemsOf(job) } },
    {
      id: "listIndexes",
      route: "GET /indexes",
      when: isAdministrator(caller.viewer),
      answers: { 200: itemsOf(index) },
    },
    { id: "getJob", route: "GET /jobs/{id}", answers: { 200: job } },
  ];
}
