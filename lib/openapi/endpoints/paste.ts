import type { Caller, Endpoint } from "../endpoint";
import {
  anyOf,
  anything,
  boolean,
  exactly,
  integer,
  listOf,
  mapOf,
  named,
  nullable,
  object,
  string,
  strings,
} from "../schema";
import { linkProperties, problem } from "../shapes";
import { modelsOpenTo } from "./any-model";

const versions = listOf(exactly({ id: string, version: integer }));
const link = object(linkProperties);
const undo = named("PasteUndo", () => exactly({ created: versions, "edits?": string }));

const cell = object({
  text: string,
  "value?": anything,
  "was?": anything,
  "problem?": problem,
  "candidates?": listOf(link),
});

const preview = named("PastePreview", () =>
  object({
    isReady: boolean,
    header: boolean,
    questions: listOf(anything),
    columns: listOf(anything),
    rows: listOf(
      object({
        number: integer,
        place: integer,
        "isLeftOut?": boolean,
        "record?": link,
        cells: listOf(cell),
        problems: listOf(problem),
      }),
    ),
    problems: listOf(problem),
    ...{ "created?": integer, "updated?": integer, "unchanged?": integer, "mayUndo?": boolean },
  }),
);

const unsaved = { "id?": string, values: mapOf(anything) };

/** Rows from a spreadsheet's clipboard. */
export function pasteEndpoints(caller: Caller): Endpoint[] {
  const writable = (["create", "update"] as const).flatMap((action) => modelsOpenTo(caller, action).model);
  const choices = { model: [...new Set(writable)] };
  const pasted = object({ created: integer, updated: integer, unchanged: integer, undo: nullable(undo) });
  return [
    {
      id: "paste",
      route: "POST /models/{model}/paste",
      choices,
      parameters: ["dryRun"],
      body: exactly({
        text: string,
        "fields?": listOf(nullable(string)),
        "header?": boolean,
        "columns?": mapOf(mapOf(anything)),
        "mends?": mapOf(string),
        "skipRows?": listOf(integer),
        "records?": versions,
        "form?": exactly({
          ...{ model: string, relation: string, ...unsaved },
          ...{ fields: strings, rows: listOf(exactly(unsaved)) },
        }),
      }),
      answers: { 200: anyOf([pasted, preview]) },
    },
    {
      id: "undoPaste",
      route: "POST /models/{model}/paste/undo",
      choices,
      body: undo,
      answers: { 200: object({ count: integer }) },
    },
  ];
}
