import {
  among,
  anything,
  boolean,
  integer,
  listOf,
  mapOf,
  moment,
  named,
  nullable,
  number,
  object,
  string,
  strings,
} from "./schema";

/** The shapes that several groups of operations share. */

export const linkProperties = { id: string, model: string, title: nullable(string) };

export const link = named("Link", () => object(linkProperties));

export const author = nullable(link);

export const anyValues = mapOf(anything);

export const file = named("File", () =>
  object({ id: string, name: string, size: integer, type: string, url: string }),
);

export const count = named("Count", () => object({ value: integer, exact: boolean, "more?": boolean }));

export const locked = named("Locked", () => object({ message: string, except: strings }));

export const access = named("Access", () =>
  object({ update: boolean, delete: boolean, readOnly: strings, hidden: strings }),
);

export const job = named("Job", () =>
  object({
    id: string,
    kind: string,
    state: among(["queued", "running", "done", "failed"]),
    progress: number,
    at: moment,
    "import?": object({
      file: nullable(string),
      model: string,
      "label?": string,
      dryRun: boolean,
      "counts?": object({ created: integer, updated: integer, unchanged: integer }),
      "problems?": integer,
    }),
    "waitingFor?": object({ kind: among(["import", "bulk"]), model: nullable(string) }),
    "result?": anything,
  }),
);

export const problem = named("Problem", () =>
  object({
    path: string,
    code: string,
    message: string,
    "position?": integer,
    "index?": integer,
    "row?": integer,
    "column?": string,
    "records?": listOf(link),
    "keepInstead?": listOf(link),
    "theirs?": object({ version: integer, value: anything }),
    "changes?": strings,
    "choices?": listOf(object({ parameter: string, value: anything, label: string })),
  }),
);

export const refusal = named("Refusal", () =>
  object({
    type: string,
    title: string,
    status: integer,
    "detail?": string,
    errors: listOf(problem),
    "requestId?": string,
  }),
);
