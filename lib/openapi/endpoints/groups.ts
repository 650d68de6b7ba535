import type { Caller, Endpoint } from "../endpoint";
import { PAGE, SELECTION } from "../parameters";
import { anything, atLeast, integer, listOf, named, nullable, object, string } from "../schema";
import { anyValues, linkProperties } from "../shapes";
import { modelsOpenTo } from "./any-model";

const group = named("RecordGroup", () =>
  object({
    value: anything,
    filter: string,
    items: listOf(atLeast({ ...linkProperties, version: integer, values: anyValues })),
    next: nullable(string),
    "moreThan?": integer,
  }),
);

const setter = named("Setter", () =>
  object({
    model: string,
    action: atLeast({ key: string, label: string }),
    changes: listOf(object({ "from?": nullable(string), to: nullable(string) })),
    "input?": string,
  }),
);

export function groupEndpoints(caller: Caller): Endpoint[] {
  return [
    {
      id: "listGroups",
      route: "GET /models/{model}/groups",
      choices: modelsOpenTo(caller, "read"),
      parameters: [
        "groupBy",
        "period",
        "groups",
        "emptyGroups",
        "markLarge",
        ...SELECTION,
        "sort",
        "fields",
        ...PAGE,
        "excerpt",
        "mostLinks",
      ],
      answers: {
        200: object({
          groups: listOf(group),
          next: nullable(string),
          "rest?": string,
          setters: listOf(setter),
        }),
      },
    },
  ];
}
