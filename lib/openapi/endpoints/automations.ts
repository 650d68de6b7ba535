import { isAdministrator } from "../../access/actor";
import { automationEvents } from "../../models/automations";
import { RUN_STATES } from "../../workflows/automations/runs";
import type { Caller, Endpoint } from "../endpoint";
import { PAGE } from "../parameters";
import {
  among,
  anyOf,
  atLeast,
  boolean,
  exactly,
  integer,
  listOf,
  moment,
  named,
  nullable,
  object,
  string,
} from "../schema";
import { link, problem } from "../shapes";
import { modelsOpenTo } from "./any-model";

const run = named("Run", () =>
  object({
    id: string,
    model: nullable(string),
    automation: string,
    label: string,
    trigger: among([...automationEvents, "at", "every"]),
    state: among(RUN_STATES),
    count: integer,
    records: listOf(link),
    error: nullable(string),
    at: moment,
  }),
);

const effect = named("Effect", () =>
  anyOf([
    object({
      kind: among(["set", "create", "delete"]),
      model: string,
      record: link,
      values: listOf(object({ label: string, text: string })),
    }),
    object({ kind: among(["webhook", "mail", "notify"]), to: listOf(string), "text?": string }),
  ]),
);

export function automationEndpoints(caller: Caller): Endpoint[] {
  if (!isAdministrator(caller.viewer)) return [];
  return [
    {
      id: "tryAutomation",
      route: "POST /models/{model}/automations/try",
      choices: modelsOpenTo(caller, "read"),
      body: exactly({ record: string, automation: anyOf([string, atLeast({ key: string })]) }),
      answers: { 200: object({ met: boolean, effects: listOf(effect), errors: listOf(problem) }) },
    },
    {
      id: "listRuns",
      route: "GET /runs",
      parameters: ["model", "automation", "runState", ...PAGE],
      answers: { 200: object({ items: listOf(run), next: nullable(string) }) },
    },
    { id: "retryRun", route: "POST /runs/{id}/retry", answers: { 200: run } },
  ];
}
