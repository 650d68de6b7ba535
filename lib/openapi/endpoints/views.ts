import { LAYOUT_SETTINGS, layoutTypes } from "../../models/layouts";
import { chartTypes, comparisons, periods, totalKinds } from "../../models/views";
import { text } from "../blueprint";
import type { Caller, Endpoint } from "../endpoint";
import {
  among,
  anyOf,
  anything,
  boolean,
  exactly,
  integer,
  itemsOf,
  listOf,
  moment,
  named,
  nullable,
  object,
  type Properties,
  string,
  strings,
} from "../schema";
import { linkProperties, problem } from "../shapes";
import { modelsOpenTo } from "./any-model";

const chart = named("Chart", () =>
  exactly({
    type: among(chartTypes),
    "by?": string,
    "period?": among(periods),
    "split?": string,
    "splitPeriod?": among(periods),
    "total?": string,
    "stacked?": boolean,
    "compare?": among(comparisons),
  }),
);

const layout = named("Layout", () =>
  anyOf(
    layoutTypes.map((type) => {
      const settings = LAYOUT_SETTINGS[type].map(({ name, isOptional }) => [
        isOptional ? `${name}?` : name,
        string,
      ]);
      return exactly({ type: among([type]), ...Object.fromEntries(settings) });
    }),
  ),
);

const narrowing = { "filter?": string, "search?": string };
const selection = { ...narrowing, "sort?": string, "columns?": strings, "layout?": layout, "chart?": chart };
const described = { id: string, model: string, name: string, "label?": text, problems: listOf(problem) };

const view = named("View", () => object({ ...described, shared: boolean, ...selection }));
const pin = named("Pin", () => object({ ...described, ...narrowing, "chart?": chart }));

const clearable: Properties = Object.fromEntries(
  Object.entries(selection).map(([name, schema]) => [name, nullable(schema)]),
);

const column = exactly({ field: integer, visible: boolean, "width?": integer, "total?": among(totalKinds) });

/** How people arrange their lists and their home page. */
export function viewEndpoints(caller: Caller): Endpoint[] {
  const choices = modelsOpenTo(caller, "read");
  const [views, one] = ["/models/{model}/views", "/models/{model}/views/{view}"] as const;
  return [
    { id: "listAllViews", route: "GET /views", answers: { 200: itemsOf(view) } },
    { id: "listViews", route: `GET ${views}`, choices, answers: { 200: itemsOf(view) } },
    {
      id: "createView",
      route: `POST ${views}`,
      choices,
      body: exactly({
        label: text,
        ...selection,
        ...(caller.rights.areFull && { "shared?": boolean, "key?": string }),
      }),
      answers: { 201: view },
    },
    { id: "getView", route: `GET ${one}`, choices, answers: { 200: view } },
    {
      id: "updateView",
      route: `PATCH ${one}`,
      choices,
      body: exactly({ "label?": text, ...clearable }),
      answers: { 200: view },
    },
    { id: "deleteView", route: `DELETE ${one}`, choices, answers: { 204: null } },
    { id: "listPins", route: "GET /pins", answers: { 200: itemsOf(pin) } },
    {
      id: "createPin",
      route: "POST /pins",
      when: choices.model.length > 0,
      body: exactly({ model: among(choices.model), label: text, ...narrowing, chart }),
      answers: { 201: pin },
    },
    { id: "deletePin", route: "DELETE /pins/{id}", answers: { 204: null } },
    {
      id: "saveColumns",
      route: "PUT /models/{model}/columns",
      choices,
      body: exactly({ columns: listOf(column) }),
      answers: { 204: null },
    },
    { id: "noteOpened", route: "PUT /models/{model}/records/{id}/opened", choices, answers: { 204: null } },
    {
      id: "listOpened",
      route: "GET /recent",
      answers: { 200: itemsOf(object({ ...linkProperties, at: moment })) },
    },
    {
      id: "watchReads",
      route: "GET /live",
      parameters: ["watch"],
      answers: {
        200: itemsOf(object({ "cursor?": string, "answer?": object({ status: integer, body: anything }) })),
      },
    },
  ];
}
